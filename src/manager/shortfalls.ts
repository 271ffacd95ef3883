import type { Mission, RadarSettings } from '../model/mission.js';
import type { Obstacle } from '../model/sensor.js';
import type { Warning } from '../model/track.js';
import { hasGoals, isOutsideGoal } from '../planner/goals.js';
import type { Planner } from '../planner/planner.js';
import { quote } from '../wire/problem.js';
import type { StrategyContext } from './strategy.js';

/** A track or a region must have been in view for this many ticks before it is reported out of view again. */
const BACK_IN_VIEW = 50;

/** Tracks that start outside their goal need some looks, so goals are unmet only after this many ticks in a row. */
const UNMET_TICKS = 50;

const CAUSES: Record<Obstacle | 'unavailable', (radar: RadarSettings) => string> = {
  minRange: ({ minRange }) => `nearer than minRange (${minRange} m)`,
  maxRange: ({ maxRange }) => `beyond maxRange (${maxRange} m)`,
  sector: () => 'outside the sector',
  minRadialSpeed: ({ minRadialSpeed }) => `in the blind zone, under minRadialSpeed (${minRadialSpeed} m/s)`,
  referenceRange: ({ referenceRange }) => `too faint, so far beyond referenceRange (${referenceRange} m)`,
  unavailable: () => 'lost while the sensor is unavailable',
};

/** So many sensors' causes are spelt out. */
const MOST_CAUSES = 4;

/** Tells the client what the sensors cannot do: tracks and regions out of view, goals and bounds not kept. */
export class Shortfalls {
  /** How many tracks are outside their goal, if any has one. */
  outsideGoal: number | undefined;
  private unmetTicks = 0;
  private wasOverdue = false;
  /** By region: ticks in view before it may be reported again. */
  private readonly uncovered = new Map<string, number>();

  constructor(private readonly warnings: Warning[]) {}

  /** Call it once the coming tick's looks are planned. */
  review(context: StrategyContext, maxRevisitSeconds: number | undefined, steers: boolean): void {
    const { mission, tracks, misses, planner } = context;
    const counts = { outside: 0, unserved: 0, overdue: 0 };
    for (let row = 0; row < tracks.count; row++) {
      const seen = planner.canSee(row);
      if (!seen && tracks.outOfView[row] === 0) this.warnOfUnseen(context, row);
      tracks.outOfView[row] = seen ? Math.max(tracks.outOfView[row] - 1, 0) : BACK_IN_VIEW;
      const own = tracks.scheduling?.[row];
      const outside = isOutsideGoal(mission, tracks, row);
      if (outside) counts.outside++;
      if (tracks.outOfView[row] > 0 || misses.isBackedOff(row) || own?.priority === 0) continue;
      if (outside) counts.unserved++;
      const bound = own?.maxRevisitSeconds ?? maxRevisitSeconds ?? Infinity;
      if (tracks.waited[row] > bound + mission.radar.tickSeconds / 2) counts.overdue++;
    }
    this.outsideGoal = hasGoals(mission, tracks) ? counts.outside : undefined;
    this.reviewRegions(mission, planner);
    this.reviewSensors(planner);
    if (!steers) return;

    this.unmetTicks = counts.unserved > 0 ? this.unmetTicks + 1 : 0;
    if (this.unmetTicks > UNMET_TICKS) {
      const detail = `${counts.unserved} of ${tracks.count} tracks are outside their accuracy goal, which the radar's time or its accuracy cannot meet. The least threatening give way first.`;
      this.warnings.push({ code: 'goals-unmet', detail });
    }
    if (counts.overdue > 0 && !this.wasOverdue) {
      const detail = `maxRevisitSeconds cannot be kept: ${counts.overdue} of ${tracks.count} tracks have waited longer. The most overdue goes first until it can.`;
      this.warnings.push({ code: 'revisit-bound-unmet', detail });
    }
    this.wasOverdue = counts.overdue > 0 || (this.wasOverdue && planner.saturated);
  }

  private warnOfUnseen({ mission: { sensors }, tracks, planner }: StrategyContext, row: number): void {
    const causes = sensors.slice(0, MOST_CAUSES).map(({ id, radar }, index) => {
      const cause = CAUSES[planner.beams[index].coverage.obstacles[row] ?? 'referenceRange'](radar);
      return sensors.length > 1 ? `for ${quote(id)}, ${cause}` : cause;
    });
    const more = sensors.length > MOST_CAUSES ? '; and so on' : '';
    const detail = `No sensor can see it: it is ${causes.join('; ')}${more}. It is taken up when it comes into view.`;
    this.warnings.push({ id: tracks.ids[row], code: 'track-out-of-view', detail });
  }

  private reviewRegions({ search }: Mission, { regionsCovered }: Planner): void {
    search?.regions.forEach(({ id }, index) => {
      const quiet = this.uncovered.get(id) ?? 0;
      this.uncovered.set(id, regionsCovered[index] ? Math.max(quiet - 1, 0) : BACK_IN_VIEW);
      if (regionsCovered[index] || quiet > 0) return;
      const detail = `No available sensor covers the search region ${quote(id)} from where it is now.`;
      this.warnings.push({ id, code: 'region-uncovered', detail });
    });
  }

  /** A mission that is replaced may bring a sensor that the client does not yet report. */
  private reviewSensors({ beams }: Planner): void {
    const lost = beams.find(({ inUse, available }) => inUse && !available);
    if (!lost) return;
    const detail = `Sensor ${quote(lost.id)} moves, and is idle until its state is sent in "platforms".`;
    this.warnings.push({ code: 'sensor-unplaced', detail });
  }
}
