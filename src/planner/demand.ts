import type { Drive } from '../drive/drive.js';
import { HEIGHT_SIZE } from '../model/height.js';
import { Look } from '../model/measurement.js';
import type { Mission, RadarSettings } from '../model/mission.js';
import { POSSIBLE, withinArc } from '../model/sensor.js';
import { COVARIANCE, TRACK_SIZE } from '../model/track.js';
import type { Beam } from './beam.js';
import { halfBeam, heightOf } from './coverage.js';
import type { Forecast, KnownTracks } from './forecast.js';
import { goalOf, hasGoals, pressure } from './goals.js';
import { meanHealth } from './health.js';
import { heightNoise, heightWorth, measuresHeight } from './height/height-worth.js';
import { halfHeight } from './height/levels.js';
import { AHEAD, PENCIL } from './height/tuning.js';
import { isSuspect } from './hit-rate.js';
import { lookWorth } from './look-worth.js';
import { unhiddenChance, type Sight } from './sight.js';
import { slipChance, slipCost } from './slip.js';
import { DOUBT, GOALS, HANDOVER, STARVED, TURNS, TIMEOUT } from './tuning.js';
import { longestWait, starvedRow } from './waits.js';

/** What the looks are to achieve. */
export interface Objective {
  /** Each row's threat, or 0 for a track that is to be left alone. */
  weights: Float64Array;
  maxRevisitSeconds?: number;
  /** How long the tracker keeps a track with no detection, if that has been found out. */
  timeoutSeconds?: number;
  /** Rows that a camera needs sharper. They are due. */
  cued?: Set<number>;
}

/** A sensor about to choose its look, and all that it goes by. */
export interface Situation extends Objective {
  mission: Mission;
  tracks: KnownTracks;
  forecast: Forecast;
  radar: RadarSettings;
  beam: Beam;
  /** Its place in the mission. */
  index: number;
  drive: Drive;
  /** The drive in elevation, of a pencil beam. */
  tilt?: Drive;
  /** Whether it sees the track well enough, beside the other sensors, to answer for its goal and its bound. */
  serves: (row: number) => boolean;
}

/** Scales the worth of a resting track, so that it gets a look only if nothing else wants one. */
const LAST_RESORT = 1e-30;

const look = new Look();

/** Each track's claim on one sensor's coming look, by row, if the beam takes it in. */
export class Demand {
  /** In m² s of threat-weighted error. A track with a goal has none, since inside its goal it needs no look. */
  worth = new Float64Array(0);
  /** Of the tracks that are due, which go before all worth. Zero for the others. */
  due = new Float64Array(0);
  anyDue = false;

  assess(situation: Situation): void {
    const { mission, tracks, beam, maxRevisitSeconds, timeoutSeconds } = situation;
    if (this.worth.length < tracks.count) [this.worth, this.due] = [0, 1].map(() => new Float64Array(2 * tracks.count));
    // Between its trials a suspect sensor searches, or false tracks could end the search for good.
    const suspect = isSuspect(beam.hitRate);
    valueLooks(situation, suspect ? LAST_RESORT : 1, this.worth);

    this.due.fill(0, 0, tracks.count);
    const bounded = maxRevisitSeconds ?? timeoutSeconds ?? tracks.scheduling;
    const first = (bounded ? pressedRow(situation) : undefined) ?? overdueRetry(situation) ?? neglected(situation);
    if (first !== undefined) this.due[first] = 1;
    else if (mission.search || hasGoals(mission, tracks) || suspect) {
      for (let row = 0; row < tracks.count; row++)
        this.due[row] = trialOf(situation, row) || (suspect ? 0 : dueOf(situation, row));
    }
    if (first === undefined && !suspect)
      for (const row of situation.cued ?? []) this.due[row] = Math.max(this.due[row], cueOf(situation, row));
    this.anyDue = bestRow(this.due, tracks.count) !== undefined;
  }
}

/** The row with the largest positive claim. */
export function bestRow(claims: Float64Array, count = claims.length): number | undefined {
  let best: number | undefined;
  let most = 0;
  for (let row = 0; row < count; row++) if (claims[row] > most) most = claims[(best = row)];
  return best;
}

/** Ticks from now to a look at a track, that one included. */
export function ticksToTrack({ drive, tilt, beam: { coverage } }: Situation, row: number): number {
  return Math.max(drive.ticksTo(coverage.azimuth[row]), tilt?.ticksTo(coverage.elevation[row]) ?? 1);
}

/** The track's threat × its chance of a detection. If that is not 0, `look` is left aimed at it. */
function aim({ forecast, radar, beam: { coverage }, weights }: Situation, row: number): number {
  const weight = weights[row] * coverage.chance[row] * coverage.odds[row];
  if (weight === 0) return 0;
  look.aim(forecast.data, row * TRACK_SIZE, coverage.platform, 0, heightOf(forecast, row));
  look.setShare(radar, 1);
  return weight;
}

