import { RADIANS } from '../math/angles.js';
import type { Sensor } from '../model/mission.js';
import type { Order } from './beam.js';
import { IDLE } from './beam.js';
import { BearingProfile } from './bearing-profile.js';
import type { Lit } from './coverage.js';
import { Demand, type Turn } from './demand.js';
import type { SearchGrid } from './search-grid.js';

/** A sensor's look, and the grounds for it. */
export interface LookChoice extends Order {
  lit: Lit[];
  /** The search cell that it is mainly for. */
  cell?: number;
  /** What it is worth, and what each track would be alone. The latter lasts until the next choice. */
  worth: number;
  claims?: Float64Array;
  /** Whether it went to a track that was due. */
  pressed?: boolean;
}

export const NO_LOOK: LookChoice = { ...IDLE, lit: [], worth: 0 };

/** On the way to another bearing, a look is a track's only if that is likely to be in the beam. */
export const LIKELY_IN_BEAM = 0.5;

const demand = new Demand();
const profile = new BearingProfile();

/** The row with the largest positive score. */
function bestRow(count: number, score: (row: number) => number): number | undefined {
  let best: number | undefined;
  let most = 0;
  for (let row = 0; row < count; row++) {
    const value = score(row);
    if (value > most) [best, most] = [row, value];
  }
  return best;
}

/** A look at one track, or a slew if the drive cannot get there in a tick. */
export function lookAt({ radar, beam, drive }: Pick<Turn, 'radar' | 'beam' | 'drive'>, row: number): LookChoice {
  const { coverage } = beam;
  const bearing = drive.toward(coverage.azimuth[row]);
  const main = drive.ticksTo(coverage.azimuth[row]) === 1 && drive.isInSector(bearing) ? row : undefined;
  const purpose = main === undefined ? 'slew' : coverage.sidestepped.has(row) ? 'reacquire' : 'track';
  return { purpose, bearing, main, lit: coverage.litBy(radar, bearing, main), worth: 0 };
}

/** With no beam width a look sees one track: the one with the largest claim for each tick it takes. */
function chooseTrack(turn: Turn, claims: Float64Array): LookChoice {
  const { tracks, beam, drive } = turn;
  const row = bestRow(tracks.count, (one) => claims[one] && claims[one] / drive.ticksTo(beam.coverage.azimuth[one]));
  return row === undefined ? NO_LOOK : { ...lookAt(turn, row), worth: claims[row], claims };
}

/** The bearing at which the tracks' claims, and the undetected targets if `grid` is given, add up to most. */
function chooseBearing(turn: Turn, sensor: Sensor, claims: Float64Array | undefined, grid?: SearchGrid): LookChoice {
  const { tracks, radar, beam, drive } = turn;
  const { coverage } = beam;
  const beamWidth = radar.beamWidthDeg! * RADIANS;
  const first = claims && bestRow(tracks.count, (row) => claims[row]);
  profile.reset(beamWidth, first === undefined ? (beam.bearing ?? 0) : coverage.azimuth[first]);
  for (let row = 0; claims && row < tracks.count; row++) {
    if (claims[row] > 0) profile.add(coverage.azimuth[row], coverage.spread[row], claims[row]);
  }
  const undetected = grid?.offer(sensor.id, profile) ?? 0;
  if (first === undefined && undetected === 0) return NO_LOOK;
  profile.finish();

  const { bearing, passing } = drive.choose(profile, beamWidth);
  const lit = coverage.litBy(radar, bearing, undefined);
  const parts = lit.map(({ row, inBeam }) =>
    !claims || (passing && inBeam < LIKELY_IN_BEAM) ? 0 : claims[row] * inBeam,
  );
  const tracking = parts.reduce((sum, part) => sum + part, 0);
  const { worth: searching = 0, cell } = grid?.appraise(sensor, bearing) ?? {};
  const look = { bearing, lit, claims, worth: tracking + searching };
  if (look.worth === 0 || !drive.isInSector(bearing)) return { ...look, purpose: 'slew' };
  if (searching > tracking) return { ...look, purpose: 'search', cell };
  const main = lit[bestRow(lit.length, (place) => parts[place])!].row;
  return { ...look, purpose: coverage.sidestepped.has(main) ? 'reacquire' : 'track', main };
}

/** First the search that `minShare` is owed, then the tracks that are due, then whatever is worth most. */
export function chooseLook(turn: Turn, sensor: Sensor, grid: SearchGrid | undefined): LookChoice {
  const { mission, radar, beam } = turn;
  const midDwell = beam.dwell.id !== undefined && beam.dwell.ticks < mission.dwell.minTicks;
  if (grid && !midDwell && beam.searchOwed + grid.settings.minShare > 1 - 1e-9) {
    const search = chooseBearing(turn, sensor, undefined, grid);
    if (search !== NO_LOOK) return search;
  }
  demand.assess(turn);
  const pressed = demand.anyDue;
  const claims = pressed ? demand.due : demand.worth;
  if (radar.beamWidthDeg === undefined) return { ...chooseTrack(turn, claims), pressed };
  return { ...chooseBearing(turn, sensor, claims, pressed ? undefined : grid), pressed };
}
