import { Drive, hasFewSteps } from '../drive/drive.js';
import { tiltDrive } from '../drive/tilt.js';
import { hasMask } from '../model/mask.js';
import type { Mission, Sensor } from '../model/mission.js';
import { carryForward } from '../model/platform.js';
import type { SensorLook } from '../model/sensor-look.js';
import { isCamera } from '../model/view.js';
import { IDLE, isBrieflyAway, isStalled, type Beam } from './beam.js';
import type { Evidence } from './beliefs/evidence.js';
import type { Exposure } from './beliefs/exposure.js';
import { meanHealth, measuredHealth } from './beliefs/health.js';
import { isSuspect } from './beliefs/hit-rate.js';
import type { SearchGrid } from './beliefs/search-grid.js';
import type { Cameras } from './cameras.js';
import { chooseForArray } from './choosers/array/chooser.js';
import { eachSearched } from './choosers/array/patches.js';
import { LIKELY_IN_BEAM, NO_LOOK, type LookChoice } from './choosers/choice.js';
import { chooseForTurningBeam, lookAt } from './choosers/turning-beam.js';
import { noteDetectability, surveyTracks, type Lit } from './coverage.js';
import { describeLook } from './describe.js';
import { Forecast, type KnownTracks } from './forecast.js';
import { isOn } from './rules.js';
import { settleLooks } from './settle.js';
import { castShadows } from './shadows.js';
import type { Objective, Setting, Situation } from './situation.js';
import { HANDOVER } from './tuning.js';

/** The first sensor is not free: it goes to this row, or is idle. */
export interface Commanded {
  row: number | undefined;
  why: string;
}

function searchesAlike(a: Mission, b: Mission | undefined): boolean {
  const settings = ({ search, sensors, assets, threat, origin, surfaceAltitude }: Mission): string =>
    JSON.stringify([search, sensors, assets, threat, origin, surfaceAltitude]);
  return a === b || (b !== undefined && a.terrain === b.terrain && settings(a) === settings(b));
}

/** Points every sensor of a stream. Each tick goes `survey`, `plan`, and once the looks have been made, `settle`. */
export class Planner {
  /** In the mission's order. */
  beams: Beam[] = [];
  /** Those of the coming tick, sensor by sensor. */
  looks: SensorLook[] = [];
  /** The first sensor's first look, once the coming tick is planned. */
  first: LookChoice | undefined;
  /** By search region: whether a sensor in use can see any of it. */
  regionsCovered: boolean[] = [];
  readonly forecast: Forecast;
  private mission: Mission | undefined;
  /** What the radars last chose for, and in what order. */
  private round: { objective: Objective; turns: number[] } | undefined;

  constructor(
    private readonly tracks: KnownTracks,
    private readonly evidence: Evidence,
    private readonly cameras?: Cameras,
  ) {
    this.forecast = new Forecast(tracks);
  }

  get grid(): SearchGrid | undefined {
    return this.mission?.search && this.evidence.searchGrid;
  }

