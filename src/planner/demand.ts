import { RADIANS } from '../math/angles.js';
import { Look } from '../model/measurement.js';
import type { Mission, RadarSettings } from '../model/mission.js';
import { COVARIANCE, TRACK_SIZE } from '../model/track.js';
import type { Beam } from './beam.js';
import { heightOf } from './coverage.js';
import type { Drive } from './drive.js';
import type { Forecast, KnownTracks } from './forecast.js';
import { goalOf, pressure } from './goals.js';
import { lookWorth } from './look-worth.js';

/** What the strategy wants of the planner. */
export interface Wishes {
  /** Each row's threat, or 0 for a track that is to be left alone. */
  weights: Float64Array;
  maxRevisitSeconds?: number;
}

/** A sensor about to choose its look. */
export interface Turn extends Wishes {
  mission: Mission;
  tracks: KnownTracks;
  forecast: Forecast;
  radar: RadarSettings;
  beam: Beam;
  drive: Drive;
}

/** Silence this many times as long as a detection should take is still put down to chance. */
const PATIENCE = 2;

/** With less chance than this of being clear of the blind zone, a track is left alone, however large its error. */
const LONG_SHOT = 0.001;

const look = new Look();

/** Each track's claim on one sensor's coming look, by row, if the beam takes it in. */
export class Demand {
  /** In m² s of threat-weighted error. A track with a goal has none, since inside its goal it needs no look. */
  worth = new Float64Array(0);
  /** Of the tracks that are due, which go before all worth. Zero for the others. */
  due = new Float64Array(0);
  anyDue = false;

  assess(turn: Turn): void {
    const { mission, tracks, forecast, radar, beam, drive, weights } = turn;
    const { coverage } = beam;
    if (this.worth.length < tracks.count) [this.worth, this.due] = [0, 1].map(() => new Float64Array(2 * tracks.count));
    this.anyDue = false;
    for (let row = 0; row < tracks.count; row++) {
      this.worth[row] = this.due[row] = 0;
      const doubt = 1 + Math.max(tracks.misses[row] - PATIENCE / radar.detectionProbability, 0);
      const weight = (weights[row] * coverage.chance[row]) / (doubt * doubt);
      if (weight === 0 || coverage.clear[row] < LONG_SHOT) continue;
      look.aim(forecast.data, row * TRACK_SIZE, coverage.platform, 0, heightOf(forecast, row));
      look.setShare(radar, 1);
      const hasGoal = goalOf(mission, tracks, row) !== undefined;
      if (hasGoal) {
        const travelTicks = drive.ticksTo(coverage.azimuth[row]) - 1;
        this.due[row] = weight * pressure(mission, tracks, row, forecast, radar, look, travelTicks);
      } else {
        this.worth[row] = weight * lookWorth(forecast.data, row * TRACK_SIZE + COVARIANCE, look);
      }
      // Where tracks wait for their turn behind search or a goal, a new one gets its second look at once.
      const isNew = tracks.unconfirmed[row] > 0 && tracks.misses[row] + 4 * forecast.pending[row] < PATIENCE;
      if (isNew && (hasGoal || mission.search)) this.due[row] = Math.max(this.due[row], weight);
      this.anyDue ||= this.due[row] > 0;
    }
    if (turn.maxRevisitSeconds !== undefined || tracks.scheduling) this.keepDeadlines(turn);
    this.holdDwell(turn);
  }

  /**
   * Takes the tracks in the order of their deadlines, a dwell for each new bearing. If that leaves one no time to spare,
   * the nearest deadline goes before everything else.
   */
  private keepDeadlines({ mission, tracks, forecast, radar, beam, drive, weights, maxRevisitSeconds }: Turn): void {
    const { azimuth, chance } = beam.coverage;
    const bounded: { row: number; ticks: number }[] = [];
    for (let row = 0; row < tracks.count; row++) {
      const bound = tracks.scheduling?.[row]?.maxRevisitSeconds ?? maxRevisitSeconds;
      if (bound === undefined || weights[row] === 0 || chance[row] === 0 || forecast.taken[row]) continue;
      bounded.push({ row, ticks: Math.floor((bound - tracks.waited[row]) / radar.tickSeconds + 1e-3) });
    }
    bounded.sort((a, b) => a.ticks - b.ticks);

    const quarterBeam = ((radar.beamWidthDeg ?? 0) * RADIANS) / 4;
    const bearings = new Set<number>();
    let needed = 0;
    let last: number | undefined;
    const pressed = bounded.some(({ row, ticks }) => {
      const bearing = quarterBeam > 0 ? Math.round((azimuth[row] - azimuth[bounded[0].row]) / quarterBeam) : row;
      if (bearings.has(bearing)) return false;
      bearings.add(bearing);
      // A tick spent elsewhere may also take the beam a tick further away.
      needed +=
        last === undefined
          ? drive.ticksTo(azimuth[row]) + Number(drive.isSlow)
          : drive.ticksBetween(last, azimuth[row]);
      last = azimuth[row];
      const spare = ticks - needed;
      needed += mission.dwell.minTicks - 1;
      return spare < mission.dwell.minTicks;
    });
    if (pressed) this.insistOn(bounded[0].row, tracks.count);
  }

  private holdDwell({ mission, tracks, beam, weights }: Turn): void {
    const { id, ticks } = beam.dwell;
    const row = id === undefined || ticks >= mission.dwell.minTicks ? undefined : tracks.rowOf(id);
    if (row !== undefined && weights[row] > 0 && beam.coverage.chance[row] > 0) this.insistOn(row, tracks.count);
  }

  private insistOn(row: number, count: number): void {
    this.due.fill(0, 0, count);
    this.due[row] = 1;
    this.anyDue = true;
  }
}
