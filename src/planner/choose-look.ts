import type { Drive, Step } from '../drive/drive.js';
import { RADIANS, wrap } from '../math/angles.js';
import type { Sensor } from '../model/mission.js';
import { IDLE, type Order } from './beam.js';
import { BearingProfile } from './bearing-profile.js';
import { aimAt, atLevel, halfBeam, litBy, tiltAt, type Lit } from './coverage.js';
import { bestRow, Demand, ticksToTrack, type Situation } from './demand.js';
import { measuredHealth } from './health.js';
import { halfHeight } from './height/levels.js';
import { chooseLevel, refineLevel, sweepOn, type Offer } from './height/pencil.js';
import { CELLS, cellEdge } from './offset.js';
import type { SearchGrid } from './search-grid.js';
import { cellSight, meanSight, type Sight } from './sight.js';
import { OFFSET } from './tuning.js';

/** A sensor's look, and the grounds for it. */
export interface LookChoice extends Order, Partial<Step> {
  /** A pencil beam's step in elevation. */
  level?: Step;
  lit: Lit[];
  /** The search cell that it is mainly for. */
  cell?: number;
  /** The row that it is on its way to. */
  sought?: number;
  /** What it is worth, and what each track would be alone. The latter lasts until the next choice. */
  worth: number;
  claims?: Float64Array;
}

export const NO_LOOK: LookChoice = { ...IDLE, lit: [], worth: 0 };

/** On the way to another bearing, a look is a track's only if that is likely to be in the beam. */
export const LIKELY_IN_BEAM = 0.5;

const demand = new Demand();
const profile = new BearingProfile();

type Pointing = Pick<Situation, 'radar' | 'beam' | 'drive' | 'tilt'>;

/** A look that its main track's misses have sent so far aside that the estimate is not in the beam. */
function purposeOf(
  { radar, beam: { coverage } }: Pointing,
  main: number,
  bearing: number,
  level?: Step,
): 'track' | 'reacquire' {
  const sight = coverage.sights[main];
  const isAside = sight?.cells && Math.abs(wrap(bearing - coverage.azimuth[main])) > halfBeam(radar);
  const isOver = sight?.levels && level && Math.abs(level.bearing - coverage.elevation[main]) > halfHeight(radar);
  return isAside || isOver ? 'reacquire' : 'track';
}

/** A pencil beam sees if both its drives let it, and is on its way while either is. */
function withLevel(step: Step, level: Step | undefined): Step & { level?: Step } {
  if (!level) return step;
  const goal = step.goal ?? (level.goal === undefined ? undefined : step.bearing);
  return { bearing: step.bearing, sees: step.sees && level.sees, goal, level };
}

/** A look at one track, or a slew if the drive cannot get there in a tick and the dwell need not be `held`. */
export function lookAt(pointing: Pointing, row: number, held = false): LookChoice {
  const { radar, beam, drive, tilt } = pointing;
  const level = tilt?.toward(tiltAt(beam.coverage, radar, row), held);
  const step = withLevel(drive.toward(aimAt(beam.coverage, radar, row), held), level);
  const main = held || (step.goal === undefined && step.sees) ? row : undefined;
  const purpose = main === undefined || !step.sees ? 'slew' : purposeOf(pointing, main, step.bearing, level);
  const lit = step.sees ? litBy(beam.coverage, radar, step.bearing, main, level?.bearing) : [];
  return { ...step, purpose, main, sought: row, lit, worth: Number(held) };
}

/** With no beam width a look sees one track: the one with the largest claim for each tick it takes. */
function chooseTrack(situation: Situation, claims: Float64Array): LookChoice {
  let row: number | undefined;
  for (let one = 0, most = 0; one < situation.tracks.count; one++) {
    const rate = claims[one] > most ? claims[one] / ticksToTrack(situation, one) : 0;
    if (rate > most) [row, most] = [one, rate];
  }
  return row === undefined ? NO_LOOK : { ...lookAt(situation, row), worth: claims[row], claims };
}

/** Spreads each track's claim over the bearings at which its target may be. */
function addClaims({ tracks: { count }, radar, beam: { coverage } }: Situation, claims: Float64Array): void {
  const { azimuth, spread, sights } = coverage;
  const half = halfBeam(radar);
  let slight = 0;
  for (let row = 0; count > OFFSET.manyTracks && row < count; row++) slight += claims[row];
  slight *= OFFSET.slight;
  for (let row = 0; row < count; row++) {
    if (!(claims[row] > 0)) continue;
    const sight = sights[row];
    if (sight?.cells) addCells(sight, azimuth[row], spread[row], half, claims[row]);
    else if (claims[row] < slight) profile.addEvenly(azimuth[row], Math.sqrt(3) * spread[row], claims[row]);
    else profile.add(azimuth[row], spread[row], claims[row]);
  }
}

