import type { Warning } from '../../model/track.js';
import { countOutsideGoal } from '../../planner/goals.js';
import { GOALS } from '../../planner/tuning.js';
import type { Decision, DwellReply, PlanReply } from '../../wire/replies.js';
import { NO_LEAD } from '../intake/track-table.js';
import type { StrategyContext } from '../strategy.js';
import { warnOfClutter } from './clutter-warnings.js';
import { warnOfGround, warnOfHorizon } from './height-warnings.js';
import type { Revisit } from './revisit.js';
import { warnOfSensors } from './sensor-warnings.js';
import { warnOfBounds, warnOfCoverage, warnOfFaint, warnOfGoals } from './track-warnings.js';

/** Turns a stream's dwells into looks, and tells the client what the looks cannot do. */
export class Steering {
  private unmetTicks = 0;

  constructor(
    private readonly revisit: Revisit,
    private readonly warnings: Warning[],
  ) {}

  /** `leadsFor` is the `why` of a look that follows a lead which the planner did not choose. */
  complete(reply: PlanReply | DwellReply | Decision, context: StrategyContext, leadsFor: string): void {
    const { intake, mission, tracks } = context;
    const { planner } = intake;
    const planned = planner.first !== undefined;
    if (planned) warnOfBounds(context, this.warnings, this.revisit.bound(context));
    warnOfSensors(context, this.warnings);
    warnOfClutter(context, this.warnings);
    if (!intake.steered) return;

    if (!planned) this.followLead(context, leadsFor);
    warnOfCoverage(context, this.warnings);
    warnOfFaint(context, this.warnings);
    warnOfHorizon(context, this.warnings);
    warnOfGround(context, this.warnings);
    const outsideGoal = countOutsideGoal(mission, tracks);
    this.unmetTicks = planned && outsideGoal ? this.unmetTicks + 1 : 0;
    if (this.unmetTicks > GOALS.unmetTicks) warnOfGoals(context, outsideGoal!, this.warnings);
    reply.looks = planner.looks;
    if (reply.type === 'decision' && intake.shadow.isOn) reply.shadow = intake.shadow.comparisons;
    if (reply.type !== 'dwell' && planner.first!.main === undefined) reply.next = null;
    if (reply.type === 'decision' && outsideGoal !== undefined) reply.outsideGoal = outsideGoal;
  }

  /** The first sensor goes to the lead, and any others go on as under `revisit`. */
  private followLead(context: StrategyContext, why: string): void {
    const { intake, tracks, mission } = context;
    const row = tracks.lead !== NO_LEAD && intake.planner.canSee(tracks.lead, 0) ? tracks.lead : undefined;
    const hasOthers = mission.sensors.length > 1;
    if (hasOthers) this.revisit.rank(context);
    intake.planner.plan(hasOthers ? this.revisit.objective(context) : undefined, { row, why });
  }
}
