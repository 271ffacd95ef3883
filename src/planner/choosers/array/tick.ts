import { wrap } from '../../../math/angles.js';
import { Face } from '../../../model/array.js';
import { TRACK_SIZE } from '../../../model/track.js';
import { measuredHealth } from '../../beliefs/health.js';
import { worthsOn, type Demand } from '../../claims/demand.js';
import { minShare } from '../../claims/min-share.js';
import { halfBeam } from '../../coverage.js';
import type { Situation } from '../../situation.js';
import type { LookChoice } from '../choice.js';
import { Allocation, type Spot } from './allocation.js';
import { footprintOf } from './footprints.js';
import { patchesFor, searchProspects } from './patches.js';
import { ticksToNextLook } from './promises.js';
import type { Prospect } from './prospect.js';
import { setWorth, trackProspect } from './tracks.js';
import { FITTED_NOISES, PD } from './tuning.js';

/** With every worth switched off, as a benchmark may have it. */
const NO_DEMAND: Demand = { isPromise: false, why: () => 'none' };

function gatherProspects(situation: Situation, face: Face, demand: Demand): Prospect[] {
  const { tracks, sensor, radar, beam } = situation;
  const noisy = demand.bids && worthsOn({ ...situation, noise: FITTED_NOISES[1] })!.bids!;
  const prospects: Prospect[] = [];
  for (let row = 0; row < tracks.count; row++) {
    const prospect = trackProspect(situation, face, row);
    if (!prospect) continue;
    if (noisy) setWorth(prospect, radar, demand.bids![row], noisy[row]);
    prospects.push(prospect);
  }
  const { grid } = demand;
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

/** So many `seconds` of an array's coming tick: what the claims bid for them, and the looks that are booked. */
export class ArrayTick {
  readonly situation: Situation;
  readonly face: Face;
  readonly allocation: Allocation;
  private readonly demand: Demand;

  constructor(
    given: Situation,
    private readonly seconds: number,
  ) {
    const { radar, beam } = given;
    const face = (this.face = new Face(radar, beam.coverage.platform, beam.array));
    this.situation = { ...given, noise: FITTED_NOISES[0], ticksToLook: (row) => ticksToNextLook(given, face, row) };
    this.demand = worthsOn(this.situation) ?? NO_DEMAND;
    this.allocation = new Allocation(radar, face, seconds, gatherProspects(this.situation, face, this.demand));
  }

  /** The booked looks in order of time, if they are `wanted` for a prospect on which they are the strongest. */
  choices(wanted: (spot: Spot, at: number) => boolean): LookChoice[] {
    const { allocation } = this;
    const places = new Map<Spot, number[]>();
    allocation.looks.forEach((spot, at) => {
      if (!spot || allocation.pdOf(at) < PD.noticed) return;
      if (!places.get(spot)?.push(at)) places.set(spot, [at]);
    });
    const spots = allocation.timetable.layOut((spot) => places.get(spot)?.some((at) => wanted(spot, at)) ?? false);
    return spots.map((spot) => this.choiceAt(spot, places.get(spot)!));
  }

  /** The prospects at `places` are those on which this is the strongest look. */
  private choiceAt(spot: Spot, places: number[]): LookChoice {
    const { situation, face, allocation, demand } = this;
    const { radar, beam, tilt } = situation;
    const { prospects, worths } = allocation;
    const tracked = places.filter((at) => prospects[at].row !== undefined);
    const searched = places.filter((at) => prospects[at].patch);
    const sum = (some: number[]): number => some.reduce((total, at) => total + worths[at], 0);
    const best = (some: number[]): Prospect => prospects[some.reduce((a, b) => (worths[b] > worths[a] ? b : a))];
    const isKept = tracked.some((at) => prospects[at].row === spot.row);
    const searches =
      !isKept && searched.length > 0 && (spot.promise === minShare.name || sum(searched) >= sum(tracked));
    const main = searches ? undefined : isKept ? spot.row : best(tracked).row;
    const isAside = main !== undefined && Math.abs(wrap(spot.azimuth - beam.coverage.azimuth[main])) > halfBeam(radar);
    const isLost = isAside && beam.coverage.detectabilities[main]?.cells;

    const bearing = spot.azimuth - (main === undefined ? 0 : driftAfter(situation, main, spot.start));
    const window = face.windowFor(bearing);
    const { id: mode, seconds } = radar.array!.lengths[spot.length];
    const cells = searches ? best(searched).patch!.cells : undefined;
    return {
      purpose: searches ? 'search' : isLost ? 'reacquire' : 'track',
      why: isKept || (searches && spot.promise === minShare.name) ? spot.promise! : demand.why(main),
      bearing: window && window.opens <= spot.start && spot.start <= window.closes ? bearing : spot.azimuth,
      sees: true,
      tilt: tilt && { bearing: spot.elevation, sees: true },
      lit: tracked.map((at) => footprintOf(situation, face, allocation, at, prospects[at].row === main)),
      main,
      cell: cells?.[cells.length >> 1],
      worth: sum(places),
      bids: demand.bids,
      array: {
        timing: { startSeconds: spot.start, seconds, ...(mode !== undefined && { mode }) },
        part: spot.takes / this.seconds,
        promisedPart: spot.promised / this.seconds,
        patches: searched.map((at) => ({ cells: prospects[at].patch!.cells, pd: allocation.pdOf(at) })),
      },
    };
  }
}
