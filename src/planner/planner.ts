import { compassDegrees, RADIANS } from '../math/angles.js';
import type { Mission, Sensor } from '../model/mission.js';
import { ALTITUDE, carryForward } from '../model/platform.js';
import type { SensorLook } from '../model/sensor-look.js';
import { sectorOf } from '../model/sensor.js';
import { TRACK_SIZE } from '../model/track.js';
import { IDLE, type Beam } from './beam.js';
import { chooseLook, LIKELY_IN_BEAM, lookAt, NO_LOOK, type LookChoice } from './choose-look.js';
import { heightOf } from './coverage.js';
import type { Wishes } from './demand.js';
import { Drive } from './drive.js';
import { Forecast, type KnownTracks } from './forecast.js';
import { goalOf } from './goals.js';
import { sidestep } from './reacquire.js';
import { SearchGrid } from './search-grid.js';

/** A track that a look took in. */
export interface Sighted {
  row: number;
  sensor: number;
  chance: number;
  /** Whether it was expected in the beam, which ends its wait. */
  expected: boolean;
}

function isExpected(row: number, inBeam: number, main: number | undefined): boolean {
  return row === main || inBeam >= LIKELY_IN_BEAM;
}

function searchesAlike(a: Mission, b: Mission | undefined): boolean {
  const settings = ({ search, sensors, assets, threat }: Mission): string =>
    JSON.stringify([search, sensors, assets, threat]);
  return a === b || (b !== undefined && settings(a) === settings(b));
}

/** Points every sensor of a stream. Each tick goes `survey`, `plan`, and once the looks have been made, `settle`. */
export class Planner {
  /** In the mission's order, as are `looks`. */
  beams: Beam[] = [];
  looks: SensorLook[] = [];
  /** The first sensor's look, once the coming tick is planned. */
  first: LookChoice | undefined;
  grid: SearchGrid | undefined;
  /** By search region: whether an available sensor can see any of it. */
  regionsCovered: boolean[] = [];
  /** Whether every sensor's coming look went to a track that was due. */
  saturated = false;
  private readonly forecast = new Forecast();
  private mission: Mission | undefined;

  constructor(private readonly tracks: KnownTracks) {}

  /** Works out how the tracks and the search cells will stand to each sensor at the coming look. */
  survey(mission: Mission, beams: Beam[]): void {
    const { tracks, forecast } = this;
    this.beams = beams;
    this.first = undefined;
    if (!searchesAlike(mission, this.mission)) this.grid = mission.search && new SearchGrid(mission, this.grid);
    this.mission = mission;
    this.regionsCovered = mission.search?.regions.map(() => false) ?? [];
    forecast.predict(mission, tracks, mission.radar.tickSeconds);
    this.eachSensor((sensor, { available, blindZone, coverage, platform }) => {
      coverage.platform.set(platform);
      carryForward(sensor.platform, coverage.platform, mission.radar.tickSeconds);
      const revise = (at: number, clear: number): number => blindZone.clear(tracks, at / TRACK_SIZE, clear);
      coverage.survey(sensor.radar, forecast, available, sensor.radar.minRadialSpeed ? revise : undefined);
      const regions = available ? this.grid?.survey(sensor, coverage.platform) : undefined;
      regions?.forEach((seen, region) => (this.regionsCovered[region] ||= seen));
    });
    // An answer on its way lessens what a look would add, but not yet the doubt about where to point.
    this.eachSensor(({ radar }, beam) => {
      forecast.awaitAnswers(radar, beam, tracks, 1);
      for (let row = 0; row < tracks.count; row++) {
        if (tracks.misses[row] < 1) continue;
        const pending = forecast.pending[row] / radar.detectionProbability;
        const prompt = mission.search !== undefined || goalOf(mission, tracks, row) !== undefined;
        sidestep(radar, beam.coverage, row, tracks.misses[row], pending, prompt);
      }
    });
  }

  /**
   * Chooses the coming tick's looks one by one, each knowing what those before it will bring. With `commanded`, the
   * first sensor is not free: it goes to that row, or is idle. Returns the first sensor's choice.
   */
  plan(wishes: Wishes | undefined, commanded?: { row: number | undefined }): LookChoice {
    const { tracks, forecast, beams, grid } = this;
    const mission = this.mission!;
    // The sensors that can see least choose first, so that others do not take their only tracks.
    const rank = (index: number): number => (commanded && index === 0 ? -1 : beams[index].coverage.visible);
    this.looks = [];
    this.saturated = true;
    grid?.release();
    for (const index of [...beams.keys()].sort((a, b) => rank(a) - rank(b))) {
      const [sensor, beam] = [mission.sensors[index], beams[index]];
      const { radar } = sensor;
      const drive = new Drive(radar, sectorOf(radar, beam.coverage.platform), beam.bearing);
      let choice = NO_LOOK;
      if (commanded && index === 0) {
        if (beam.available && commanded.row !== undefined) choice = lookAt({ radar, beam, drive }, commanded.row);
      } else if (beam.available && wishes) {
        choice = chooseLook({ ...wishes, mission, tracks, forecast, radar, beam, drive }, sensor, grid);
      }
      beam.order = { purpose: choice.purpose, bearing: choice.bearing, main: choice.main };
      this.looks[index] = this.describe(beam, choice);
      this.saturated &&= !!choice.pressed || !beam.available;
      if (index === 0) this.first = { ...choice, claims: choice.claims?.slice(0, tracks.count) };
      if (beams.length > 1) this.anticipate(sensor, beam, choice);
    }
    return this.first!;
  }

