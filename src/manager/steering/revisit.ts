import { threatOf, type Threat } from '../../macro/queue.js';
import { fieldOfTrack, threatAt } from '../../macro/threat.js';
import { TRACK_SIZE, type TrackId } from '../../model/track.js';
import type { LookChoice } from '../../planner/choosers/choice.js';
import type { Objective } from '../../planner/situation.js';
import { RANKING } from '../../planner/tuning.js';
import { NO_LEAD } from '../intake/track-table.js';
import type { Choice, Strategy, StrategyContext, Verdict } from '../strategy.js';

/** The planner points every sensor, and a dwell lasts while the first keeps its main target. */
export class Revisit implements Strategy {
  /** The plan's, in place of the mission's. */
  maxRevisitSeconds: number | undefined;
  /** Those worked out so far for the next ranking. */
  private readonly coming = new Map<TrackId, Threat>();
  private isGathered = false;
  private rankedAt = -Infinity;

  choose(context: StrategyContext): Choice {
    this.rank(context);
    return { lead: this.plan(context).main ?? NO_LEAD };
  }

  judge(context: StrategyContext): Verdict {
    const { tracks, intake, dwellTicks } = context;
    // A plan or `maxTicks` may have begun a new dwell on the same track.
    const { dwell } = intake.sensors.beams[0];
    dwell.ticks = Math.min(dwell.ticks, dwellTicks);
    const { main, worth, bids, lit } = this.plan(context);
    if (main !== tracks.lead) {
      return { stop: true, firm: true, score: Math.min(bids?.[tracks.lead] ?? 0, worth), threshold: worth };
    }
    const inBeam = new Set(lit.map(({ row }) => row));
    const rival = bids?.reduce((most, bid, row) => (inBeam.has(row) ? most : Math.max(most, bid)), 0);
    return { stop: false, score: worth, threshold: rival ?? 0 };
  }

  /** Ranks the tracks anew if that is due, over several dwells if they are too many for one tick. */
  rank(context: StrategyContext): void {
    const { tracks, mission, queue, intake } = context;
    const ticks = (intake.clock.elapsed - this.rankedAt) / mission.radar.tickSeconds + 0.5;
    if (tracks.count === 0 || (queue && ticks < Math.max(RANKING.everyTicks, tracks.count / RANKING.tracksPerTick)))
      return;
    if (!queue) this.coming.clear();
    // Sorting and sending so long a queue is a tick's work too, so that waits for the dwell after the last threat.
    if (queue && tracks.count > RANKING.tracksAtOnce && !this.isGathered) return this.gather(context);
    const threats = tracks.ids.map((id, row) => this.coming.get(id) ?? threatOf(mission, tracks, row));
    context.rank(threats);
    threats.forEach(({ mean }, row) => (tracks.threats[row] = mean));
    this.isGathered = false;
    this.coming.clear();
    this.rankedAt = intake.clock.elapsed;
  }

  bound({ mission }: StrategyContext): number | undefined {
    return this.maxRevisitSeconds ?? mission.dwell.maxRevisitSeconds;
  }

  objective(context: StrategyContext): Objective {
    const { mission, tracks, intake } = context;
    const [threats, weights] = [new Float64Array(tracks.count), new Float64Array(tracks.count)];
    for (let row = 0; row < tracks.count; row++) {
      const threat = tracks.threats[row] || threatAt(fieldOfTrack(mission, tracks, row), tracks.data, row * TRACK_SIZE);
      threats[row] = threat * (tracks.scheduling?.[row]?.priority ?? 1);
      weights[row] = threats[row] * tracks.evidence[row].existence.chance;
    }
    return {
      threats,
      weights,
      maxRevisitSeconds: this.bound(context),
      timeouts: { confirmed: intake.timeouts.confirmed.seconds, tentative: intake.timeouts.tentative.seconds },
    };
  }

  private gather({ mission, tracks }: StrategyContext): void {
    let pairs = RANKING.pairsAtOnce;
    for (const [row, id] of tracks.ids.entries()) {
      if (this.coming.has(id)) continue;
      if ((pairs -= mission.assets.length) < 0) return;
      this.coming.set(id, threatOf(mission, tracks, row));
    }
    this.isGathered = true;
  }

  private plan(context: StrategyContext): LookChoice {
    const planner = context.intake.survey(context.mission);
    return planner.first ?? planner.plan(this.objective(context));
  }
}
