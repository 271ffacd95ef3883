import { buildQueue, MANY_TRACKS, type QueueEntry } from '../macro/queue.js';
import { complete, type Steps } from '../math/steps.js';
import { resetPriors } from '../micro/dwell.js';
import type { Policy } from '../micro/policy.js';
import type { Mission } from '../model/mission.js';
import { nearestSegment } from '../model/platform.js';
import type { TrackId, Warning } from '../model/track.js';
import { decodeMessage, errorReply, type Command } from '../wire/commands.js';
import { Problem } from '../wire/problem.js';
import type { Decision, DwellReply, ErrorReply, PlanReply, Reply } from '../wire/replies.js';
import type { Reason } from '../wire/schemas/stream.js';
import { clientChoice } from './client-choice.js';
import { Picture } from './picture.js';
import { strategyFor } from './strategies/index.js';
import type { Choice, Situation, Strategy, Verdict } from './strategy.js';
import { NO_LEAD, type TrackTable } from './track-table.js';

/** A mission and the policy in force for it. */
export interface Orders {
  mission: Mission;
  policy: Policy;
}

/** A class of its own lets V8 overwrite the numbers in place. Literals share a shape with the entry's schema, and cannot. */
class KeptEntry {}

function ranksAlike(a: Mission, b: Mission): boolean {
  return a === b || JSON.stringify([a.assets, a.threat]) === JSON.stringify([b.assets, b.threat]);
}

/** The cycle of one stream: a state machine from message to reply. It knows no socket and reads no clock. */
export class Manager implements Situation {
  queue: QueueEntry[] | undefined;
  dwellTicks = 0;
  readonly tracks: TrackTable;
  private readonly picture: Picture;
  private orders: Orders;
  private started = false;
  /** Undefined while the client chooses its own dwells. */
  private strategy: Strategy | undefined;
  private cap = Infinity;
  private shared = false;
  // Gathered for the reply to the message in hand.
  private readonly warnings: Warning[] = [];
  private planned: QueueEntry[] | undefined;

  /** `latest` is asked at the start of every dwell, which is when a replaced mission or a new bank takes effect. */
  constructor(
    private readonly latest: () => Orders,
    private readonly makeStrategy: (plan: Command) => Strategy = strategyFor,
  ) {
    this.orders = latest();
    this.picture = new Picture((warning) => this.warn(warning));
    this.tracks = this.picture.tracks;
  }

  get mission(): Mission {
    return this.orders.mission;
  }

  get elapsed(): number {
    return this.picture.clock.elapsed;
  }

  get segment(): number {
    return nearestSegment(this.mission.platform, this.tracks.platform);
  }

  /** Where the beam points for the coming tick. */
  get target(): TrackId | null {
    return this.tracks.lead === NO_LEAD ? null : this.tracks.ids[this.tracks.lead];
  }

  /** Whether one pass over the tracks is long enough to be a step. */
  get crowded(): boolean {
    return this.tracks.count > MANY_TRACKS;
  }

  /** The reply to a parsed message. */
  handle(message: unknown): Reply {
    return complete(this.steps(decodeMessage(message, this.latest().mission)));
  }

  /** The reply to a decoded message. Finish these steps before starting others. */
  *steps(command: Command | ErrorReply): Steps<Reply> {
    if (command.type === 'error') return command;
    let reply: PlanReply | DwellReply | Decision;
    try {
      if (command.type === 'tick') reply = yield* this.onTick(command);
      else reply = yield* command.type === 'plan' ? this.onPlan(command) : this.onDwell(command);
    } catch (error) {
      if (error instanceof Problem) return errorReply(error, command.seq);
      throw error;
    }
    this.planned = undefined;
    if (command.seq !== undefined) reply.seq = command.seq;
    if (this.crowded) yield;
    if (this.shared && (this.strategy || reply.type === 'dwell')) reply.allocation = this.tracks.allocation();
    if (command.tracks?.rejected.length) reply.rejected = command.tracks.rejected;
    const decoded = command.tracks?.warnings;
    if (decoded?.length || this.warnings.length) reply.warnings = (decoded ?? []).concat(this.warnings.splice(0));
    return reply;
  }

