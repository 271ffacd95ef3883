import type { StrategyContext } from '../strategy.js';

/** Threats change slowly, so they are ranked anew only this often, and less often for very many tracks. */
const PLAN_TICKS = 10;

/** Keeps the queue fresh for a strategy that reads only its threats. */
export class Ranking {
  private rankedAt = -Infinity;

  constructor(private readonly tracksPerTick: number) {}

  /** Ranks the tracks if that is due, and returns whether it did. */
  refresh(context: StrategyContext): boolean {
    const { tracks, elapsed, mission } = context;
    const interval = Math.max(PLAN_TICKS, tracks.count / this.tracksPerTick) - 0.5;
    if (context.queue && elapsed - this.rankedAt <= interval * mission.radar.tickSeconds) return false;
    context.plan();
    this.rankedAt = elapsed;
    return true;
  }
}
