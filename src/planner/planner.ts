import { Drive, hasFewSteps } from '../drive/drive.js';
import { tiltDrive } from '../drive/tilt.js';
import { wrap } from '../math/angles.js';
import { hasMask } from '../model/mask.js';
import type { Mission, Sensor } from '../model/mission.js';
import { zeroOf } from '../model/mount.js';
import { carryForward } from '../model/platform.js';
import type { SensorLook } from '../model/sensor-look.js';
import { isCamera } from '../model/view.js';
import { IDLE, isStalled, type Beam } from './beam.js';
import type { Cameras } from './cameras.js';
import { chooseLook, LIKELY_IN_BEAM, lookAt, NO_LOOK, type LookChoice } from './choose-look.js';
import { litBy, noteSight, surveyTracks, type Lit } from './coverage.js';
import type { Objective } from './demand.js';
import { describeLook } from './describe.js';
import type { Evidence } from './evidence.js';
import type { Exposure } from './exposure.js';
import { Forecast, type KnownTracks } from './forecast.js';
import { meanHealth, measuredHealth } from './health.js';
import { clearanceOf } from './height/map-belief.js';
import { castShadows, closeGaps } from './height/shadows.js';
import { isSuspect } from './hit-rate.js';
import { SearchGrid } from './search-grid.js';
import { DOUBT, HANDOVER, OFFSET } from './tuning.js';

const ROUNDING = 1e-12;

function searchesAlike(a: Mission, b: Mission | undefined): boolean {
  const settings = ({ search, sensors, assets, threat, origin }: Mission): string =>
    JSON.stringify([search, sensors, assets, threat, origin]);
  return a === b || (b !== undefined && a.terrain === b.terrain && settings(a) === settings(b));
}

/** Points every sensor of a stream. Each tick goes `survey`, `plan`, and once the looks have been made, `settle`. */
export class Planner {
  /** In the mission's order, as are `looks`. */
  beams: Beam[] = [];
  looks: SensorLook[] = [];
  /** The first sensor's look, once the coming tick is planned. */
  first: LookChoice | undefined;
  /** By search region: whether an available sensor can see any of it. */
  regionsCovered: boolean[] = [];
  private readonly searchGrid = new SearchGrid();
  readonly forecast: Forecast;
  private mission: Mission | undefined;
  private choices: LookChoice[] = [];

  constructor(
    private readonly tracks: KnownTracks,
    private readonly evidence: Evidence,
    private readonly cameras?: Cameras,
  ) {
    this.forecast = new Forecast(tracks);
  }

  get grid(): SearchGrid | undefined {
    return this.mission?.search && this.searchGrid;
  }

  /** Works out how the tracks and the search cells will stand to each sensor at the coming look. */
  survey(mission: Mission, beams: Beam[]): void {
    const { tracks, forecast, evidence } = this;
    evidence.readChanged(tracks.evidence, beams !== this.beams, (index, row, sight) =>
      noteSight(beams[index].coverage, mission.sensors[index].radar, row, sight),
    );
    this.beams = beams;
    this.first = undefined;
    if (mission.search && !searchesAlike(mission, this.mission)) this.searchGrid.adopt(mission);
    this.mission = mission;
    this.regionsCovered = mission.search?.regions.map(() => false) ?? [];
    forecast.predict(mission, mission.radar.tickSeconds);
    const [tick, now] = [evidence.tick, evidence.now + mission.radar.tickSeconds];
    this.eachSensor((sensor, beam, index) => {
      const { available, health, coverage, platform } = beam;
      coverage.platform.set(platform);
      carryForward(sensor.platform, coverage.platform, mission.radar.tickSeconds);
      // A camera has a coverage, but no chance of a detection.
      const detects = isCamera(sensor) ? 0 : meanHealth(health);
      surveyTracks(coverage, sensor.radar, forecast, available ? detects : undefined, mission.origin);
      if (available && hasMask(mission, sensor.radar))
        castShadows({ mission, tracks, forecast, sensor, beam, index, tick, now });
      else coverage.gap.length = coverage.shadowed.length = 0;
      const regions =
        available && !isCamera(sensor) ? this.grid?.survey(mission, sensor, coverage.platform) : undefined;
      regions?.forEach((seen, region) => (this.regionsCovered[region] ||= seen));
    });
    closeGaps(beams);
    // An answer on its way lessens what a look would add, but not yet the doubt about where to point.
    this.eachSensor(({ radar }, { platform, coverage }, index) => {
      const looks = evidence.open.filter(({ sensor, settled }) => sensor === index && !settled);
      forecast.awaitAnswers(radar, platform, looks, evidence.tick + 1, coverage.odds);
    });
  }

