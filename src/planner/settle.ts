import { wrap } from '../math/angles.js';
import { hasMask } from '../model/mask.js';
import type { Mission, Sensor } from '../model/mission.js';
import { zeroOf } from '../model/mount.js';
import type { Beam } from './beam.js';
import type { Exposure } from './beliefs/exposure.js';
import { measuredHealth } from './beliefs/health.js';
import { clearanceOf } from './beliefs/map-belief.js';
import type { SearchGrid } from './beliefs/search-grid.js';
import { eachSearched } from './choosers/array/patches.js';
import { NO_LOOK, type LookChoice } from './choosers/choice.js';
import { litBy, type Lit } from './coverage.js';
import type { KnownTracks } from './forecast.js';
import { GOALS, OFFSET, RETRY } from './tuning.js';

const ROUNDING = 1e-12;

/** A radar whose chosen looks have been made, on `tick` and by the moment `now`. */
export interface Made {
  mission: Mission;
  tracks: KnownTracks;
  grid?: SearchGrid;
  sensor: Sensor;
  beam: Beam;
  index: number;
  tick: number;
  now: number;
  /** Whether a look counts as the track's turn. */
  isServed: (lit: Lit, main: number | undefined) => boolean;
}

/** Where a look really lay: where it was chosen to, but for how far the drives are from their order. */
function pointingOf({ sensor, beam }: Made, choice: LookChoice): { bearing: number; elevation?: number } | undefined {
  const { position, tilt, order, coverage } = beam;
  if (choice.array) return { bearing: choice.bearing!, elevation: choice.tilt?.bearing };
  if (choice.purpose === 'idle' || position.looked === undefined || (order.tilt && tilt.looked === undefined))
    return undefined;
  const last = beam.choices.at(-1)!;
  const bearing = position.looked + zeroOf(sensor.radar, coverage.platform) + (choice.bearing! - last.bearing!);
  return { bearing, elevation: order.tilt && tilt.looked! + (choice.tilt!.bearing - last.tilt!.bearing) };
}

/** The tracks in a look as it was made, which is mostly as it was chosen. */
function litOnceMade({ sensor, beam }: Made, choice: LookChoice, bearing: number, elevation?: number): Lit[] {
  const off = Math.abs(wrap(bearing - choice.bearing!)) + Math.abs((elevation ?? 0) - (choice.tilt?.bearing ?? 0));
  return choice.sees && off < ROUNDING
    ? choice.lit
    : litBy(beam.coverage, sensor.radar, bearing, choice.main, elevation);
}

function exposureOf(made: Made, lit: Lit, crowded: boolean): Exposure {
  const { mission, tracks, sensor, beam, index, tick, now } = made;
  const { row, offset, azimuthSigma, half, inBeam, vertical, echo } = lit;
  const track = tracks.evidence[row];
  const clearance = hasMask(mission, sensor.radar) ? clearanceOf(track.shadows[index], beam.map, now) : undefined;
  return {
    track,
    sensor: index,
    share: 1,
    chance: beam.coverage.chance[row] * (vertical?.likely ?? 1) * (clearance?.believed ?? 1) * (echo?.chance ?? 1),
    moving: beam.coverage.moving[row],
    dueAt: tick + (sensor.radar.delayTicks ?? 0),
    settled: false,
    crowded,
    offset,
    azimuthSigma,
    half,
    inBeam,
    vertical,
    clearance,
    echo,
  };
}

/** Ends the waits of the tracks that a radar's looks took in, thins the search cells, and returns what may be answered. */
export function settleLooks(made: Made): Exposure[] {
  const { tracks, grid, sensor, beam, tick } = made;
  const choices = beam.available && beam.order.purpose !== 'idle' ? beam.choices : [NO_LOOK];
  const exposures: Exposure[] = [];
  const bearings: number[] = [];
  const health = measuredHealth(beam.health);
  for (const choice of choices) {
    const pointing = pointingOf(made, choice);
    if (!pointing) continue;
    const { bearing, elevation } = pointing;
    const all = litOnceMade(made, choice, bearing, elevation);
    for (const lit of all) {
      exposures.push(exposureOf(made, lit, lit.row !== choice.main && (all.length > OFFSET.crowd || !!lit.echo)));
      if (made.isServed(lit, choice.main)) tracks.waited[lit.row] = 0;
    }
    bearings.push(bearing);
    if (!choice.array) grid?.thin(sensor, health, bearing, elevation);
    else if (grid) eachSearched(choice.array, grid.viewOf(sensor), health, (cell, pd) => grid.thinCell(cell, pd));
  }
  beam.falseAlarms.looks += bearings.length;
  if (beam.latestBearings.push(bearings) > 1 + (sensor.radar.delayTicks ?? 0)) beam.latestBearings.shift();
  beam.unanswered = beam.unanswered.concat(exposures).filter(({ dueAt }) => dueAt > tick);
  keepAccounts(made, choices);
  return exposures;
}

/** What the promises go by: the dwell under way, the share of the time that they take, and the search that is owed. */
function keepAccounts({ mission, tracks, grid, beam }: Made, choices: LookChoice[]): void {
  const { main } = choices[0];
  const id = main === undefined ? undefined : tracks.ids[main];
  beam.dwell = { id, ticks: id === beam.dwell.id ? beam.dwell.ticks + 1 : 1 };
  const sum = (part: (choice: LookChoice) => number): number => choices.reduce((total, one) => total + part(one), 0);
  const promised = sum(({ isPromised = false, array }) => array?.promisedPart ?? Number(isPromised));
  beam.promisedShare += (promised - beam.promisedShare) / GOALS.unmetTicks;
  const retried = sum(({ why, main, array }) => (why === 'retry' && main !== undefined ? (array?.part ?? 1) : 0));
  beam.failedRetries += retried - Math.max(beam.failedRetries, 0) / RETRY.memoryTicks;
  if (!grid || choices[0].purpose === 'idle') return;
  // Neither a spell of free search nor one with nothing to search carries over for long.
  const { minShare } = grid.settings;
  const owed =
    beam.searchOwed + minShare - sum(({ purpose, array }) => (purpose === 'search' ? (array?.part ?? 1) : 0));
  // An array's one look may be more than it owes for several ticks.
  beam.searchOwed = Math.min(Math.max(owed, choices[0].array ? -1 : 0), mission.dwell.minTicks + 1 / minShare);
}
