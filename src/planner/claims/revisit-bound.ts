import { halfHeight } from '../beliefs/elevation.js';
import { halfBeam } from '../coverage.js';
import { hasGoals } from '../goals.js';
import { answerChance, mayAnswer, ticksToTrack, type Situation } from '../situation.js';
import { BOUNDS } from '../tuning.js';
import type { Claim } from './claim.js';
import { isAboutToPassGoal } from './goal.js';

/** Bounded tracks that one look can take in. */
interface Visit {
  rows: number[];
  /** The one whose bound comes first, and the ticks until it does. */
  row: number;
  ticks: number;
  /** The largest of their threats. One that does not answer counts for less. */
  weight: number;
  /** Looks a second that this sensor owes them. */
  rate: number;
}

/** `maxRevisitSeconds`: the nearest deadline gets a look once waiting would make some visit late. */
export const revisitBound: Claim = {
  name: 'revisit-bound',
  ask(situation) {
    const { tracks, beam, maxRevisitSeconds } = situation;
    beam.gaveWay = [];
    if (maxRevisitSeconds === undefined && !tracks.scheduling) return undefined;
    const { kept, givenUp } = admit(situation, visitsOwed(situation));
    beam.gaveWay = givenUp.flatMap(({ rows }) => rows);
    const visit = pressedVisit(situation, kept);
    if (!visit || isOutranked(situation, visit)) return undefined;
    const rows = new Set(visit.rows);
    // All the others together must not draw the beam off the one that cannot wait.
    return { bid: (row) => (row === visit.row ? 1 : Number(rows.has(row)) / (2 * rows.size)) };
  },
};

/** In order of bearing, within each bar of a pencil beam. */
function visitsOwed(situation: Situation): Visit[] {
  const { tracks, radar, beam, tilt, threats, maxRevisitSeconds, partIn } = situation;
  const { azimuth, elevation } = beam.coverage;
  const singles: Visit[] = [];
  for (let row = 0; row < tracks.count; row++) {
    const bound = tracks.scheduling?.[row]?.maxRevisitSeconds ?? maxRevisitSeconds;
    const part = bound === undefined || threats[row] === 0 ? 0 : partIn(row);
    if (part === 0) continue;
    const waited = situation.forecast.taken[row] ? -radar.tickSeconds : tracks.waited[row];
    const ticks = Math.floor((bound! - waited) / radar.tickSeconds + 1e-3);
    const weight = threats[row] * (mayAnswer(situation, row) ? 1 : answerChance(situation, row));
    singles.push({ rows: [row], row, ticks, weight, rate: part / bound! });
  }
  const barOf = ({ row }: Visit): number =>
    tilt ? Math.floor(elevation[row] / (2 * BOUNDS.beams * halfHeight(radar))) : 0;
  singles.sort((a, b) => barOf(a) - barOf(b) || azimuth[a.row] - azimuth[b.row]);
  if (radar.beamWidthDeg === undefined) return singles;

  const visits: Visit[] = [];
  for (const one of singles) {
    const last = visits.at(-1);
    const apart = last && barOf(last) === barOf(one) ? azimuth[one.row] - azimuth[last.rows[0]] : Infinity;
    if (!last || apart > 2 * BOUNDS.beams * halfBeam(radar)) {
      visits.push(one);
      continue;
    }
    last.rows.push(one.row);
    if (one.ticks < last.ticks) [last.row, last.ticks] = [one.row, one.ticks];
    [last.weight, last.rate] = [Math.max(last.weight, one.weight), Math.max(last.rate, one.rate)];
  }
  return visits;
}

function ticksBetween({ drive, tilt, beam }: Situation, from: Visit, to: Visit): number {
  const { azimuth, elevation } = beam.coverage;
  const tilting = tilt?.ticksBetween(elevation[from.row], elevation[to.row]) ?? 1;
  return Math.max(drive.ticksBetween(azimuth[from.row], azimuth[to.row]), tilting);
}

/**
 * The visits that there is time for, the weightiest first. When all would take `load` times the sensor's time, those
 * that are kept get 1 / load of it. The rest goes by worth, so that search and the tracks that give way are not shut out.
 */
function admit(situation: Situation, visits: Visit[]): { kept: Visit[]; givenUp: Visit[] } {
  const { mission, radar } = situation;
  const loads = visits.map((visit, n) => {
    const ticks = (n > 0 ? ticksBetween(situation, visits[n - 1], visit) : 1) + mission.dwell.minTicks - 1;
    return { visit, load: Math.min(ticks * radar.tickSeconds * visit.rate, 1) };
  });
  const total = loads.reduce((sum, { load }) => sum + load, 0);
  loads.sort((a, b) => b.visit.weight - a.visit.weight || a.visit.rows[0] - b.visit.rows[0]);
  const [kept, givenUp]: Visit[][] = [[], []];
  let room = Math.max(1 / total, BOUNDS.leastShare) + 1e-9;
  for (const { visit, load } of loads) {
    room -= load;
    (room >= 0 || kept.length === 0 ? kept : givenUp).push(visit);
  }
  return { kept, givenUp };
}

/** Lays the visits out by deadline. If one would be late whatever is done, the weightier half goes first. */
function pressedVisit(situation: Situation, byWeight: Visit[]): Visit | undefined {
  const { mission, drive, tilt } = situation;
  const { minTicks } = mission.dwell;
  const visits = byWeight.toSorted((a, b) => a.ticks - b.ticks);
  let [needed, spare] = [0, Infinity];
  visits.forEach((visit, n) => {
    needed += n > 0 ? ticksBetween(situation, visits[n - 1], visit) + minTicks - 1 : ticksToTrack(situation, visit.row);
    spare = Math.min(spare, visit.ticks - needed);
  });
  if (spare < 0 && visits.length > 1)
    return pressedVisit(situation, byWeight.slice(0, visits.length >> 1)) ?? visits[0];
  // A tick spent elsewhere may also take the beam a tick further away.
  return spare < minTicks + Number(drive.isSlow || !!tilt?.isSlow) ? visits[0] : undefined;
}

/** Whether a weightier track's goal needs this very look. */
function isOutranked(situation: Situation, visit: Visit): boolean {
  const { mission, tracks, weights } = situation;
  return (
    hasGoals(mission, tracks) &&
    tracks.ids.some((_, row) => weights[row] > visit.weight && isAboutToPassGoal(situation, row))
  );
}
