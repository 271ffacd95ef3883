import { neededShare } from '../../planner/choosers/array/needed-share.js';
import { GOALS } from '../../planner/tuning.js';
import { quote } from '../../wire/problem.js';
import type { StrategyContext } from '../strategy.js';

/** So many arrays are spelt out. */
const MOST_ARRAYS = 4;

/** Two figures, rounded up. */
function roundUp(share: number): number {
  const unit = 10 ** (Math.floor(Math.log10(share)) - 1);
  return Number((Math.ceil(share / unit) * unit).toPrecision(2));
}

function adviceFor({ intake, mission }: StrategyContext, index: number): string {
  const { id, radar } = mission.sensors[index];
  const state = intake.sensors.beams[index].array;
  const { tick } = intake.evidence;
  // Working it out takes about as long as a tick's choice.
  if (!state.needs || tick - state.needs.tick >= GOALS.unmetTicks)
    state.needs = { tick, ...neededShare(intake.planner.settingOf(index)) };
  const { share, outOfReach } = state.needs;
  const has = state.share ?? radar.array!.share;
  const more = share > 1 ? ', which is more than all of its time' : '';
  const short =
    share > has ? ` Sensor ${quote(id)} has a share of ${has}, and would need about ${roundUp(share)}${more}.` : '';
  if (outOfReach === 0) return short;
  return `${short} At any share, the looks of sensor ${quote(id)} are too short or too coarse for ${outOfReach} of the goals.`;
}

/** For a warning that goals are unmet: the share that each array would need. Empty if none is short of time. */
export function shareAdvice(context: StrategyContext): string {
  const { mission, intake } = context;
  const arrays = mission.sensors.flatMap(({ radar }, index) =>
    radar.array && intake.sensors.beams[index].available ? index : [],
  );
  return arrays
    .map((index) => adviceFor(context, index))
    .filter(Boolean)
    .slice(0, MOST_ARRAYS)
    .join('');
}
