import { buildQueue, type QueueEntry, type Threat } from '../macro/queue.js';
import { resetPriors } from '../micro/dwell.js';
import { Policy } from '../micro/policy.js';
import { mountLooks } from '../model/levelling.js';
import type { Mission } from '../model/mission.js';
import { nearestSegment } from '../model/platform.js';
import type { SensorLook } from '../model/sensor-look.js';
import type { TrackId, Warning } from '../model/track.js';
import { isCamera } from '../model/view.js';
import { checkOrders, OrderNews } from '../views/operator.js';
import { decodeMessage, errorReply, type Command, type Terms } from '../wire/commands.js';
import { invalidField, Problem } from '../wire/problem.js';
import type { Decision, DwellReply, ErrorReply, PlanReply, Reply } from '../wire/replies.js';
import type { Reason } from '../wire/schemas/stream.js';
import type { ViewOrders } from '../wire/schemas/view.js';
import { clientChoice } from './cycle/client.js';
import { Intake } from './intake/intake.js';
import { NO_LEAD, type TrackTable } from './intake/track-table.js';
import { pour, type Snapshot } from './snapshot.js';
import { warnOfMotion } from './steering/motion-warnings.js';
import { Steering } from './steering/steering.js';
import { Strategies, strategyNameFor } from './strategies.js';
import type { Choice, Strategy, StrategyContext, Verdict } from './strategy.js';
import { checkTerms, underTerms } from './terms.js';
import { Throttle } from './throttle.js';

/** A mission and the policy in force for it. */
export interface MissionAndPolicy {
  mission: Mission;
  policy: Policy;
}

function ranksAlike(a: Mission, b: Mission): boolean {
  return a === b || JSON.stringify([a.assets, a.threat]) === JSON.stringify([b.assets, b.threat]);
}

/** One stream: a state machine from message to reply. It knows no socket and reads no clock. */
export class Manager implements StrategyContext {
  // Gathered for the reply to the message in hand.
  private readonly warnings: Warning[] = [];
  private ranked: QueueEntry[] | undefined;

  readonly intake = new Intake(this.warnings);
  readonly tracks: TrackTable = this.intake.tracks;
  readonly strategies = new Strategies(this.warnings);
  private readonly steering = new Steering(this.strategies.revisit, this.warnings);
  private readonly throttle = new Throttle();
  private readonly orderNews = new OrderNews();

  mission: Mission;
  policy: Policy;
  queue: QueueEntry[] | undefined;
  dwellTicks = 0;
  private started = false;
  private cap = Infinity;
  private shared = false;
  private terms: Terms | undefined;

  /**
   * `latest` is asked at the start of every dwell, which is when a replaced mission or a new bank takes effect. A
   * `baseline` stands in for whatever strategy a plan names.
   */
  constructor(
    private readonly latest: () => MissionAndPolicy,
    private readonly baseline?: Strategy,
  ) {
    ({ mission: this.mission, policy: this.policy } = latest());
  }

  /** Carries on from `snapshot`, which has been through a structured clone. */
  static restore({ bank, isLatest, ...state }: Snapshot, latest: () => MissionAndPolicy): Manager {
    const manager = new Manager(latest);
    pour(state, manager);
    if (isLatest) manager.mission = manager.coming;
    manager.policy = new Policy(manager.mission, bank as Policy['bank']);
    return manager;
  }

  /** The stream's whole state, in a form that can be posted to another thread. */
  snapshot(): Snapshot {
    const state = Object.entries(this).filter(([name]) => name !== 'latest' && name !== 'policy');
    return { ...Object.fromEntries(state), bank: this.policy.bank, isLatest: this.mission === this.coming };
  }

  /** By the client's clock, if it has given one. */
  get time(): number | undefined {
    return this.intake.clock.now;
  }

  get segment(): number {
    return nearestSegment(this.mission.platform, this.tracks.platform);
  }

  /** The lead of the dwell under way. */
  get target(): TrackId | null {
    return this.tracks.lead === NO_LEAD ? null : this.tracks.ids[this.tracks.lead];
  }

  /** The mission that the next dwell will take up. */
  private get coming(): Mission {
    return underTerms(this.latest().mission, this.terms);
  }

