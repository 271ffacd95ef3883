import type { Warning } from '../model/track.js';
import { hasGoals } from '../planner/goals.js';
import type { Decision, DwellReply, PlanReply } from '../wire/replies.js';
import { Shortfalls } from './shortfalls.js';
import { BeamStrategy } from './strategies/beams.js';
import type { StrategyContext } from './strategy.js';
import { NO_LEAD } from './track-table.js';
import type { TrackerState } from './tracker-state.js';

/** Turns a stream's dwells into looks, once its mission or its tracks call for that. */
export class Steering {
  /** Stays on until the next `plan` or `dwell`. */
  on = false;
  /** Points every sensor under `revisit`, and all but the first otherwise. */
  strategy = new BeamStrategy(undefined);
  private readonly shortfalls: Shortfalls;

  constructor(
    private readonly tracker: TrackerState,
    warnings: Warning[],
  ) {
    this.shortfalls = new Shortfalls(warnings);
  }

  /** Whether the look just made was only a slew toward the lead. */
  get slewed(): boolean {
    return this.on && this.tracker.sensors.beams[0].order.purpose === 'slew';
  }

  restart(maxRevisitSeconds: number | undefined): void {
    this.on = false;
    this.strategy = new BeamStrategy(maxRevisitSeconds);
    this.tracker.planner.suspend();
  }

  /** Call it whenever the tracks or the mission have changed, before anything is chosen. */
  survey({ mission, tracks }: StrategyContext): void {
    const { planner, sensors } = this.tracker;
    this.on ||= mission.steered || !sensors.beams[0].inUse || hasGoals(mission, tracks);
    if (this.on) planner.survey(mission, sensors.beams);
  }

  /** Adds the coming tick's looks to a reply. Unless the strategy has planned them, the first sensor follows the lead. */
  complete(reply: PlanReply | DwellReply | Decision, context: StrategyContext): void {
    const { planner, tracks, mission } = context;
    const planned = planner.first !== undefined;
    if (!planned) {
      const row = tracks.lead !== NO_LEAD && planner.canSee(tracks.lead, 0) ? tracks.lead : undefined;
      planner.plan(mission.sensors.length > 1 ? this.strategy.wishes(context) : undefined, { row });
    }
    this.shortfalls.review(context, this.strategy.maxRevisitSeconds ?? mission.dwell.maxRevisitSeconds, planned);
    reply.looks = planner.looks;
    if (reply.type !== 'dwell' && planner.first!.main === undefined) reply.next = null;
    const { outsideGoal } = this.shortfalls;
    if (reply.type === 'decision' && outsideGoal !== undefined) reply.outsideGoal = outsideGoal;
  }
}
