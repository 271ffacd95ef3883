import { buildQueue, type QueueEntry } from '../macro/queue.js';
import { resetPriors } from '../micro/dwell.js';
import { Policy } from '../micro/policy.js';
import type { Mission } from '../model/mission.js';
import { nearestSegment } from '../model/platform.js';
import type { TrackId, Warning } from '../model/track.js';
import { decodeMessage, errorReply, type Command } from '../wire/commands.js';
import { Problem } from '../wire/problem.js';
import type { Decision, DwellReply, ErrorReply, PlanReply, Reply } from '../wire/replies.js';
import type { Reason, StrategyName } from '../wire/schemas/stream.js';
import { clientChoice } from './client-choice.js';
import type { Misses } from './misses.js';
import { Seldom } from './seldom.js';
import { revive, snapshotOf, type Snapshot } from './snapshot.js';
import { strategyFor } from './strategies/index.js';
import type { Choice, StrategyContext, Strategy, Verdict } from './strategy.js';
import { NO_LEAD, type TrackTable } from './track-table.js';
import { TrackerState } from './tracker-state.js';

/** A mission and the policy in force for it. */
export interface MissionAndPolicy {
  mission: Mission;
  policy: Policy;
}

function ranksAlike(a: Mission, b: Mission): boolean {
  return a === b || JSON.stringify([a.assets, a.threat]) === JSON.stringify([b.assets, b.threat]);
}

/** The cycle of one stream: a state machine from message to reply. It knows no socket and reads no clock. */
export class Manager implements StrategyContext {
  queue: QueueEntry[] | undefined;
  dwellTicks = 0;
  /** Undefined while the client chooses its own dwells. */
  strategyName: StrategyName | undefined;
  readonly tracks: TrackTable;
  readonly misses: Misses;
  private readonly seldom = new Seldom();
  private readonly tracker: TrackerState;
  private active: MissionAndPolicy;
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
    private readonly latest: () => MissionAndPolicy,
    private readonly makeStrategy: (plan: Command) => Strategy = strategyFor,
  ) {
    this.active = latest();
    this.tracker = new TrackerState(this.warnings);
    this.tracks = this.tracker.tracks;
    this.misses = this.tracker.misses;
  }

  /** Carries on from `snapshot`, which has been through a structured clone. */
  static restore(snapshot: Snapshot, latest: () => MissionAndPolicy): Manager {
    const { mission, bank, ...state } = revive(snapshot) as { mission: Mission; bank: Policy['bank'] };
    return Object.assign(new Manager(latest), state, { active: { mission, policy: new Policy(mission, bank) } });
  }

  /** The stream's whole state, in a form that can be posted to another thread. */
  snapshot(): Snapshot {
    const state = Object.entries(this).filter(([name, value]) => name !== 'active' && typeof value !== 'function');
    return snapshotOf({ ...Object.fromEntries(state), mission: this.mission, bank: this.active.policy.bank });
  }

  get mission(): Mission {
    return this.active.mission;
  }

  get elapsed(): number {
    return this.tracker.clock.elapsed;
  }

  get segment(): number {
    return nearestSegment(this.mission.platform, this.tracks.platform);
  }

  /** Where the beam points for the coming tick. */
  get target(): TrackId | null {
    return this.tracks.lead === NO_LEAD ? null : this.tracks.ids[this.tracks.lead];
  }

  /** The reply to a parsed message. */
  handle(message: unknown): Reply {
    return this.execute(decodeMessage(message, this.latest().mission));
  }

  /** The reply to a decoded message. */
  execute(command: Command | ErrorReply): Reply {
    if (command.type === 'error') return command;
    let reply: PlanReply | DwellReply | Decision;
    try {
      if (command.type === 'tick') reply = this.onTick(command);
      else reply = command.type === 'plan' ? this.onPlan(command) : this.onDwell(command);
    } catch (error) {
      if (error instanceof Problem) return errorReply(error, command.seq);
      throw error;
    }
    this.planned = undefined;
    if (command.seq !== undefined) reply.seq = command.seq;
    if (this.shared && (this.strategy || reply.type === 'dwell')) reply.allocation = this.tracks.allocation();
    if (command.tracks?.rejected.length) reply.rejected = command.tracks.rejected;
    const warnings = this.seldom.filter((command.tracks?.warnings ?? []).concat(this.warnings.splice(0)));
    if (warnings.length > 0) reply.warnings = warnings;
    return reply;
  }

  plan(): QueueEntry[] {
    this.planned = buildQueue(this.mission, this.tracks, this.warnings);
    // A library caller may change the reply's entries, so the strategies read a copy.
    this.queue = this.planned.map((entry) => ({ ...entry }));
    return this.planned;
  }

  warn(warning: Warning): void {
    this.warnings.push(warning);
  }

  private onPlan(command: Command): PlanReply {
    this.tracker.admit(command, this.latest().mission);
    this.restart(command, this.makeStrategy(command));
    this.chooseNext();
    const queue = this.planned ?? this.plan();
    return { type: 'plan', queue, next: this.target, segment: this.segment };
  }

  private onDwell(command: Command): DwellReply {
    const choice = clientChoice(command, this.tracker.admit(command, this.latest().mission));
    this.restart(command, undefined);
    this.begin(choice);
    return { type: 'dwell', target: this.tracks.ids[choice.lead], segment: this.segment };
  }

  private onTick(command: Command): Decision {
    if (!this.started) throw new Problem('not-started', 'Send a plan or a dwell before the first tick.');
    const { target } = this;
    this.tracker.tick(command, this.mission, this.active.policy.readsPriors);
    const decision = this.decide(target);
    if (decision.action === 'stop') this.chooseNext();
    decision.next = this.target;
    if (this.planned) decision.queue = this.planned;
    return decision;
  }

  private restart(command: Command, strategy: Strategy | undefined): void {
    this.active = this.latest();
    this.tracker.restart(command, this.mission);
    this.started = true;
    this.strategy = strategy;
    this.strategyName = strategy && (command.strategy ?? 'queue');
    this.queue = undefined;
  }

  /** Judges the dwell on `target`, which the tick in hand has made one longer. */
  private decide(target: TrackId | null): Decision {
    const { policy } = this.active;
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
    const { policy } = this.active;
    const score = policy.score(this.tracks, segment);
    return { stop: policy.stops(score), score, threshold: policy.threshold };
  }

  private stopReason(verdict: Verdict): Reason | undefined {
    const { minTicks, maxTicks } = this.mission.dwell;
    if (this.dwellTicks < minTicks) return undefined;
    if (this.dwellTicks >= maxTicks) return 'max-ticks';
    if (verdict.stop || this.misses.isResting(this.tracks.lead)) return 'policy';
    return this.dwellTicks >= this.cap ? 'time-ratio' : undefined;
  }

  /** Ends the dwell, takes up the latest mission and policy, and begins the strategy's next dwell if there is one. */
  private chooseNext(): void {
    const { mission } = this;
    this.active = this.latest();
    if (this.tracks.count === 0 || !ranksAlike(mission, this.mission)) this.queue = undefined;
    if (this.strategy) this.misses.ensureChoice();
    const choice = this.strategy && this.tracks.count > 0 ? this.strategy.choose(this) : { lead: NO_LEAD };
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
    if (this.active.policy.readsPriors) resetPriors(tracks);
  }
}
