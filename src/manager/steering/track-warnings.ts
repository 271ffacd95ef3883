import type { RadarSettings } from '../../model/mission.js';
import { noiseScaleAt, type Obstacle } from '../../model/sensor.js';
import type { Warning } from '../../model/track.js';
import { isBrieflyAway } from '../../planner/beam.js';
import { longestLook, sizeOf } from '../../planner/choosers/array/tracks.js';
import { quote } from '../../wire/problem.js';
import type { StrategyContext } from '../strategy.js';
import { shareAdvice } from './share-advice.js';

/** A track must have been in view for this many ticks before it is reported out of view again. */
const BACK_IN_VIEW = 50;

export const CAUSES: Record<Obstacle | 'unavailable', (radar: RadarSettings) => string> = {
  minRange: ({ minRange }) => `nearer than minRange (${minRange} m)`,
  maxRange: ({ maxRange }) => `beyond maxRange (${maxRange} m)`,
  sector: () => 'outside the sector',
  travelDeg: ({ travelDeg }) => `past the drive's stops (travelDeg ${travelDeg!.join(' to ')})`,
  stepDeg: ({ stepDeg }) => `between two of the drive's steps (stepDeg ${stepDeg}), which are wider than the beam`,
  minRadialSpeed: ({ minRadialSpeed }) => `in the blind zone, under minRadialSpeed (${minRadialSpeed} m/s)`,
  referenceRange: ({ referenceRange }) => `too faint, so far beyond referenceRange (${referenceRange} m)`,
  minElevationDeg: ({ minElevationDeg }) => `below the beam at minElevationDeg (${minElevationDeg})`,
  maxElevationDeg: ({ maxElevationDeg }) => `above the beam at maxElevationDeg (${maxElevationDeg})`,
  horizon: () => "below the sensor's horizon (radar.horizon)",
  earthRadiusFactor: () => "over the horizon, behind the earth's bulge (earthRadiusFactor)",
  terrain: () => 'hidden by the terrain',
  unavailable: () => 'lost while the sensor is unavailable',
};

/** A track is faint when a look at it brings under this part of one at `referenceRange`. It is named after this wait. */
const FAINT = { part: 0.1, seconds: 5 };

/** So many sensors' causes are spelt out. */
const MOST_CAUSES = 4;

/** Warns of the tracks and the regions that no sensor can see. */
export function warnOfCoverage({ mission, tracks, intake }: StrategyContext, warnings: Warning[]): void {
  const { sensors, search } = mission;
  const soonBack = intake.planner.beams.filter(isBrieflyAway);
  for (let row = 0; row < tracks.count; row++) {
    const seen = intake.planner.canSee(row) || soonBack.some(({ coverage }) => coverage.chance[row] > 0);
    // A false alarm at the edge of the coverage is no news.
    if (!seen && tracks.evidence[row].existence.saidTentative) continue;
    const wasSeen = tracks.outOfView[row] === 0;
    tracks.outOfView[row] = seen ? Math.max(tracks.outOfView[row] - 1, 0) : BACK_IN_VIEW;
    if (seen || !wasSeen) continue;
    const causes = sensors.slice(0, MOST_CAUSES).map(({ id, radar }, index) => {
      const cause = CAUSES[intake.planner.beams[index].coverage.obstacles[row]!](radar);
      return sensors.length > 1 ? `for ${quote(id)}, ${cause}` : cause;
    });
    const more = sensors.length > MOST_CAUSES ? '; and so on' : '';
    const detail = `No sensor can see it: it is ${causes.join('; ')}${more}. It is taken up when it comes into view.`;
    warnings.push({ id: tracks.ids[row], code: 'track-out-of-view', detail });
  }
  for (const { id } of search?.regions.filter((_, index) => !intake.planner.regionsCovered[index]) ?? []) {
    const detail = `No available sensor covers the search region ${quote(id)} from where it is now.`;
    warnings.push({ id, code: 'region-uncovered', detail });
  }
}

/** Names, once, each track that is in view but so faint that it gets no looks. */
export function warnOfFaint(
  { mission: { sensors }, tracks, intake: { planner } }: StrategyContext,
  warnings: Warning[],
): void {
  if (sensors.every(({ radar }) => radar.referenceRange === undefined)) return;
  for (let row = 0; row < tracks.count; row++) {
    if (tracks.waited[row] < FAINT.seconds || tracks.calledFaint[row] || tracks.scheduling?.[row]?.priority === 0)
      continue;
    const views = sensors.flatMap(({ id, radar }, index) => {
      const { range, chance } = planner.beams[index].coverage;
      const longest = radar.array && longestLook(radar, range[row], sizeOf({ tracks }, row));
      const [pd, noise] = [chance[row] * (longest?.pd ?? 1), longest?.noise ?? noiseScaleAt(radar, range[row])];
      const part = pd / radar.detectionProbability / noise;
      return planner.canSee(row, index) && !radar.view ? { id, radar, range: range[row], pd, noise, part } : [];
    });
    if (views.length === 0 || views.some(({ part }) => part >= FAINT.part)) continue;
    const { id, radar, range, pd, noise } = views.reduce((best, view) => (view.part > best.part ? view : best));
    const why = `At ${Math.round(range)} m from sensor ${quote(id)}, whose referenceRange is ${radar.referenceRange} m, its pd is ${pd.toPrecision(2)} and its errors are ${Math.sqrt(noise).toFixed(1)} times the stated ones`;
    const detail = `It is in view, but too faint to be worth a look. ${why}. Give it a priority or a maxRevisitSeconds if it must have looks.`;
    warnings.push({ id: tracks.ids[row], code: 'track-faint', detail });
    tracks.calledFaint[row] = 1;
  }
}

export function warnOfGoals(context: StrategyContext, outside: number, warnings: Warning[]): void {
  const detail = `${outside} of ${context.tracks.count} tracks are outside their accuracy goal. Either looks do not detect them, or the sensors' time or accuracy falls short, and then the least threatening give way first.`;
  warnings.push({ code: 'goals-unmet', detail: detail + shareAdvice(context) });
}

/** Warns of tracks that the coming look is too late for. `bound` is for those that have none of their own. */
export function warnOfBounds(
  { mission, tracks, intake }: StrategyContext,
  warnings: Warning[],
  bound = Infinity,
): void {
  if (bound === Infinity && !tracks.scheduling) return;
  const overdue = [...tracks.ids.keys()].filter((row) => {
    const { priority, maxRevisitSeconds = bound } = tracks.scheduling?.[row] ?? {};
    return priority !== 0 && tracks.waited[row] > Math.max(maxRevisitSeconds - mission.radar.tickSeconds / 2, 0);
  });
  if (overdue.length === 0) return;
  const { size } = new Set(overdue.concat(...intake.planner.beams.map(({ gaveWay }) => gaveWay)));
  const detail = `maxRevisitSeconds cannot be kept: ${size} of ${tracks.count} tracks give way, and wait longer. They are out of view, or there is not time for all and they are the least threatening.`;
  warnings.push({ code: 'revisit-bound-unmet', detail });
}
