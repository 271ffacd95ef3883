import { threatAt, threatField } from '../../macro/threat.js';
import { TRACK_SIZE, type TrackId } from '../../model/track.js';
import type { LookChoice } from '../../planner/choose-look.js';
import type { Wishes } from '../../planner/demand.js';
import type { Choice, Strategy, StrategyContext, Verdict } from '../strategy.js';
import { NO_LEAD } from '../track-table.js';
import { Ranking } from './ranking.js';

/** Ranking a track costs as much as planning it for some ticks, so of many tracks only this many are ranked a tick. */
const TRACKS_PER_TICK = 5;

/** An established track is not rested before this many misses, which is time to look to both sides of it. */
const SOUGHT = 8;

/** `revisit` for real beams: the planner points every sensor, and a dwell lasts while the first keeps its main target. */
export class BeamStrategy implements Strategy {
  readonly steers = true;
  private readonly ranking = new Ranking(TRACKS_PER_TICK);
  /** Before `priority`, which may change between rankings. */
  private threats = new Map<TrackId, number>();
  private weights = new Float64Array(0);

  constructor(readonly maxRevisitSeconds: number | undefined) {}

  choose(context: StrategyContext): Choice {
    return { lead: this.plan(context).main ?? NO_LEAD };
  }

  judge(context: StrategyContext): Verdict {
    const { lead } = context.tracks;
    const { main, worth, claims, lit } = this.plan(context);
    if (main !== lead) return { stop: true, firm: true, score: Math.min(claims?.[lead] ?? 0, worth), threshold: worth };
    const inBeam = new Set(lit.map(({ row }) => row));
    const rival = claims!.reduce((most, claim, row) => (inBeam.has(row) ? most : Math.max(most, claim)), 0);
    return { stop: false, score: worth, threshold: rival };
  }

  wishes(context: StrategyContext): Wishes {
    const { mission, tracks, misses } = context;
    const priorityOf = (row: number): number => tracks.scheduling?.[row]?.priority ?? 1;
    if (tracks.count > 0 && this.ranking.refresh(context)) {
      this.threats = new Map();
      for (const { id, threat } of context.queue!) {
        if (threat > 0) this.threats.set(id, threat / priorityOf(tracks.rowOf(id)!));
      }
    }
    if (this.weights.length < tracks.count) this.weights = new Float64Array(2 * tracks.count);
    for (let row = 0; row < tracks.count; row++) {
      const threat = this.threats.get(tracks.ids[row]) ?? threatAt(threatField(mission), tracks.data, row * TRACK_SIZE);
      const sought = misses.count(row) < SOUGHT && !tracks.unconfirmed[row];
      this.weights[row] = misses.isResting(row) && !sought ? 0 : threat * priorityOf(row);
    }
    return { weights: this.weights, maxRevisitSeconds: this.maxRevisitSeconds ?? mission.dwell.maxRevisitSeconds };
  }

  private plan(context: StrategyContext): LookChoice {
    return context.planner.first ?? context.planner.plan(this.wishes(context));
  }
}
