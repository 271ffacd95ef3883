import { RADIANS, TURN } from '../../../math/angles.js';
import { NOISE_FLOOR, type Face } from '../../../model/array.js';
import { referenceSnr } from '../../../model/sensor.js';
import { COVARIANCE, TRACK_SIZE } from '../../../model/track.js';
import { goal } from '../../claims/goal.js';
import { revisitBound } from '../../claims/revisit-bound.js';
import { goalOf } from '../../goals.js';
import { SATURATION } from '../../look-worth.js';
import { answerChance, mayAnswer, type Setting, type Situation } from '../../situation.js';
import { BOUNDS, GOALS } from '../../tuning.js';
import { NONE, type Allocation } from './allocation.js';
import { binsOf, pdAt, type Prospect } from './prospect.js';
import { PACKING, PATCHES, PD } from './tuning.js';

/** Tracks that must have a look on the coming tick, by their places among the prospects. */
interface Due {
  promise: string;
  places: number[];
  weight: number;
}

/** Bounded tracks that one look can take in: the seconds that it takes, and the ticks until the first of their bounds. */
interface Visit extends Due {
  takes: number;
  ticks: number;
  /** Looks a second that this sensor owes them. */
  rate: number;
}

/** What a look's length is chosen from. */
type Lengths = Pick<Allocation, 'steps' | 'takes' | 'enough'>;

/**
 * The length that does most for a promise in each second that it takes, of those that fit in so many `seconds` and are
 * likelier to detect the track than not. If none is, it is the longest that fits, or `NONE` if even that leaves it faint.
 */
export function thriftiestLength(
  { mission, tracks, radar, beam }: Setting,
  lengths: Lengths,
  prospect: Prospect,
  promise: string,
  seconds: number,
): number {
  const { steps, takes, enough } = lengths;
  // A bound wants only a detection. For a goal, a measurement much finer than that is of no more use.
  const accuracy = promise === goal.name ? goalOf(mission, tracks, prospect.row!)! : Infinity;
  const ownNoise =
    SATURATION * (accuracy / (beam.coverage.range[prospect.row!] * radar.azimuthSigmaDeg * RADIANS)) ** 2;
  const damping = referenceSnr(radar) / (ownNoise + NOISE_FLOOR);
  let [best, most] = [NONE, 0];
  for (let length = 0; length < takes.length && takes[length] <= seconds + 1e-13; length++) {
    const level = Math.min(Math.round(prospect.level) + steps[length], enough);
    const pd = pdAt(prospect, level);
    if (pd < PD.faint) continue;
    const rate = pd < PD.sure ? 0 : pd / (1 + damping * prospect.curve.noise[level]) / takes[length];
    if (rate >= most) [best, most] = [length, rate];
  }
  return best;
}

/**
 * Ticks to the track's next look, if it is left for now. A turning face has one good chance a turn, as its boresight
 * passes, and must then allow for the whole of the next.
 */
export function ticksToNextLook({ tracks, radar, beam }: Setting, face: Face, row: number): number {
  if (face.turnRate === 0) return 1;
  const { opens, closes, best } = face.passOver(beam.coverage.azimuth[row]);
  const isSeenInThisPass = tracks.unseen[row] < -opens;
  if (Math.min(best, closes) > radar.tickSeconds || isSeenInThisPass) return 1;
  return Math.ceil(TURN / Math.abs(face.turnRate) / radar.tickSeconds);
}

function goalsDue(situation: Situation, { prospects }: Allocation): Due[] {
  const bid = goal.ask(situation)?.bid;
  const due: Due[] = [];
  for (let at = 0; bid && at < prospects.length; at++) {
    const { row } = prospects[at];
    if (row !== undefined && bid(row) > 0) due.push({ promise: goal.name, places: [at], weight: bid(row) });
  }
  return due;
}