  /**
   * The ordered looks have been made, each along its beam's `bearing`, and `seconds` have passed. Call this before any
   * track joins or leaves.
   */
  settle(seconds: number): Sighted[] {
    const { tracks, grid } = this;
    const sighted: Sighted[] = [];
    if (!this.first) return sighted;
    grid?.grow(seconds);
    this.eachSensor((sensor, beam, index) => {
      const { purpose, main } = beam.available && beam.bearing !== undefined ? beam.order : IDLE;
      const lit = purpose === 'idle' ? [] : beam.coverage.litBy(sensor.radar, beam.bearing!, main);
      beam.blindZone.advance(seconds);
      for (const { row, chance, inBeam } of lit) {
        const expected = isExpected(row, inBeam, main);
        sighted.push({ row, sensor: index, chance, expected });
        if (expected && sensor.radar.minRadialSpeed) beam.blindZone.note(tracks, row, beam.coverage.clear[row], chance);
      }
      const { delayTicks = 0 } = sensor.radar;
      if (delayTicks > 0) beam.unanswered.push(lit.map(({ row, chance }) => [tracks.ids[row], chance]));
      beam.unanswered.splice(0, beam.unanswered.length - delayTicks);

      const id = main === undefined ? undefined : tracks.ids[main];
      beam.dwell = { id, ticks: id === beam.dwell.id ? beam.dwell.ticks + 1 : 1 };
      if (!grid || purpose === 'idle') return;
      grid.thin(sensor, beam.bearing!);
      // Neither a spell of free search nor one with nothing to search carries over for long.
      const owed = beam.searchOwed + grid.settings.minShare - Number(purpose === 'search');
      beam.searchOwed = Math.min(Math.max(owed, 0), this.mission!.dwell.minTicks + 1 / grid.settings.minShare);
    });
    return sighted;
  }

  /** Nothing is planned until the next `survey`. */
  suspend(): void {
    this.first = undefined;
    for (const beam of this.beams) beam.order = IDLE;
  }

  /** Whether a sensor, or else any, could detect the track with the coming look. */
  canSee(row: number, sensor?: number): boolean {
    if (sensor !== undefined) return this.beams[sensor].coverage.chance[row] > 0;
    return this.beams.some(({ coverage }) => coverage.chance[row] > 0);
  }

  /** The tracks as they stand now, if the looks not yet answered bring what they should. */
  expected(): Float64Array {
    const { tracks } = this;
    if (this.beams.every(({ unanswered }) => unanswered.length === 0)) return tracks.data;
    const forecast = new Forecast();
    forecast.predict(this.mission!, tracks, 0);
    this.eachSensor(({ radar }, beam) => forecast.awaitAnswers(radar, beam, tracks, 0));
    return forecast.data;
  }

  private anticipate(sensor: Sensor, { coverage }: Beam, { lit, bearing, main }: LookChoice): void {
    for (const { row, chance, inBeam } of lit) {
      this.forecast.credit(row, sensor.radar, coverage.platform, chance);
      if (isExpected(row, inBeam, main)) this.forecast.taken[row] = 1;
    }
    if (bearing !== undefined) this.grid?.claim(sensor, bearing);
  }

  private describe({ id, coverage }: Beam, { purpose, bearing, main, cell, lit }: LookChoice): SensorLook {
    const { tracks, forecast, grid } = this;
    const others = purpose === 'slew' ? [] : lit.filter(({ row, inBeam }) => row !== main && inBeam >= LIKELY_IN_BEAM);
    const rows = (main === undefined ? [] : [main]).concat(others.map(({ row }) => row));
    const look: SensorLook = {
      sensor: id,
      purpose,
      bearingDeg: bearing === undefined ? null : compassDegrees(bearing),
      range: null,
      elevationDeg: null,
      point: null,
      targets: rows.map((row) => tracks.ids[row]),
    };
    if (main !== undefined) look.point = [forecast.data[main * TRACK_SIZE], forecast.data[main * TRACK_SIZE + 2]];
    else if (cell !== undefined) look.point = [grid!.x[cell], grid!.y[cell]];
    else return look;

    const { platform } = coverage;
    const ground = Math.hypot(look.point[0] - platform[0], look.point[1] - platform[2]);
    const rise = (main === undefined ? 0 : heightOf(tracks, main)) - platform[ALTITUDE];
    look.range = Math.hypot(ground, rise);
    look.elevationDeg = Math.atan2(rise, ground) / RADIANS;
    return look;
  }

  private eachSensor(visit: (sensor: Sensor, beam: Beam, index: number) => void): void {
    this.mission?.sensors.forEach((sensor, index) => visit(sensor, this.beams[index], index));
  }
}
