import { TURN } from '../../../math/angles.js';
import { copy, SYM4_SIZE } from '../../../math/sym4.js';
import { Face } from '../../../model/array.js';
import { Look } from '../../../model/measurement.js';
import { predictCovariance, unitMotion } from '../../../model/motion.js';
import { COVARIANCE, TRACK_SIZE } from '../../../model/track.js';
import { goal } from '../../claims/goal.js';
import { heightOf } from '../../coverage.js';
import { goalOf } from '../../goals.js';
import type { Setting } from '../../situation.js';
import { GOALS } from '../../tuning.js';
import { Allocation, NONE } from './allocation.js';
import { TOP, trackCurve } from './curves.js';
import { thriftiestLength } from './promises.js';
import { binsOf, pdAt, type Prospect } from './prospect.js';
import { noiseAt, trackProspect } from './tracks.js';
import { PACKING, PATCHES, PD } from './tuning.js';

/** A filter settles in about so many detections at long intervals. */
const CYCLES = 8;
const LONGEST_TICKS = 4096;

const look = new Look();
const [P, ahead] = [0, 1].map(() => new Float64Array(SYM4_SIZE));

/** Once its filter has settled, the ticks from one of a track's looks to the next. Undefined if these cannot hold its goal. */
function steadyTicks(setting: Setting, row: number, pd: number, noise: number, least: number): number | undefined {
  const { mission, tracks, forecast, radar, beam } = setting;
  const [allowed, agility] = [goalOf(mission, tracks, row)! ** 2, tracks.noiseOf(row, mission)];
  const varianceAfter = (ticks: number): number => {
    copy(P, 0, ahead, 0);
    predictCovariance(ahead, 0, unitMotion(mission, ticks * radar.tickSeconds), agility);
    return ahead[0] + ahead[7];
  };
  const isDueAfter = (ticks: number): boolean => {
    const turn = (forecast.turn[row] * ((ticks + GOALS.leadTicks) * radar.tickSeconds) ** 2) / 2;
    return tracks.noise.margin * varianceAfter(ticks + GOALS.leadTicks) + turn * turn > allowed;
  };
  copy(forecast.data, row * TRACK_SIZE + COVARIANCE, P, 0);
  look.aim(forecast.data, row * TRACK_SIZE, beam.coverage.platform, 0, heightOf(forecast, row));
  let [total, cycles, gap] = [0, 0, 0];
  // Looks at every tick take more to settle, but a run of them is much like one look with less noise.
  for (let cycle = 0; cycle < 2 * CYCLES; cycle++) {
    const run = cycle < CYCLES && gap <= 1 ? CYCLES - cycle : 1;
    look.setNoise(radar, noise / run);
    look.update(P, 0);
    let ticks = 0;
    for (let step = LONGEST_TICKS / 2; step >= 1; step /= 2) if (!isDueAfter(ticks + step)) ticks += step;
    gap = Math.max(ticks + 1, least);
    varianceAfter(gap * run + 1 / pd - 1);
    P.set(ahead);
    if (cycle >= CYCLES) [total, cycles] = [total + gap + 1 / pd - 1, cycles + 1];
  }
  look.update(P, 0);
  return P[0] + P[7] > allowed ? undefined : (total / cycles) * pd;
}

/** The part of each tick that a track's goal takes on average, and the least that one look of it needs. Undefined if no look would hold it. */
function loadOf(setting: Setting, lengths: Allocation, prospect: Prospect, least: number): number[] | undefined {
  const { radar } = setting;
  const first = thriftiestLength(setting, lengths, prospect, goal.name, radar.tickSeconds);
  for (let length = first; length > NONE && lengths.takes[length] <= radar.tickSeconds; length++) {
    const level = Math.min(Math.round(prospect.level) + lengths.steps[length], TOP);
    const noise = noiseAt(radar, 1 / prospect.curve.noise[level]);
    const ticks = steadyTicks(setting, prospect.row!, pdAt(prospect, level), noise, least);
    if (ticks === undefined) continue;
    // Unless the goal needs a longer one, the chooser makes do with the look that fits.
    const fitting =
      length > first
        ? length
        : lengths.steps.findIndex((step) => pdAt(prospect, Math.round(prospect.level) + step) >= PD.faint);
    return [lengths.takes[length] / ticks, lengths.takes[fitting]].map((seconds) => seconds / radar.tickSeconds);
  }
  return undefined;
}

/** About the share that an array needs for its part of the goals, and how many of those no share would meet. */
export function neededShare(setting: Setting): { share: number; outOfReach: number } {
  const { mission, tracks, radar, beam, partIn } = setting;
  const face = new Face(radar, beam.coverage.platform, beam.array);
  const lengths = new Allocation(radar, face, 0, []);
  // A turning face meets each track near its boresight, once a turn.
  const turns = face.turnRate !== 0;
  const array = { ...radar.array!, boresightDeg: undefined, rpm: undefined };
  const seenBy = turns ? new Face({ ...radar, sector: undefined, array }, beam.coverage.platform, {}) : face;
  const keyOf = binsOf(radar, PATCHES.beams);
  const loads = new Map<number, number>();
  let [longest, outOfReach] = [0, 0];
  for (let row = 0; row < tracks.count; row++) {
    const isOwed =
      goalOf(mission, tracks, row) !== undefined && tracks.scheduling?.[row]?.priority !== 0 && partIn(row) > 0;
    const prospect = isOwed ? trackProspect(setting, seenBy, row) : undefined;
    if (!prospect) continue;
    // Its size will be known by then. Until it is, short looks seem to pay, since it may be large.
    prospect.curve = trackCurve(0);
    const [load, once] =
      loadOf(setting, lengths, prospect, turns ? TURN / Math.abs(face.turnRate) / radar.tickSeconds : 1) ?? [];
    if (load === undefined) outOfReach++;
    else {
      // Tracks that lie together share their looks.
      const key = keyOf(prospect.azimuth, prospect.elevation);
      loads.set(key, Math.max(loads.get(key) ?? 0, load * partIn(row)));
      longest = Math.max(longest, once);
    }
  }
  const total = [...loads.values()].reduce((sum, load) => sum + load, 0);
  return { share: Math.max(total / PACKING, longest) / (1 - (mission.search?.minShare ?? 0)), outOfReach };
}