function addCells(sight: Sight, azimuth: number, spread: number, half: number, claim: number): void {
  const scale = claim / meanSight(sight);
  for (let cell = 0; cell < CELLS; cell++) {
    const [from, to] = [cellEdge(cell, spread, half), cellEdge(cell + 1, spread, half)];
    profile.addEvenly(azimuth + (from + to) / 2, (to - from) / 2, scale * cellSight(sight.cells!, cell));
  }
}

/** The step to the bearing with the most worth, within the beam's height of `level` if that is given. */
function stepAlong({ situation, sensor, claims: all, grid }: Offer, level?: number): Step | undefined {
  const { tracks, radar, beam, drive } = situation;
  const { coverage } = beam;
  const [beamWidth, half] = [radar.beamWidthDeg! * RADIANS, halfHeight(radar)];
  const claims = level === undefined ? all : all?.slice(0, tracks.count);
  for (let row = 0; claims && level !== undefined && row < tracks.count; row++)
    if (claims[row] > 0) claims[row] *= atLevel(coverage, half, row, level);
  const first = claims && bestRow(claims, tracks.count);
  profile.reset(beamWidth, first === undefined ? drive.start : coverage.azimuth[first]);
  if (claims) addClaims(situation, claims);
  const undetected = grid?.offer(sensor, measuredHealth(beam.health), profile, level) ?? 0;
  if (first === undefined && undetected === 0) return undefined;
  profile.finish();
  return drive.choose(profile, beamWidth, undetected > 0);
}

function stepPencil(offer: Offer, tilt: Drive): ReturnType<typeof withLevel> | undefined {
  const chosen = chooseLevel(offer, tilt);
  if (!chosen) return undefined;
  const { level, rate, isBar, hasTime } = chosen;
  const next = isBar ? sweepOn(offer, tilt, rate) : undefined;
  if (next) return withLevel({ bearing: next.bearing, sees: true }, tilt.toward(next.elevation, false));
  const passing = tilt.toward(level, false);
  const onTheWay = hasTime && passing.sees ? stepAlong(offer, passing.bearing) : undefined;
  if (onTheWay && onTheWay.goal === undefined) return withLevel(onTheWay, passing);
  const step = stepAlong(offer, level);
  if (!step) return undefined;
  return withLevel(step, isBar ? passing : tilt.toward(refineLevel(offer, level, step.goal ?? step.bearing), false));
}

/** The look for which the tracks' claims, and the undetected targets if `grid` is given, add up to most. */
function chooseBearing(situation: Situation, sensor: Sensor, claims?: Float64Array, grid?: SearchGrid): LookChoice {
  const { tracks, radar, beam, tilt } = situation;
  const { coverage } = beam;
  const offer = { situation, sensor, claims, grid };
  const step: ReturnType<typeof stepPencil> = tilt ? stepPencil(offer, tilt) : stepAlong(offer);
  if (!step) return NO_LOOK;
  const { bearing, goal, sees, level } = step;
  const isAtGoal = (row: number): boolean => Math.abs(wrap(coverage.azimuth[row] - goal!)) <= halfBeam(radar);
  const sought =
    goal === undefined
      ? goal
      : claims && bestRow(claims.subarray(0, tracks.count).map((claim, row) => Number(isAtGoal(row)) * claim));
  const lit = sees ? litBy(coverage, radar, bearing, undefined, level?.bearing) : [];
  const parts = lit.map(({ row, likely }) =>
    !claims || (goal !== undefined && likely < LIKELY_IN_BEAM) ? 0 : claims[row] * likely,
  );
  const tracking = parts.reduce((sum, part) => sum + part, 0);
  const { worth: searching = 0, cell } =
    grid?.appraise(sensor, measuredHealth(beam.health), bearing, level?.bearing) ?? {};
  const look = { ...step, sought, lit, claims, worth: tracking + searching };
  if (look.worth === 0 || !sees) return { ...look, purpose: 'slew' };
  if (searching > tracking) return { ...look, purpose: 'search', cell };
  const main = lit[bestRow(Float64Array.from(parts))!].row;
  return { ...look, purpose: purposeOf(situation, main, bearing, level), main };
}

/** First the rest of a dwell, then the search that `minShare` is owed, the tracks that are due, and what is worth most. */
export function chooseLook(situation: Situation, sensor: Sensor, grid: SearchGrid | undefined): LookChoice {
  const { mission, tracks, radar, beam, weights } = situation;
  const { id, ticks } = beam.dwell;
  const held = id === undefined || ticks >= mission.dwell.minTicks ? undefined : tracks.rowOf(id);
  if (held !== undefined && weights[held] > 0 && beam.coverage.chance[held] > 0) return lookAt(situation, held, true);
  if (grid && beam.searchOwed + grid.settings.minShare > 1 - 1e-9) {
    const search = chooseBearing(situation, sensor, undefined, grid);
    if (search !== NO_LOOK) return search;
  }
  demand.assess(situation);
  const claims = demand.anyDue ? demand.due : demand.worth;
  if (radar.beamWidthDeg === undefined) return chooseTrack(situation, claims);
  return chooseBearing(situation, sensor, claims, demand.anyDue ? undefined : grid);
}