  /**
   * Chooses the coming tick's looks one by one, each knowing what those before it will bring. With `commanded`, the
   * first sensor is not free: it goes to that row, or is idle. Returns the first sensor's choice.
   */
  plan(wanted: Objective | undefined, commanded?: { row: number | undefined }): LookChoice {
    const { tracks, forecast, beams, grid } = this;
    const mission = this.mission!;
    // The sensors that can see least choose first, so that others do not take their only tracks. Suspects go last.
    const ranks = beams.map(({ hitRate, coverage }) => (isSuspect(hitRate) ? tracks.count + 1 : coverage.visible));
    if (commanded) ranks[0] = -1;
    this.looks = [];
    grid?.release();
    const viewing = wanted && this.cameras?.plan(mission, beams, forecast, wanted);
    const objective = viewing?.objective ?? wanted;
    viewing?.pointed.forEach(({ order, look }, index) => {
      [beams[index].order, this.looks[index]] = [order, look];
      if (index === 0) this.first = { ...NO_LOOK, ...order };
    });
    const turns = [...beams.keys()].filter((index) => !viewing?.pointed.has(index)).sort((a, b) => ranks[a] - ranks[b]);
    // Steps leave a drive few choices, so it chooses again once it knows those of all the others.
    const again = turns.filter((index) => beams.length > 1 && hasFewSteps(mission.sensors[index].radar));
    const credited = [forecast.data, forecast.heights, forecast.pending];
    const before = again.length > 0 ? credited.map((column) => column.slice()) : [];
    const choices: LookChoice[] = (this.choices = []);
    for (const index of [...turns, ...again]) {
      if (choices[index]) {
        credited.forEach((column, n) => column.set(before[n]));
        forecast.taken.fill(0);
        grid?.release();
        for (const other of turns) if (other !== index) this.anticipate(other, choices[other]);
      }
      const [sensor, beam] = [mission.sensors[index], beams[index]];
      const { radar } = sensor;
      const drive = new Drive(radar, beam.coverage.platform, beam.position);
      const tilt = tiltDrive(radar, beam.tilt);
      const setting = { mission, tracks, forecast, radar, beam, index, drive, tilt };
      let choice = NO_LOOK;
      if (commanded && index === 0) {
        if (beam.available && commanded.row !== undefined) choice = lookAt(setting, commanded.row);
      } else if (beam.available && objective) {
        const serves = (row: number): boolean => this.serves(beam, row);
        choice = chooseLook({ ...objective, ...setting, serves }, sensor, grid);
      }
      const { purpose, bearing, level, main } = choice;
      beam.order = { purpose, move: drive.moveTo(bearing), tilt: tilt?.moveTo(level?.bearing), main };
      this.looks[index] = describeLook(setting, choice, grid);
      if (index === 0) this.first = { ...choice, claims: choice.claims?.slice(0, tracks.count) };
      choices[index] = { ...choice, claims: undefined };
      if (beams.length > 1) this.anticipate(index, choice);
    }
    return this.first!;
  }

