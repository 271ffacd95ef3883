import { buildQueue, type QueueEntry, type Threat } from '../macro/queue.js';
import { resetPriors } from '../micro/dwell.js';
import { Policy } from '../micro/policy.js';
import type { Mission } from '../model/mission.js';
import { nearestSegment } from '../model/platform.js';
import type { SensorLook } from '../model/sensor-look.js';
import type { TrackId, Warning } from '../model/track.js';
import { hasGoals } from '../planner/goals.js';
import type { Planner } from '../planner/planner.js';
import { decodeMessage, errorReply, type Command } from '../wire/commands.js';
import { Problem } from '../wire/problem.js';
import type { Decision, DwellReply, ErrorReply, PlanReply, Reply } from '../wire/replies.js';
import type { StrategyName } from '../wire/schemas/stream.js';
import { clientChoice } from './client-choice.js';
import { decide } from './decision.js';
import type { Misses } from './misses.js';
import { Seldom } from './seldom.js';
import { revive, snapshotOf, type Snapshot } from './snapshot.js';
import { Steering } from './steering.js';
import { beyondThesis, strategyFor, strategyNameFor, warnOfUnusedSettings } from './strategies/index.js';
import type { Choice, StrategyContext, Strategy } from './strategy.js';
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
  readonly planner: Planner;
  private readonly steering: Steering;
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
    private readonly makeStrategy: typeof strategyFor = strategyFor,
  ) {
    this.active = latest();
    this.tracker = new TrackerState(this.warnings);
    this.tracks = this.tracker.tracks;
    this.misses = this.tracker.misses;
    this.planner = this.tracker.planner;
    this.steering = new Steering(this.tracker, this.warnings);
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

  /** By the client's clock, if it has given one. */
  get time(): number | undefined {
    return this.tracker.clock.now;
  }

  get expected(): Float64Array {
    return this.steering.on ? this.planner.expected() : this.tracks.data;
  }

  get segment(): number {
    return nearestSegment(this.mission.platform, this.tracks.platform);
  }

  /** The lead of the dwell under way. */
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
    if (this.steering.on) this.steering.complete(reply, this);
    if (this.strategyName !== 'revisit') warnOfUnusedSettings(command, this.warnings);
    this.planned = undefined;
    if (command.seq !== undefined) reply.seq = command.seq;
    if (this.shared && (this.strategy || reply.type === 'dwell')) reply.allocation = this.tracks.allocation();
    if (command.tracks?.rejected.length) reply.rejected = command.tracks.rejected;
    const warnings = this.seldom.filter((command.tracks?.warnings ?? []).concat(this.warnings.splice(0)));
    if (warnings.length > 0) reply.warnings = warnings;
    return reply;
  }

  /** The looks of one tick more, if those of the last bring what they are expected to. */
  rehearse(): SensorLook[] {
    this.tracker.rehearse(this.mission);
    this.steering.survey(this);
    this.planner.plan(this.steering.strategy.wishes(this));
    return this.planner.looks;
  }

  isWanted(row: number): boolean {
    if (this.strategy && this.tracks.scheduling?.[row]?.priority === 0) return false;
    return !this.steering.on || this.planner.canSee(row, this.strategy?.steers ? undefined : 0);
  }

  mayLook(row: number): boolean {
    return this.isWanted(row) && !this.misses.isResting(row);
  }

  plan(known?: Map<TrackId, Threat>): QueueEntry[] {
    this.planned = buildQueue(this.mission, this.tracks, this.warnings, known);
    // A library caller may change the reply's entries, so the strategies read a copy.
    this.queue = this.planned.map((entry) => ({ ...entry }));
    return this.planned;
  }

  warn(warning: Warning): void {
    this.warnings.push(warning);
  }

  private onPlan(command: Command): PlanReply {
    const name = strategyNameFor(command, this.latest().mission);
    this.tracker.admit(command, this.latest().mission);
    this.restart({ ...command, strategy: name });
    this.chooseNext();
    const queue = this.planned ?? this.plan();
    return { type: 'plan', queue, next: this.target, segment: this.segment };
  }

  private onDwell(command: Command): DwellReply {
    const choice = clientChoice(command, this.tracker.admit(command, this.latest().mission));
    this.restart(command);
    this.begin(choice);
    return { type: 'dwell', target: this.tracks.ids[choice.lead], segment: this.segment };
  }

  private onTick(command: Command): Decision {
    if (!this.started) throw new Problem('not-started', 'Send a plan or a dwell before the first tick.');
    const { target } = this;
    const waiting = this.steering.slewed && !this.strategy?.steers;
    this.tracker.tick(command, this.mission, this.latest().mission, this.active.policy.readsPriors);
    this.dwellTicks = target === null ? 0 : this.dwellTicks + (waiting ? 0 : 1);
    this.survey();
    const { strategy, cap } = this;
    const starved = this.starved();
    const decision = decide(this, target, {
      policy: this.active.policy,
      strategy,
      cap,
      preempted: starved !== undefined,
    });
    if (decision.action === 'stop') this.chooseNext(starved);
    decision.next = this.target;
    if (this.planned) decision.queue = this.planned;
    return decision;
  }

  private restart(command: Command): void {
    const { strategy: name, maxRevisitSeconds } = command;
    this.active = this.latest();
    this.tracker.restart(command, this.mission);
    this.started = true;
    this.strategy = name && this.makeStrategy(name, maxRevisitSeconds);
    this.strategyName = name;
    this.queue = undefined;
    this.steering.restart(maxRevisitSeconds);
    this.survey();
  }

  private survey(): void {
    this.steering.survey(this);
    if (this.steering.on && this.strategyName === 'revisit') this.strategy = this.steering.strategy;
  }

  /** Ends the dwell, takes up the latest mission and policy, and begins the strategy's next dwell if there is one. */
  private chooseNext(starved?: number): void {
    const { mission } = this;
    this.active = this.latest();
    if (this.tracks.count === 0 || !ranksAlike(mission, this.mission)) this.queue = undefined;
    if (mission !== this.mission) this.adopt();
    const { strategy, tracks } = this;
    if (starved !== undefined && this.isWanted(starved)) return this.begin({ lead: starved });
    // With search or a goal, the time that resting tracks leave has another use.
    if (strategy && !(strategy.steers && (this.mission.search || hasGoals(this.mission, tracks)))) {
      this.misses.ensureChoice((row) => this.isWanted(row));
    }
    const hasChoice = strategy?.steers ?? tracks.ids.some((_, row) => this.mayLook(row));
    this.begin(strategy && hasChoice ? strategy.choose(this) : { lead: NO_LEAD });
  }

  /** The planner serves many tracks with each look, and is left to itself. */
  private starved(): number | undefined {
    const { strategy } = this;
    if (!strategy || strategy.steers) return undefined;
    const row = this.misses.starved(this.mission, (one) => this.isWanted(one));
    return row === undefined || strategy.keepsBounds?.(this) ? undefined : row;
  }

  private adopt(): void {
    const setting = beyondThesis(this.mission);
    if (setting && this.strategyName && this.strategyName !== 'revisit') {
      const detail = `The mission now has ${setting}, which ${this.strategyName} cannot serve. The stream goes on under revisit.`;
      this.warn({ code: 'strategy-changed', detail });
      this.strategyName = 'revisit';
    }
    this.tracker.adopt(this.mission);
    this.survey();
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
