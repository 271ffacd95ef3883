import { wrap } from '../../../math/angles.js';
import { Face } from '../../../model/array.js';
import { TRACK_SIZE } from '../../../model/track.js';
import { measuredHealth } from '../../beliefs/health.js';
import { worthsOn, type Demand } from '../../claims/demand.js';
import { minShare } from '../../claims/min-share.js';
import { halfBeam } from '../../coverage.js';
import type { Chooser, Situation } from '../../situation.js';
import { NO_LOOK, type LookChoice } from '../choice.js';
import { Allocation, type Spot } from './allocation.js';
import { footprintOf } from './footprints.js';
import { patchesFor, searchProspects } from './patches.js';
import { keepPromises, ticksToNextLook } from './promises.js';
import type { Prospect } from './prospect.js';
import { setWorth, trackProspect } from './tracks.js';
import { FITTED_NOISES, PD } from './tuning.js';

function gatherProspects(situation: Situation, face: Face, demand: Demand | undefined): Prospect[] {
  const { tracks, sensor, radar, beam } = situation;
  const noisy = demand?.bids && worthsOn({ ...situation, noise: FITTED_NOISES[1] })!.bids!;
  const prospects: Prospect[] = [];
  for (let row = 0; row < tracks.count; row++) {
    const prospect = trackProspect(situation, face, row);
    if (!prospect) continue;
    if (noisy) setWorth(prospect, radar, demand.bids![row], noisy[row]);
    prospects.push(prospect);
  }
  const grid = demand?.grid;
  if (!grid) return prospects;
  const view = grid.viewOf(sensor);
  beam.array.patches = patchesFor(beam.array.patches, grid, view, radar);
  return prospects.concat(searchProspects(beam.array.patches, grid, view, radar, face, measuredHealth(beam.health)));
}

/** Tracks are forecast for the end of the tick. This is how far a track's azimuth has yet to go, so many seconds into it. */
function driftAfter({ forecast: { data }, radar, beam }: Situation, row: number, seconds: number): number {
  const [at, { platform }] = [row * TRACK_SIZE, beam.coverage];
  const [east, north] = [data[at] - platform[0], data[at + 2] - platform[2]];
  const early = radar.tickSeconds - seconds;
  const then = Math.atan2(east - early * (data[at + 1] - platform[1]), north - early * (data[at + 3] - platform[3]));
  return wrap(Math.atan2(east, north) - then);
}

/** The prospects at `places` are those on which this is the strongest look. */
function choiceAt(
  situation: Situation,
  face: Face,
  allocation: Allocation,
  spot: Spot,
  places: number[],
  demand?: Demand,
): LookChoice {
  const { radar, beam, tilt } = situation;
  const { prospects, worths } = allocation;
  const tracked = places.filter((at) => prospects[at].row !== undefined);
  const searched = places.filter((at) => prospects[at].patch);
  const sum = (some: number[]): number => some.reduce((total, at) => total + worths[at], 0);
  const best = (some: number[]): Prospect => prospects[some.reduce((a, b) => (worths[b] > worths[a] ? b : a))];
  const isKept = tracked.some((at) => prospects[at].row === spot.row);
  const searches = !isKept && searched.length > 0 && (spot.promise === minShare.name || sum(searched) >= sum(tracked));
  const main = searches ? undefined : isKept ? spot.row : best(tracked).row;
  const isAside = main !== undefined && Math.abs(wrap(spot.azimuth - beam.coverage.azimuth[main])) > halfBeam(radar);
  const isLost = isAside && beam.coverage.detectabilities[main]?.cells;

  const bearing = spot.azimuth - (main === undefined ? 0 : driftAfter(situation, main, spot.start));
  const window = face.windowFor(bearing);
  const { id: mode, seconds } = radar.array!.lengths[spot.length];
  const cells = searches ? best(searched).patch!.cells : undefined;
  return {
    purpose: searches ? 'search' : isLost ? 'reacquire' : 'track',
    why: isKept || (searches && spot.promise === minShare.name) ? spot.promise! : demand!.why(main),
    bearing: window && window.opens <= spot.start && spot.start <= window.closes ? bearing : spot.azimuth,
    sees: true,
    tilt: tilt && { bearing: spot.elevation, sees: true },
    lit: tracked.map((at) => footprintOf(situation, face, allocation, at, prospects[at].row === main)),
    main,
    cell: cells?.[cells.length >> 1],
    worth: sum(places),
    bids: demand?.bids,
    array: {
      timing: { startSeconds: spot.start, seconds, ...(mode !== undefined && { mode }) },
      part: spot.takes / secondsOf(situation),
      promisedPart: spot.promised / secondsOf(situation),
      patches: searched.map((at) => ({ cells: prospects[at].patch!.cells, pd: allocation.pdOf(at) })),
    },
  };
}

/** The seconds of the coming tick that are ours. */
function secondsOf({ radar, beam }: Situation): number {
  return (beam.array.share ?? radar.array!.share) * radar.tickSeconds;
}

/** An array's looks: the search that is owed, then the tracks that are due, and then what is worth most for its time. */
export const chooseForArray: Chooser = (given) => {
  const { radar, beam, grid } = given;
  const face = new Face(radar, beam.coverage.platform, beam.array);
  const ticksToLook = (row: number): number => ticksToNextLook(given, face, row);
  const situation = { ...given, noise: FITTED_NOISES[0], ticksToLook };
  const demand = worthsOn(situation);
  const seconds = secondsOf(situation);
  const allocation = new Allocation(radar, face, seconds, gatherProspects(situation, face, demand));
  const owed = grid?.settings.minShare ? (beam.searchOwed + grid.settings.minShare) * seconds : 0;
  if (owed > 0) allocation.fill({ name: minShare.name, seconds: owed });
  keepPromises(situation, allocation, seconds);
  allocation.fill();

  // A look whose every prospect has since had a stronger one is left out.
  const places = new Map<Spot, number[]>();
  allocation.looks.forEach((spot, at) => {
    if (!spot || allocation.pdOf(at) < PD.noticed) return;
    if (!places.get(spot)?.push(at)) places.set(spot, [at]);
  });
  const serves = (spot: Spot) => (at: number) =>
    allocation.worths[at] > 0 || (spot.row !== undefined && allocation.prospects[at].row === spot.row);
  const spots = allocation.timetable.layOut((spot) => places.get(spot)?.some(serves(spot)) ?? false);
  if (spots.length === 0) return [NO_LOOK];
  return spots.map((spot) => choiceAt(situation, face, allocation, spot, places.get(spot)!, demand));
};