  /**
   * The ordered looks have been made, each where its beam's `position` says, and `seconds` have passed. Call this before any
   * track joins or leaves.
   */
  settle(seconds: number): Exposure[] {
    const { tracks, grid } = this;
    const tick = this.evidence.tick + 1;
    const exposures: Exposure[] = [];
    grid?.grow(seconds);
    this.eachSensor((sensor, beam, index) => {
      if (isCamera(sensor)) return;
      const { coverage } = beam;
      const { purpose, main } = beam.available ? beam.order : IDLE;
      const { looked } = beam.position;
      const level = beam.order.tilt && beam.tilt.looked;
      const isBlind = purpose === 'idle' || looked === undefined || (beam.order.tilt && level === undefined);
      const bearing = isBlind ? undefined : looked + zeroOf(sensor.radar, coverage.platform);
      const isMapped = hasMask(this.mission!, sensor.radar);
      const dueAt = tick + (sensor.radar.delayTicks ?? 0);
      const all = bearing === undefined ? [] : this.litOnceMade(index, bearing, level);
      for (const lit of all) {
        const { row, offset, spread, half, inBeam, rise } = lit;
        const track = tracks.evidence[row];
        const clearance = isMapped
          ? clearanceOf(track.shadows[index], beam.map, this.evidence.now + seconds)
          : undefined;
        const chance = coverage.chance[row] * (rise?.likely ?? 1) * (clearance?.believed ?? 1);
        const crowded = row !== main && all.length > OFFSET.crowd;
        const look = {
          track,
          sensor: index,
          share: 1,
          chance,
          moving: coverage.moving[row],
          dueAt,
          settled: false,
          crowded,
          offset,
          spread,
          half,
          inBeam,
          rise,
          clearance,
        };
        exposures.push(look);
        beam.unanswered.push(look);
        if (this.isServed(beam, lit, main)) tracks.waited[row] = 0;
      }
      beam.unanswered = beam.unanswered.filter((look) => look.dueAt > tick);

      const id = main === undefined ? undefined : tracks.ids[main];
      beam.dwell = { id, ticks: id === beam.dwell.id ? beam.dwell.ticks + 1 : 1 };
      const retried = main !== undefined && !!coverage.sights[main]?.doubted;
      beam.retries = Math.max(beam.retries - Number(retried), 0) + (beam.retries < DOUBT.saved ? DOUBT.share : 0);
      if (!grid || purpose === 'idle') return;
      if (bearing !== undefined) grid.thin(sensor, measuredHealth(beam.health), bearing, level);
      if (purpose === 'search' && bearing !== undefined && level !== undefined)
        beam.swept = { bearing, elevation: level };
      // Neither a spell of free search nor one with nothing to search carries over for long.
      const owed = beam.searchOwed + grid.settings.minShare - Number(purpose === 'search');
      beam.searchOwed = Math.min(Math.max(owed, 0), this.mission!.dwell.minTicks + 1 / grid.settings.minShare);
    });
    return exposures;
  }

  /** Nothing is planned until the next `survey`. */
  suspend(): void {
    this.first = undefined;
    for (const beam of this.beams) beam.order = IDLE;
  }

  /** Whether a sensor, or else any, could detect the track with the coming look. */
  canSee(row: number, sensor?: number): boolean {
    if (sensor !== undefined) return !this.beams[sensor].coverage.obstacles[row];
    return this.beams.some(({ coverage }) => !coverage.obstacles[row]);
  }

  /** The tracks as they stand now, if the looks not yet answered bring what they should. */
  expected(): Float64Array {
    const { tracks } = this;
    if (this.beams.every(({ unanswered }) => unanswered.length === 0)) return tracks.data;
    const forecast = new Forecast(tracks);
    forecast.predict(this.mission!, 0);
    this.eachSensor(({ radar }, { platform, unanswered }) => {
      forecast.awaitAnswers(radar, platform, unanswered, this.evidence.tick);
    });
    return forecast.data;
  }

  /** The tracks in a look as it was made, which is mostly as it was chosen. */
  private litOnceMade(index: number, bearing: number, level: number | undefined): Lit[] {
    const [choice, { coverage, order }] = [this.choices[index], this.beams[index]];
    const off = Math.abs(wrap(bearing - choice.bearing!)) + Math.abs((level ?? 0) - (choice.level?.bearing ?? 0));
    if (choice.sees && off < ROUNDING) return choice.lit;
    return litBy(coverage, this.mission!.sensors[index].radar, bearing, order.main, level);
  }

  /** Whether the sensor sees the track, and no other sees it far better. */
  private serves({ coverage: { odds } }: Beam, row: number): boolean {
    const isRival = (rival: Beam): boolean => !isStalled(rival) && odds[row] < HANDOVER.odds * rival.coverage.odds[row];
    return odds[row] > 0 && !this.beams.some(isRival);
  }

  private isServed(beam: Beam, { row, likely }: Lit, main: number | undefined): boolean {
    return (row === main || likely >= LIKELY_IN_BEAM) && this.serves(beam, row);
  }

  private anticipate(index: number, { lit, bearing, level, main, sees }: LookChoice): void {
    const [sensor, beam] = [this.mission!.sensors[index], this.beams[index]];
    if (isStalled(beam)) return;
    for (const one of lit) {
      this.forecast.credit(one.row, sensor.radar, beam.coverage.platform, one.chance);
      if (this.isServed(beam, one, main)) this.forecast.taken[one.row] = 1;
    }
    if (sees) this.grid?.claim(sensor, measuredHealth(beam.health), bearing!, level?.bearing);
  }

  private eachSensor(visit: (sensor: Sensor, beam: Beam, index: number) => void): void {
    this.mission?.sensors.forEach((sensor, index) => visit(sensor, this.beams[index], index));
  }
}