/** By its Gaussian, that a target is outside a beam that is pointed at its track. */
function strayChance({ radar, tilt, beam: { coverage } }: Situation, row: number): number {
  const inHeight = tilt ? withinArc(0, coverage.elevationSpread[row], halfHeight(radar)) : 1;
  return 1 - inHeight * withinArc(0, coverage.spread[row], halfBeam(radar));
}

/** Sets `into` to `scale` × what a look at each track is worth. */
function valueLooks(situation: Situation, scale: number, into: Float64Array): void {
  const { mission, tracks, forecast, radar, beam, tilt } = situation;
  const { data, heights, pending, turn } = forecast;
  const { sights, shadowed, spread, gap: gaps } = beam.coverage;
  const { count, waited, unseen } = tracks;
  const [half, withHeight, withGoals] = [halfBeam(radar), measuresHeight(radar), hasGoals(mission, tracks)];
  const unfoundCost = tilt && mission.search ? PENCIL.unfoundSeconds * mission.search.missDistance ** 2 : 0;
  for (let row = 0; row < count; row++) {
    const weight = withGoals && goalOf(mission, tracks, row) !== undefined ? 0 : aim(situation, row);
    into[row] = 0;
    if (weight === 0) continue;
    const sight = sights[row];
    // A look at a hidden target only finds it sooner than the next would: on average by half the time between them.
    const hidden = (row < shadowed.length && shadowed[row]) || (sight !== undefined && seemsHidden(sight));
    const horizon = hidden ? (waited[row] + radar.tickSeconds) / 2 : Infinity;
    const gap = row < gaps.length ? gaps[row] : 0;
    let worth = lookWorth(data, row * TRACK_SIZE + COVARIANCE, look, horizon, gap);
    if (withHeight) worth += heightWorth(heights, row * HEIGHT_SIZE, heightNoise(radar, look.range), horizon, gap);
    if (!hidden && pending[row] <= 0.5) {
      const slip = slipChance(spread[row], half, look.range, turn[row], unseen[row]);
      // A target that has just been missed is lost unless a look finds it.
      if (unfoundCost > 0)
        worth += Math.min(slip + strayChance(situation, row) + tracks.evidence[row].misses, 1) * unfoundCost;
      if (slip > 0) worth += slip * slipCost(2 * half * look.range, data, row * TRACK_SIZE);
    }
    into[row] = scale * (sight?.doubted && beam.retries < 1 ? LAST_RESORT * weight : weight) * worth;
  }
}

function seemsHidden(sight: Sight): boolean {
  return sight.doubted ? unhiddenChance(sight) < DOUBT.hidden : sight.moving < POSSIBLE;
}

/** A suspect sensor tries the tracks that it has missed least, where a detection would be its own. */
function trialOf({ mission, tracks, forecast, beam, index, weights, serves }: Situation, row: number): number {
  if ((mission.search && beam.dwell.id !== undefined) || forecast.taken[row] || weights[row] === 0) return 0;
  // A miss at a track that the map hides says nothing of the sensor.
  if (beam.coverage.obstacles[row]) return 0;
  // One that has handed its goals over would stand idle, and never be proved dead or alive.
  const ailing = beam.hitRate.silence.logOdds > 0 && meanHealth(beam.health) < 2 * HANDOVER.odds;
  if (!isSuspect(beam.hitRate) && !(ailing && goalOf(mission, tracks, row) && !serves(row))) return 0;
  return beam.coverage.odds[row] / (1 + (tracks.evidence[row].sights[index]?.misses ?? 1)) ** 2;
}

function cueOf(situation: Situation, row: number): number {
  const { forecast, beam, serves } = situation;
  const rests = forecast.pending[row] > 0.5 || (beam.coverage.sights[row]?.doubted && beam.retries < 1);
  return !rests && serves(row) ? aim(situation, row) : 0;
}