  *plan(): Steps<QueueEntry[]> {
    const queue = yield* buildQueue(this.mission, this.tracks, this.warnings);
    this.planned = queue;
    if (this.crowded) yield;
    // The reply gets the new entries and we reuse our own. Kept for a round, new ones would fill the old space.
    const spare = this.queue;
    this.queue = queue.map((entry, place) => Object.assign(spare?.[place] ?? new KeptEntry(), entry));
    if (this.crowded) yield;
    return queue;
  }

  warn(warning: Warning): void {
    this.warnings.push(warning);
  }

  private *onPlan(command: Command): Steps<PlanReply> {
    this.picture.admit(command, this.latest().mission);
    this.restart(command, this.makeStrategy(command));
    if (this.crowded) yield;
    yield* this.chooseNext();
    const queue = this.planned ?? (yield* this.plan());
    return { type: 'plan', queue, next: this.target, segment: this.segment };
  }

  private *onDwell(command: Command): Steps<DwellReply> {
    const choice = clientChoice(command, this.picture.admit(command, this.latest().mission));
    if ((command.allocation?.length ?? 0) > MANY_TRACKS) yield;
    this.restart(command, undefined);
    this.begin(choice);
    return { type: 'dwell', target: this.tracks.ids[choice.lead], segment: this.segment };
  }

  private *onTick(command: Command): Steps<Decision> {
    if (!this.started) throw new Problem('not-started', 'Send a plan or a dwell before the first tick.');
    const { target } = this;
    this.picture.tick(command, this.mission, this.orders.policy.readsPriors);
    if (this.crowded) yield;
    const decision = this.decide(target);
    if (decision.action === 'stop') yield* this.chooseNext();
    decision.next = this.target;
    if (this.planned) decision.queue = this.planned;
    return decision;
  }

  private restart(command: Command, strategy: Strategy | undefined): void {
    this.orders = this.latest();
    this.picture.restart(command, this.mission);
    this.started = true;
    this.strategy = strategy;
    this.queue = undefined;
  }

  /** Judges the dwell on `target`, which the tick in hand has made one longer. */
  private decide(target: TrackId | null): Decision {
    const { policy } = this.orders;
    const { segment } = this;
    this.dwellTicks = target === null ? 0 : this.dwellTicks + 1;
    const verdict = this.tracks.lead === NO_LEAD ? undefined : this.judge(segment);
    const stopReason = verdict ? this.stopReason(verdict) : target === null ? 'idle' : 'track-lost';
    return {
      type: 'decision',
      action: stopReason ? 'stop' : 'continue',
      reason: stopReason ?? (this.dwellTicks < this.mission.dwell.minTicks ? 'min-ticks' : 'policy'),
      target,
      dwellTicks: this.dwellTicks,
      next: null,
      segment,
      score: verdict?.score ?? 0,
      threshold: verdict?.threshold ?? policy.threshold,
      policy: policy.status,
    };
  }

  private judge(segment: number): Verdict {
    if (this.strategy?.judge) return this.strategy.judge(this);
    const { policy } = this.orders;
    const score = policy.score(this.tracks, segment);
    return { stop: policy.stops(score), score, threshold: policy.threshold };
  }

  private stopReason(verdict: Verdict): Reason | undefined {
    const { minTicks, maxTicks } = this.mission.dwell;
    if (this.dwellTicks < minTicks) return undefined;
    if (this.dwellTicks >= maxTicks) return 'max-ticks';
    if (verdict.stop) return 'policy';
    return this.dwellTicks >= this.cap ? 'time-ratio' : undefined;
  }

  /** Ends the dwell, takes up the latest orders, and begins the strategy's next dwell if there is one. */
  private *chooseNext(): Steps<void> {
    const { mission } = this;
    this.orders = this.latest();
    if (this.tracks.count === 0 || !ranksAlike(mission, this.mission)) this.queue = undefined;
    const choice = this.strategy && this.tracks.count > 0 ? yield* this.strategy.choose(this) : { lead: NO_LEAD };
    if (this.crowded) yield;
    this.begin(choice);
  }

  private begin({ lead, cap = Infinity, shares }: Choice): void {
    const { tracks } = this;
    this.dwellTicks = 0;
    this.cap = cap;
    this.shared = shares !== undefined;
    tracks.lead = lead;
    for (let row = 0; row < tracks.count; row++) tracks.shares[row] = shares ? shares[row] : row === lead ? 1 : 0;
    if (shares) tracks.normalizeShares();
    if (this.orders.policy.readsPriors) resetPriors(tracks);
  }
}
