import { RADIANS } from '../../math/angles.js';
import { copy, SYM4_SIZE } from '../../math/sym4.js';
import { CLIMB, HEIGHT_SIZE } from '../../model/height.js';
import { Look } from '../../model/measurement.js';
import type { Mission } from '../../model/mission.js';
import { motionOver, predictTrack, unitMotion } from '../../model/motion.js';
import { longestDelay } from '../../model/sensor.js';
import { trackMotion } from '../../model/track-motion.js';
import { copyTrack, COVARIANCE, TRACK_SIZE, type Warning } from '../../model/track.js';
import { hasCameras, isCamera } from '../../model/view.js';
import type { Evidence } from '../../planner/beliefs/evidence.js';
import { heed } from '../../planner/beliefs/existence.js';
import type { Exposure } from '../../planner/beliefs/exposure.js';
import { creditLooks } from '../../planner/forecast.js';
import { ANSWERS } from '../../planner/tuning.js';
import { SAME_TIME } from '../../wire/time.js';
import type { TrackBatch } from '../../wire/tracks/decode.js';
import type { Clock } from './clock.js';
import { fallFrom, hasMoved, isInflated, sameCovariance, sameState, trackerStep, varianceFall } from './innovation.js';
import type { Sensors } from './sensors.js';
import type { Timeouts } from './timeout.js';
import type { TrackTable } from './track-table.js';

/**
 * What a report of a known track is.
 * - `detection`: it brought information.
 * - `frozen`: a new state with the old covariance, from a tracker that keeps none.
 * - `revised`: no sign of a detection, but too far from what the service holds to be ignored.
 * - `predicted`, `repeated`: a miss.
 */
type Kind = 'detection' | 'frozen' | 'revised' | 'predicted' | 'repeated';

/** Rounding to four digits cannot lower a variance by more than this part, nor arithmetic by more than the second. */
const CLEAR_FALL = 1e-3;
const LEAST_FALL = 1e-9;
/** A fall between those counts if it is this much of what the last look should have brought. */
const PART_OF_EXPECTED = 0.25;
/** In σ: a shift since the last report that shows a measurement, and a drift that shows the service's row is wrong. */
const INNOVATION = 0.3;
const DRIFT = 3;
/** Reports with the first covariance before the tracker is said to keep none. */
const FROZEN_REPORTS = 3;

const before = new Float64Array(TRACK_SIZE);
const after = new Float64Array(TRACK_SIZE);
const expected = new Float64Array(TRACK_SIZE);
const covariance = new Float64Array(SYM4_SIZE);
const look = new Look();

/** Puts the tracker's reports into the table, telling detections from misses. */
export class Updates {
  /** The last tick on which the tracker was found to keep no covariance. */
  frozenAt = -Infinity;
  /** How many reports of known tracks have been taken for detections. */
  detections = 0;
  /** Whether the tracks come from a feed, so that no look begins them. */
  isPassive = false;

  constructor(
    private readonly tracks: TrackTable,
    private readonly evidence: Evidence,
    private readonly timeouts: Timeouts,
    private readonly clock: Clock,
    private readonly sensors: Sensors,
    private readonly warnings: Warning[],
  ) {}

  /** Gives each track that sent no settings those it sent before. */
  recallScheduling(batch: TrackBatch): void {
    const { scheduling } = this.tracks;
    if (!scheduling) return;
    batch.scheduling = batch.ids.map((id, from) => {
      const row = this.tracks.rowOf(id);
      return batch.scheduling?.[from] ?? (row === undefined ? undefined : scheduling[row]);
    });
  }

  /** Takes the tracks of a tick. A miss or a stale report leaves its row as it is. */
  merge(batch: TrackBatch, mission: Mission): void {
    this.tracks.reserve(batch.ids.length);
    for (let from = 0; from < batch.ids.length; from++) this.receive(batch, from, mission, false);
  }

  /** Takes the tracks of a `plan` or `dwell` in place of all others. An id that stays keeps its wait and its misses. */
  replace(batch: TrackBatch, mission: Mission): void {
    const sent = new Set(batch.ids);
    this.tracks.ids.forEach((id, row) => sent.has(id) || this.noteDrop(row));
    this.tracks.keep(batch.ids.filter((id) => this.tracks.rowOf(id) !== undefined));
    this.tracks.reserve(batch.ids.length);
    for (let from = 0; from < batch.ids.length; from++) this.receive(batch, from, mission, true);
    this.tracks.keep(batch.ids);
  }

  /** Predicts every track afresh from its last report, after the clock has taken back `seconds`. */
  rewind(seconds: number, mission: Mission): void {
    const { tracks } = this;
    const { elapsed } = this.clock;
    for (let row = 0; row < tracks.count; row++) {
      const undone = Math.max(seconds - Math.max(tracks.reportedAt[row] - elapsed, 0), 0);
      tracks.heights[row * HEIGHT_SIZE] -= undone * tracks.heights[row * HEIGHT_SIZE + CLIMB];
      tracks.reportedAt[row] = Math.min(tracks.reportedAt[row], elapsed);
      if (tracks.measuredAt[row] > elapsed) tracks.measuredAt[row] = -Infinity;
      if (tracks.waited[row] >= seconds) tracks.waited[row] -= seconds;
      if (tracks.unseen[row] >= seconds) tracks.unseen[row] -= seconds;
      copyTrack(tracks.reports, row, tracks.data, row);
      const motion = trackMotion(mission, tracks.scheduling?.[row], elapsed - tracks.reportedAt[row]);
      predictTrack(tracks.data, row * TRACK_SIZE, motion);
    }
  }