  private get strategy(): Strategy {
    return this.baseline ?? this.strategies.current;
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
      checkOrders(command.orders, this.latest().mission);
      if (command.type === 'tick') reply = this.onTick(command);
      else reply = command.type === 'plan' ? this.onPlan(command) : this.onDwell(command);
    } catch (error) {
      if (error instanceof Problem) return errorReply(error, command.seq);
      throw error;
    }
    this.steering.complete(reply, this, this.strategies.name ? 'strategy' : 'dwell');
    if (reply.looks) reply.looks = mountLooks(this.mission, reply.looks);
    this.orderNews.addTo(reply, this.intake.views, this.tracks.ids);
    if (!this.mission.sensors.every(isCamera)) warnOfMotion(this, this.warnings, this.strategies.revisit.bound(this));
    this.strategies.warnOfUnusedSettings(command, this.mission);
    this.ranked = undefined;
    if (command.seq !== undefined) reply.seq = command.seq;
    if (this.shared && (this.strategies.name || reply.type === 'dwell')) reply.allocation = this.tracks.allocation();
    if (command.tracks?.rejected.length) reply.rejected = command.tracks.rejected;
    const warnings = this.throttle.filter((command.tracks?.warnings ?? []).concat(this.warnings.splice(0)));
    if (warnings.length > 0) reply.warnings = warnings;
    return reply;
  }

  /** Takes an operator's orders between two messages. They show in the next reply. Returns what could not be done. */
  obey(orders: ViewOrders): Warning[] {
    return this.intake.views.obey(orders, this.intake.sensors.beams);
  }

  /** The looks of one tick more, if those of the last bring what they are expected to. */
  rehearse(): SensorLook[] {
    this.intake.rehearse(this.mission);
    this.strategy.choose(this);
    return mountLooks(this.mission, this.intake.planner.looks);
  }

  rank(known?: Threat[]): QueueEntry[] {
    this.ranked = buildQueue(this.mission, this.tracks, this.warnings, known);
    // A library caller may change the reply's entries, so the strategies read a copy.
    this.queue = this.ranked.map((entry) => ({ ...entry }));
    return this.ranked;
  }

  private onPlan(command: Command): PlanReply {
    const strategy = strategyNameFor(command, this.latest().mission);
    checkTerms(command.terms, this.latest().mission);
    this.intake.admit(command, this.latest().mission);
    this.restart({ ...command, strategy });
    if (command.orders) this.warnings.push(...this.obey(command.orders));
    this.chooseNext();
    return { type: 'plan', queue: this.ranked ?? this.rank(), next: this.target, segment: this.segment };
  }

  private onDwell(command: Command): DwellReply {
    if (isCamera(this.latest().mission.sensors[0]))
      throw invalidField(
        '/type',
        'is dwell, but the first sensor is a camera. Send a plan, with "hold" to choose its track',
      );
    if (this.latest().mission.radar.array)
      throw invalidField(
        '/type',
        'is dwell, but the first sensor is an array, which looks at many tracks in a tick. Send a plan',
      );
    const choice = clientChoice(command, this.intake.admit(command, this.latest().mission));
    this.restart(command);
    this.begin(choice);
    return { type: 'dwell', target: this.tracks.ids[choice.lead], segment: this.segment };
  }

  private onTick(command: Command): Decision {
    if (!this.started) throw new Problem('not-started', 'Send a plan or a dwell before the first tick.');
    const { target } = this;
    const slewed = this.intake.sensors.beams[0].order.purpose === 'slew';
    this.intake.tick(command, this.mission, this.coming, this.policy.readsPriors);
    if (command.orders) this.warnings.push(...this.obey(command.orders));
    this.dwellTicks = target === null ? 0 : this.dwellTicks + (slewed ? 0 : 1);
    const verdict = this.tracks.lead === NO_LEAD ? undefined : this.strategy.judge(this);
    const stop = verdict ? this.stopReason(verdict) : target === null ? 'idle' : 'track-lost';
    const { dwellTicks, segment, policy } = this;
    const { score = 0, threshold = policy.threshold } = verdict ?? {};
    const reason = stop ?? (dwellTicks < this.mission.dwell.minTicks ? 'min-ticks' : 'policy');
    if (stop) this.chooseNext();

    const decision: Decision = {
      type: 'decision',
      action: stop ? 'stop' : 'continue',
      reason,
      target,
      dwellTicks,
      next: this.target,
      segment,
      score,
      threshold,
      policy: policy.status,
    };
    if (this.ranked) decision.queue = this.ranked;
    return decision;
  }

  private stopReason({ firm, stop }: Verdict): Reason | undefined {
    const { minTicks, maxTicks } = this.mission.dwell;
    if (firm) return 'policy';
    // A view has its own length, so its dwell is cut only to take up a new mission.
    if (isCamera(this.mission.sensors[0]) && this.mission === this.coming) return undefined;
    if (this.dwellTicks < minTicks) return undefined;
    if (this.dwellTicks >= maxTicks) return 'max-ticks';
    return stop ? 'policy' : this.dwellTicks >= this.cap ? 'time-ratio' : undefined;
  }

  private restart(command: Command): void {
    this.terms = command.terms;
    [this.mission, this.policy] = [this.coming, this.latest().policy];
    this.intake.restart(command, this.mission);
    this.strategies.start(command);
    this.started = true;
    this.queue = undefined;
  }

  /** Ends the dwell, takes up the latest mission and policy, and begins the strategy's next dwell if there is one. */
  private chooseNext(): void {
    const { mission: before } = this;
    [this.mission, this.policy] = [this.coming, this.latest().policy];
    if (this.tracks.count === 0 || !ranksAlike(before, this.mission)) this.queue = undefined;
    if (before !== this.mission) {
      this.strategies.adopt(this.mission);
      this.tracks.learning = this.strategies.name === 'revisit';
      this.intake.adopt(this.mission);
    }
    this.begin(this.strategy.choose(this));
  }

  private begin({ lead, cap = Infinity, shares }: Choice): void {
    const { tracks } = this;
    this.dwellTicks = 0;
    this.cap = cap;
    this.shared = shares !== undefined;
    tracks.lead = lead;
    for (let row = 0; row < tracks.count; row++) tracks.shares[row] = shares ? shares[row] : row === lead ? 1 : 0;
    if (shares) tracks.normalizeShares();
    if (this.policy.readsPriors) resetPriors(tracks);
  }
}
