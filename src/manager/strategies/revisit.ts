import type { QueueEntry } from '../../macro/queue.js';
import type { Choice, StrategyContext, Strategy, Verdict } from '../strategy.js';
import { Deadlines } from './deadlines.js';
import { Ranking } from './ranking.js';
import { revisitIndices } from './revisit-index.js';

/** Of very many tracks, only this many are ranked for each tick. */
const TRACKS_PER_TICK = 10;

/** The index of a target that its priority or the revisit bound rules out for now. Every other index is larger. */
const BARRED = -1;

/** Looks where the threat-weighted position error will fall fastest, and stays while that is the same target. */
export class RevisitStrategy implements Strategy {
  private readonly ranking = new Ranking(TRACKS_PER_TICK);
  private weights = new Float64Array(0);
  private weighed: { queue?: QueueEntry[]; membership?: number } = {};
  private indices = new Float64Array(0);
  /** The indices are those of this very tick. */
  private judged = false;
  private readonly deadlines = new Deadlines();

  constructor(private readonly maxRevisitSeconds: number | undefined) {}

  choose(context: StrategyContext): Choice {
    this.ranking.refresh(context);
    if (this.weigh(context) || !this.judged) this.index(context);
    this.judged = false;
    return { lead: this.best(-1) };
  }

  judge(context: StrategyContext): Verdict {
    this.weigh(context);
    this.index(context);
    this.judged = true;
    const { lead, count } = context.tracks;
    const score = this.indices[lead];
    const threshold = count > 1 ? this.indices[this.best(lead)] : 0;
    return { stop: score <= threshold, score, threshold };
  }

  keepsBounds({ mission, tracks }: StrategyContext): boolean {
    const bound = this.maxRevisitSeconds ?? mission.dwell.maxRevisitSeconds;
    return bound !== undefined || !!tracks.scheduling?.some((own) => own?.maxRevisitSeconds);
  }

  private best(except: number): number {
    let best = except === 0 ? 1 : 0;
    for (let row = best + 1; row < this.indices.length; row++) {
      if (row !== except && this.indices[row] > this.indices[best]) best = row;
    }
    return best;
  }

  /** Each row's part of the total threat. Until the next plan, a newcomer's is the average. Returns whether it changed. */
  private weigh({ queue = [], tracks }: StrategyContext): boolean {
    if (this.weighed.queue === queue && this.weighed.membership === tracks.membership) return false;
    this.weighed = { queue, membership: tracks.membership };
    if (this.weights.length !== tracks.count) {
      this.weights = new Float64Array(tracks.count);
      this.indices = new Float64Array(tracks.count);
    }
    this.weights.fill(1 / tracks.count);
    const total = queue.reduce((sum, { threat }) => sum + threat, 0);
    for (const { id, threat } of queue) {
      const row = tracks.rowOf(id);
      if (row !== undefined) this.weights[row] = threat && threat / total;
    }
    return true;
  }

  private index(context: StrategyContext): void {
    const { mission, tracks, misses } = context;
    const { indices, deadlines } = this;
    revisitIndices(mission, tracks, this.weights, indices);
    for (let row = 0; row < tracks.count; row++) if (misses.isResting(row)) indices[row] = 0;
    const bound = this.maxRevisitSeconds ?? mission.dwell.maxRevisitSeconds;
    if (bound === undefined && !tracks.scheduling) return;

    const wasFeasible = deadlines.feasible;
    deadlines.update(context, bound);
    for (let row = 0; row < tracks.count; row++) {
      if (!deadlines.allows(row) || tracks.scheduling?.[row]?.priority === 0) indices[row] = BARRED;
    }
    if (deadlines.feasible || !wasFeasible) return;
    const round = (tracks.count * mission.dwell.minTicks * mission.radar.tickSeconds).toFixed(2);
    const detail = `maxRevisitSeconds (${bound ?? "the tracks' own"}) cannot be kept: one round of ${tracks.count} tracks takes ${round} s. The most overdue goes first until it can.`;
    context.warn({ code: 'revisit-bound-unmet', detail });
  }
}