  /** The tracker has deleted the track. */
  noteDrop(row: number): void {
    this.timeouts.of(row).noteDrop(row);
    this.evidence.falseAlarms.noteDrop(this.tracks.evidence[row].existence);
  }

  /** Unless its tracker says otherwise, a track that begins between plans may be a radar's false alarm. */
  private begin(row: number, tentative: boolean | undefined, inPlan: boolean, { sensors }: Mission): void {
    const { data, evidence } = this.tracks;
    if (!(tentative ?? !(inPlan || this.isPassive || sensors.every(isCamera)))) return;
    this.evidence.falseAlarms.begin(
      evidence[row].existence,
      data[row * TRACK_SIZE],
      data[row * TRACK_SIZE + 2],
      this.sensors.beams,
    );
  }

  private answer(row: number, { sensors }: Mission, snrDb?: number): Exposure[] {
    const { data, evidence } = this.tracks;
    const [track, at] = [evidence[row], row * TRACK_SIZE];
    if (!this.evidence.falseAlarms.areMapped) return this.evidence.answer(track, 0, { snrDb });
    const index = track.open[0]?.sensor ?? 0;
    const [{ radar }, { platform }] = [sensors[index], this.sensors.beams[index]];
    const range = Math.sqrt((data[at] - platform[0]) ** 2 + (data[at + 2] - platform[2]) ** 2);
    const noise = radar.rangeSigma * range * radar.azimuthSigmaDeg * RADIANS;
    return this.evidence.answer(track, this.evidence.falseAlarms.chanceInGate(data, at, noise), { snrDb });
  }

  /** Takes what the tracker says of whether the track is real. */
  private takeWord(row: number, batch: TrackBatch, from: number): void {
    const { existence } = this.tracks.evidence[row];
    const word = batch.words?.[from];
    heed(existence, word?.tentative, word?.existence);
    this.evidence.falseAlarms.recount(existence);
  }

  private receive(batch: TrackBatch, from: number, mission: Mission, replacing: boolean): void {
    const { tracks } = this;
    const known = tracks.rowOf(batch.ids[from]);
    const row = known ?? tracks.add(batch, from);
    if (known === undefined) this.begin(row, batch.words?.[from]?.tentative, replacing, mission);
    if (batch.scheduling?.[from]) (tracks.scheduling ??= [])[row] = batch.scheduling[from];

    const age = batch.ages?.[from] ?? NaN;
    const timed = !Number.isNaN(age);
    const moment = this.clock.elapsed - (timed ? age : 0);
    const coasted = batch.coasted?.[from] === 1;
    const stale = known !== undefined && moment < tracks.measuredAt[row] - SAME_TIME;
    if (stale && !replacing) return this.warnOfStale(row, moment);

    copyTrack(batch.asSent ?? batch.data, from, after, 0);
    const altitude = (batch.heightsAsSent ?? batch.heights)?.[from * HEIGHT_SIZE] ?? NaN;
    const climbed = !Number.isNaN(altitude) && altitude !== tracks.reportedAltitude[row];
    if (climbed) tracks.reportedAltitude[row] = altitude;
    let kind: Kind = coasted ? 'predicted' : 'detection';
    if (known !== undefined && !coasted) kind = this.classify(row, moment, timed, climbed, mission);
    const answered = kind === 'detection' || kind === 'frozen';
    if (known !== undefined && answered) this.detections++;
    const looks = known !== undefined && answered ? this.answer(row, mission, batch.snrs?.[from]) : [];
    this.takeWord(row, batch, from);

    if (kind === 'frozen' && (!replacing || tracks.unchanged[row] > 0))
      this.takeState(row, batch, from, looks, mission);
    else if (kind === 'detection' || kind === 'revised') tracks.take(row, batch, from);
    else if (replacing && !(tracks.unchanged[row] > 0)) tracks.take(row, batch, from);
    else if (climbed && !coasted) tracks.takeHeight(row, batch, from);

    if (answered) this.learnFrom(row, kind === 'detection' ? Math.max(age, 0) : NaN, looks, mission);
    if (known === undefined || stale) tracks.measuredAt[row] = -Infinity;
    if (answered) {
      // A report with no time of its own may describe a look of some ticks ago.
      const latest =
        this.clock.elapsed - (timed ? 0 : (ANSWERS.lateTicks + longestDelay(mission)) * mission.radar.tickSeconds);
      tracks.measuredAt[row] = Math.min(moment, latest);
    }
    if (kind === 'repeated' && !replacing) return;
    if (known !== undefined && !coasted && kind !== 'frozen' && kind !== 'repeated') tracks.unchanged[row] = -Infinity;
    copyTrack(after, 0, tracks.reports, row);
    tracks.reportedAt[row] = moment;
  }