  /** Works out how the tracks and the search cells will stand to each sensor at the coming look. */
  survey(mission: Mission, beams: Beam[]): void {
    const { tracks, forecast, evidence } = this;
    evidence.readChanged(tracks.evidence, beams !== this.beams, (index, row, detectability) =>
      noteDetectability(beams[index].coverage, mission.sensors[index].radar, row, detectability),
    );
    this.beams = beams;
    this.first = undefined;
    if (!searchesAlike(mission, this.mission)) evidence.adoptSearch(mission);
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
      else coverage.shadowed.length = 0;
      const searches = (available || isBrieflyAway(beam)) && !isCamera(sensor);
      const regions = searches ? this.grid?.survey(mission, sensor, coverage.platform) : undefined;
      regions?.forEach((seen, region) => (this.regionsCovered[region] ||= seen));
    });
    this.awaitAnswers();
  }

  /** Chooses the coming tick's looks sensor by sensor, each knowing what those before it will bring. Returns `first`. */
  plan(wanted: Objective | undefined, commanded?: Commanded): LookChoice {
    const { forecast, beams, grid } = this;
    const mission = this.mission!;
    grid?.release();
    const viewing = wanted && this.cameras?.plan(mission, beams, forecast, wanted);
    const objective = viewing?.objective ?? wanted;
    viewing?.pointed.forEach(({ order, look }, index) => {
      const choice = { ...NO_LOOK, purpose: order.purpose, why: look.why, main: order.main };
      Object.assign(beams[index], { order, choices: [choice], looks: [look] });
    });
    const turns = this.turns(commanded).filter((index) => !viewing?.pointed.has(index));
    this.round = objective && { objective, turns };
    // Steps leave a drive few choices, so it chooses again once it knows those of all the others.
    const again = turns.filter(
      (index) => beams.length > 1 && hasFewSteps(mission.sensors[index].radar) && isOn('second-pass'),
    );
    const credited = [forecast.data, forecast.heights, forecast.pending];
    const before = again.length > 0 ? credited.map((column) => column.slice()) : [];
    [...turns, ...again].forEach((index, turn) => {
      if (turn >= turns.length) {
        credited.forEach((column, n) => column.set(before[n]));
        forecast.taken.fill(0);
        grid?.release();
        for (const other of turns) if (other !== index) this.anticipate(other);
      }
      this.point(index, objective, index === 0 ? commanded : undefined);
      if (beams.length > 1) this.anticipate(index);
    });
    this.looks = beams.flatMap(({ looks }) => looks);
    return (this.first = beams[0].choices[0]);
  }

  /** Goes through the planned tick again, and visits each radar as it stood when it chose, with those before it credited. */
  review(visit: (situation: Situation) => unknown): void {
    if (!this.round) return;
    this.forecast.predict(this.mission!, this.mission!.radar.tickSeconds);
    this.awaitAnswers();
    this.grid?.release();
    for (const index of this.round.turns) {
      visit({ ...this.round.objective, ...this.settingOf(index) });
      if (this.beams.length > 1) this.anticipate(index);
    }
  }

  /**
   * The ordered looks have been made, each where its beam's `position` says, and `seconds` have passed. Call this before any
   * track joins or leaves.
   */
  settle(seconds: number): Exposure[] {
    const { tracks, grid, evidence } = this;
    const [mission, tick, now] = [this.mission!, evidence.tick + 1, evidence.now + seconds];
    grid?.grow(seconds);
    const exposures: Exposure[] = [];
    this.eachSensor((sensor, beam, index) => {
      if (isCamera(sensor)) return;
      const isServed = (lit: Lit, main: number | undefined): boolean => this.isServed(beam, lit, main);
      for (const look of settleLooks({ mission, tracks, grid, sensor, beam, index, tick, now, isServed }))
        exposures.push(look);
    });
    return exposures;
  }

  /** Whether what is planned was planned for these very sensors. */
  isFor({ sensors }: Mission): boolean {
    return sensors === this.mission?.sensors || JSON.stringify(sensors) === JSON.stringify(this.mission?.sensors);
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

  /** A surveyed radar, as its claims and its chooser see it. */
  settingOf(index: number): Setting {
    const { tracks, forecast, grid } = this;
    const [mission, beam] = [this.mission!, this.beams[index]];
    const sensor = mission.sensors[index];
    const { radar } = sensor;
    const [drive, tilt] = [new Drive(radar, beam.coverage.platform, beam.position), tiltDrive(radar, beam.tilt)];
    const partIn = (row: number): number => this.partIn(beam, row);
    return { mission, tracks, forecast, grid, sensor, radar, beam, index, drive, tilt, partIn };
  }

  /** An answer on its way lessens what a look would add, but not yet the doubt about where to point. */
  private awaitAnswers(): void {
    const { evidence, forecast } = this;
    this.eachSensor(({ radar }, { platform, coverage }, index) => {
      const looks = evidence.open.filter(({ sensor, settled }) => sensor === index && !settled);
      forecast.awaitAnswers(radar, platform, looks, evidence.tick + 1, coverage.pdFactor);
    });
  }

  /** The sensors that can see least choose first, so that others do not take their only tracks. Suspects go last. */
  private turns(commanded: Commanded | undefined): number[] {
    const { beams, tracks } = this;
    const sorts = beams.length > 1 && isOn('fewest-first');
    const ranks = beams.map(({ hitRate, coverage }) =>
      !sorts ? 0 : isSuspect(hitRate) ? tracks.count + 1 : coverage.visible,
    );
    if (commanded) ranks[0] = -1;
    return [...beams.keys()].sort((a, b) => ranks[a] - ranks[b]);
  }

  private point(index: number, objective: Objective | undefined, commanded: Commanded | undefined): void {
    const setting = this.settingOf(index);
    const { radar, beam, drive, tilt } = setting;
    const choose = radar.array ? chooseForArray : chooseForTurningBeam;
    if (!beam.available) beam.choices = [NO_LOOK];
    else if (commanded)
      beam.choices = [commanded.row === undefined ? NO_LOOK : lookAt(setting, commanded.row, commanded.why)];
    else beam.choices = objective ? choose({ ...objective, ...setting }) : [NO_LOOK];
    if (radar.array) {
      // It has no drive to order, and no entry for a look that it does not make.
      beam.order = { purpose: beam.choices[0].purpose };
      beam.looks = beam.choices.filter(({ array }) => array).map((choice) => describeLook(setting, choice));
      return;
    }
    const last = beam.choices.at(-1)!;
    beam.order = {
      purpose: last.purpose,
      move: drive.moveTo(last.bearing),
      tilt: tilt?.moveTo(last.tilt?.bearing),
      main: last.main,
    };
    beam.looks = beam.choices.map((choice) => describeLook(setting, choice));
  }

  private partIn(beam: Beam, row: number): number {
    const own = beam.coverage.pdFactor[row];
    if (!(own > 0)) return 0;
    let sharing = 1;
    for (const other of this.beams) {
      if (other === beam || isStalled(other)) continue;
      const theirs = other.coverage.pdFactor[row];
      if (own < HANDOVER.pdFactor * theirs && isOn('handover')) return 0;
      if (theirs >= HANDOVER.pdFactor * own) sharing++;
    }
    return 1 / sharing;
  }

  private isServed(beam: Beam, { row, likely }: Lit, main: number | undefined): boolean {
    return (row === main || likely >= LIKELY_IN_BEAM) && this.partIn(beam, row) > 0;
  }

  /** Credits what a sensor's chosen looks are expected to bring. */
  private anticipate(index: number): void {
    const [sensor, beam] = [this.mission!.sensors[index], this.beams[index]];
    if (isStalled(beam)) return;
    const [{ grid }, health] = [this, measuredHealth(beam.health)];
    for (const { lit, bearing, tilt, main, sees, array } of beam.choices) {
      for (const one of lit) {
        this.forecast.credit(one.row, sensor.radar, beam.coverage.platform, one.chance, one.chance, 0, one.echo?.noise);
        if (this.isServed(beam, one, main)) this.forecast.taken[one.row] = 1;
      }
      if (!sees || !grid) continue;
      if (array) eachSearched(array, grid.viewOf(sensor), health, (cell, pd) => grid.claimCell(cell, pd));
      else grid.claim(sensor, health, bearing!, tilt?.bearing);
    }
  }

  private eachSensor(visit: (sensor: Sensor, beam: Beam, index: number) => void): void {
    this.mission?.sensors.forEach((sensor, index) => visit(sensor, this.beams[index], index));
  }
}