function visitsOwed(situation: Situation, allocation: Allocation, seconds: number): Visit[] {
  const { tracks, forecast, radar, threats, maxRevisitSeconds, partIn, ticksToLook } = situation;
  const keyOf = binsOf(radar, PATCHES.beams);
  const visits = new Map<number, Visit>();
  allocation.prospects.forEach((prospect, at) => {
    const { row } = prospect;
    if (row === undefined) return;
    const bound = tracks.scheduling?.[row]?.maxRevisitSeconds ?? maxRevisitSeconds;
    const part = bound === undefined || threats[row] === 0 ? 0 : partIn(row);
    const length = part === 0 ? NONE : thriftiestLength(situation, allocation, prospect, revisitBound.name, seconds);
    if (length === NONE) return;
    const waited = forecast.taken[row] ? -radar.tickSeconds : tracks.waited[row];
    const ticks = Math.floor((bound! - waited) / radar.tickSeconds + 1e-3) - (ticksToLook!(row) - 1);
    const weight = threats[row] * (mayAnswer(situation, row) ? 1 : answerChance(situation, row));
    const [takes, key] = [allocation.takes[length], keyOf(prospect.azimuth, prospect.elevation)];
    const visit = visits.get(key) ?? { promise: revisitBound.name, places: [], weight, takes, ticks, rate: 0 };
    // The longest look goes first, since it serves the others too.
    if (takes >= visit.takes) visit.places.unshift(at);
    else visit.places.push(at);
    [visit.weight, visit.takes] = [Math.max(visit.weight, weight), Math.max(visit.takes, takes)];
    [visit.ticks, visit.rate] = [Math.min(visit.ticks, ticks), Math.max(visit.rate, part / bound!)];
    visits.set(key, visit);
  });
  return [...visits.values()];
}

/** As for a turning beam, the weightiest are kept when there is not time for all. They are then laid out by deadline. */
function boundsDue(situation: Situation, allocation: Allocation, seconds: number): Due[] {
  const { tracks, radar, beam, maxRevisitSeconds } = situation;
  beam.gaveWay = [];
  if (maxRevisitSeconds === undefined && !tracks.scheduling?.some((own) => own?.maxRevisitSeconds)) return [];
  const visits = visitsOwed(situation, allocation, seconds).sort((a, b) => b.weight - a.weight);
  const loadOf = ({ takes, rate }: Visit): number => (takes * Math.min(rate * radar.tickSeconds, 1)) / seconds;
  let room = Math.max(1 / visits.reduce((sum, visit) => sum + loadOf(visit), 0), BOUNDS.leastShare) + 1e-9;
  const kept = visits.filter((visit, n) => (room -= loadOf(visit)) >= 0 || n === 0);
  beam.gaveWay = visits.slice(kept.length).flatMap(({ places }) => places.map((at) => allocation.prospects[at].row!));

  // What the later ticks could not hold must be done in this one.
  kept.sort((a, b) => a.ticks - b.ticks);
  let [sum, needed] = [0, 0];
  for (const { takes, ticks } of kept)
    needed = Math.max(needed, (sum += takes) - PACKING * seconds * Math.max(ticks - 1, 0));
  return kept.filter(({ takes }) => (needed -= takes) + takes > 1e-12);
}

/** A track that has just had a look, and has for some ticks been outside its goal all the same, needs a longer one. */
function isFallingShort({ mission, tracks, radar }: Situation, row: number): boolean {
  const P = row * TRACK_SIZE + COVARIANCE;
  const isOutside = tracks.data[P] + tracks.data[P + 7] > goalOf(mission, tracks, row)! ** 2;
  return (
    isOutside &&
    tracks.outsideGoal[row] * GOALS.unmetTicks > GOALS.leadTicks &&
    tracks.waited[row] < 1.5 * radar.tickSeconds
  );
}

function keep(situation: Situation, allocation: Allocation, promise: string, at: number, seconds: number): void {
  const { prospects, timetable, takes, steps, enough } = allocation;
  const prospect = prospects[at];
  const levelBy = (length: number): number => Math.round(prospect.level) + steps[length];
  const wanted = thriftiestLength(situation, allocation, prospect, promise, seconds);
  if (wanted === NONE) return;
  const sure = Math.min(PD.sure, pdAt(prospect, levelBy(wanted)));
  const fallsShort = promise === goal.name && isFallingShort(situation, prospect.row!);
  if (allocation.pdOf(at) >= sure && !fallsShort) return;
  let length = wanted;
  while (fallsShort && length + 1 < takes.length && levelBy(length) < enough) length++;
  const spot = allocation.open(prospect);
  while (length > NONE && !timetable.fits(spot, takes[length])) length--;
  if (length === NONE || pdAt(prospect, levelBy(length)) < sure || levelBy(length) <= allocation.levels[at]) return;
  spot.row = prospect.row;
  allocation.book(spot, length, promise);
}

/** Books a look for each track that is due for its goal or its bound, the weightiest first. The tick has so many `seconds`. */
export function keepPromises(situation: Situation, allocation: Allocation, seconds: number): void {
  const due = [...boundsDue(situation, allocation, seconds), ...goalsDue(situation, allocation)];
  for (const { promise, places } of due.sort((a, b) => b.weight - a.weight))
    for (const at of places) keep(situation, allocation, promise, at, seconds);
}