  /** For a detection, or a new track, of `age` seconds ago. */
  private learnFrom(row: number, age: number, looks: Exposure[], mission: Mission): void {
    const { tracks } = this;
    const { agility } = tracks.evidence[row];
    this.timeouts.of(row).noteDetection(row);
    tracks.unseen[row] = 0;
    if (tracks.learning && age > SAME_TIME) {
      // It came predicted with the mission's noise.
      copyTrack(after, 0, tracks.data, row);
      predictTrack(tracks.data, row * TRACK_SIZE, unitMotion(mission, age), tracks.noiseOf(row, mission));
    }
    // A covariance that the service keeps itself says nothing of an update that answers no look.
    if (tracks.unchanged[row] >= 0 && looks.length === 0) agility.at = NaN;
    const own = tracks.scheduling?.[row]?.accelerationSigma;
    tracks.noise.learn(agility, tracks.data, row * TRACK_SIZE, this.clock.elapsed, mission, own && own * own);
  }

  /** Compares `after`, which describes `moment`, with the row's last report. */
  private classify(row: number, moment: number, timed: boolean, climbed: boolean, mission: Mission): Kind {
    const { tracks } = this;
    const { tickSeconds } = mission.radar;
    const seconds = moment - tracks.reportedAt[row];
    copyTrack(tracks.reports, row, before, 0);
    if (sameCovariance(before, after)) {
      // Only its time can show that a target at rest was seen again.
      const seenAtRest = timed && seconds > SAME_TIME && after[1] === 0 && after[3] === 0;
      return sameState(before, after) && !climbed && !seenAtRest ? 'repeated' : 'frozen';
    }

    const fall = varianceFall(before, after, trackerStep(before, after, seconds));
    if (fall > CLEAR_FALL) return 'detection';
    if (fall > LEAST_FALL && fall > PART_OF_EXPECTED * this.expectedFall(row, mission)) return 'detection';
    const motion = { ...trackMotion(mission, tracks.scheduling?.[row], Math.abs(seconds)), seconds };
    if (hasMoved(before, after, INNOVATION, motion, tickSeconds)) return 'detection';
    if (isInflated(before, after, motion)) return 'revised';

    copyTrack(tracks.data, row, before, 0);
    const back = { ...motionOver(mission, 0), seconds: moment - this.clock.elapsed };
    return hasMoved(before, after, DRIFT, back, tickSeconds) ? 'revised' : 'predicted';
  }

  /** The fall that a look like the track's last would bring to `after`. A small share of a tick brings little. */
  private expectedFall(row: number, { radar }: Mission): number {
    const { lookChance } = this.tracks.evidence[row];
    if (Number.isNaN(lookChance)) return Infinity;
    expected.set(after);
    look.aim(expected, 0, this.tracks.platform, 0);
    look.setShare(radar, lookChance / radar.detectionProbability);
    look.update(expected, COVARIANCE);
    copy(after, COVARIANCE, covariance, 0);
    return fallFrom(covariance, expected);
  }

  /** Takes the state alone. The service keeps the covariance, and credits it with the looks that this answers. */
  private takeState(row: number, batch: TrackBatch, from: number, looks: Exposure[], mission: Mission): void {
    const { tracks } = this;
    // No look of a camera is answered, so only the tracker can say how good a track is that no radar has looked at.
    if (hasCameras(mission) && Number.isNaN(tracks.evidence[row].lookChance)) return tracks.take(row, batch, from);
    const at = row * TRACK_SIZE;
    copy(tracks.data, at + COVARIANCE, covariance, 0);
    tracks.take(row, batch, from);
    copy(covariance, 0, tracks.data, at + COVARIANCE);

    if (looks.length === 0) return;
    // A detection is a whole look, however unlikely it was. Of several sensors, each may be the one that made it.
    for (const { sensor, share, echo } of looks) {
      const { radar } = mission.sensors[sensor];
      const chance = looks.length > 1 ? radar.detectionProbability : 1;
      const age = share < 1 ? 0 : (radar.delayTicks ?? 0) * radar.tickSeconds;
      creditLooks(tracks, row, radar, this.sensors.beams[sensor].platform, chance, share * chance, age, echo?.noise);
    }
    const isDefault = after[COVARIANCE] === (mission.targets.defaultErrors?.position ?? NaN) ** 2;
    if (++tracks.unchanged[row] < FROZEN_REPORTS || isDefault) return;
    this.frozenAt = this.evidence.tick;
    const detail =
      'Looks bring this track no gain: its covariance never shrinks. The service keeps its own, from the looks that were answered.';
    this.warnings.push({ id: tracks.ids[row], code: 'covariance-constant', detail });
  }

  private warnOfStale(row: number, moment: number): void {
    const gap = (this.tracks.measuredAt[row] - moment).toPrecision(3);
    const detail = `It is at least ${gap} s older than the last measured estimate, which is kept.`;
    this.warnings.push({ id: this.tracks.ids[row], code: 'stale-update', detail });
  }
}