function dueOf(situation: Situation, row: number): number {
  const { mission, tracks, forecast, radar, beam, serves } = situation;
  const { sights, spread, gap } = beam.coverage;
  const [hasGoal, doubted] = [goalOf(mission, tracks, row) !== undefined, sights[row]?.doubted];
  const awaited = forecast.pending[row] > 0.5;
  // Where tracks wait for their turn behind search or a goal, a new one gets its second look at once.
  const isFresh = (hasGoal || !!mission.search) && !tracks.evidence[row].confirmed && !doubted && !awaited;
  // One that a pencil beam would probably miss needs a search of its own, which must not go before everything else.
  const isNew = isFresh && (hasGoal || !situation.tilt || strayChance(situation, row) < 0.5);
  const weight = (isNew || hasGoal) && !(doubted && beam.retries < 1) && serves(row) ? aim(situation, row) : 0;
  if (weight === 0 || !hasGoal) return weight;

  const ticks = GOALS.leadTicks + ticksToTrack(situation, row) - 1;
  const [a, unseen] = [forecast.turn[row], (awaited ? 0 : tracks.unseen[row]) + ticks * radar.tickSeconds];
  const half = halfBeam(radar);
  const outside = strayChance(situation, row) + slipChance(spread[row], half, look.range, a, unseen);
  const slipping = !awaited && outside > TURNS.dueChance;
  const risk = { ticks, turn: (a * unseen ** 2) / 2, slipping };
  const isLeaving = !awaited && gap[row] > 0 && tracks.unseen[row] > AHEAD.seconds / 2;
  return weight * Math.max(pressure(mission, tracks, row, forecast.data, look, risk), Number(isNew || isLeaving));
}

/** The track in doubt, if any, that has waited longest by its odds, and too long. */
function overdueRetry({ tracks, beam, weights, forecast }: Situation): number | undefined {
  const { sights, odds } = beam.coverage;
  const mayRetry = (row: number): boolean => !!sights[row]?.doubted && weights[row] > 0 && !forecast.taken[row];
  return beam.retries < 1
    ? undefined
    : longestWait(tracks, (row) => (mayRetry(row) ? odds[row] : NaN), DOUBT.overdueSeconds);
}

/** With no beam to take it in beside another, a track of little threat still gets a look now and then. */
function neglected({ mission, tracks, radar, beam, weights, forecast }: Situation): number | undefined {
  if (radar.beamWidthDeg !== undefined) return undefined;
  const { sights, odds } = beam.coverage;
  const answers = (row: number): boolean => !sights[row]?.doubted && weights[row] > 0;
  const isOwed = (row: number): boolean =>
    answers(row) && !forecast.taken[row] && goalOf(mission, tracks, row) === undefined;
  return starvedRow(mission, tracks, STARVED.noBeam, (row) => (isOwed(row) ? odds[row] : NaN), answers);
}

/**
 * Takes the tracks in the order of their deadlines, a dwell for each new bearing. If that leaves one no time to spare,
 * the nearest deadline goes before everything else.
 */
function pressedRow(situation: Situation): number | undefined {
  const { mission, tracks, forecast, radar, beam, drive, tilt, weights, maxRevisitSeconds, serves } = situation;
  const { azimuth, elevation, sights } = beam.coverage;
  const timeout = TIMEOUT.margin * (situation.timeoutSeconds ?? Infinity);
  let bounded: { row: number; ticks: number }[] = [];
  let load = 0;
  for (let row = 0; row < tracks.count; row++) {
    const bound = tracks.scheduling?.[row]?.maxRevisitSeconds ?? maxRevisitSeconds ?? Infinity;
    // A bound is kept by a look, but a timeout only by a detection.
    const untilDropped =
      (sights[row]?.doubted && beam.retries < 1) || forecast.pending[row] > 0.5
        ? Infinity
        : timeout - tracks.unseen[row];
    const left = Math.min(bound - tracks.waited[row], untilDropped);
    if (left === Infinity || weights[row] === 0 || forecast.taken[row] || !serves(row)) continue;
    bounded.push({ row, ticks: Math.floor(left / radar.tickSeconds + 1e-3) });
    load += (mission.dwell.minTicks * radar.tickSeconds) / bound;
  }
  // When there is not time for all, the tracks in doubt give up their bound first.
  if (load > 1 + 1e-9) bounded = bounded.filter(({ row }) => !sights[row]?.doubted);
  bounded.sort((a, b) => a.ticks - b.ticks);

  const quarterBeam = halfBeam(radar) / 2;
  const bearings = new Set<number | string>();
  let needed = 0;
  let last: number | undefined;
  const pressed = bounded.some(({ row, ticks }) => {
    const bearing = quarterBeam < Infinity ? Math.round((azimuth[row] - azimuth[bounded[0].row]) / quarterBeam) : row;
    const aim = tilt ? `${bearing} ${Math.round((2 * elevation[row]) / halfHeight(radar))}` : bearing;
    if (bearings.has(aim)) return false;
    bearings.add(aim);
    // A tick spent elsewhere may also take the beam a tick further away.
    needed +=
      last === undefined
        ? ticksToTrack(situation, row) + Number(drive.isSlow || !!tilt?.isSlow)
        : Math.max(
            drive.ticksBetween(azimuth[last], azimuth[row]),
            tilt?.ticksBetween(elevation[last], elevation[row]) ?? 1,
          );
    last = row;
    const spare = ticks - needed;
    needed += mission.dwell.minTicks - 1;
    return spare < mission.dwell.minTicks;
  });
  return pressed ? bounded[0].row : undefined;
}
