import { copyHeight, HEIGHT_SIZE } from '../../model/height.js';
import type { LatLon, Mission } from '../../model/mission.js';
import { PLANE_REACH, TangentPlane } from '../../model/tangent-plane.js';
import { COVARIANCE, TRACK_SIZE, type TrackId, type TrackSet, type Warning } from '../../model/track.js';
import { suggestion } from '../check.js';
import { refuseWrongContainer } from '../containers.js';
import { asList, isList, isObject, type JsonObject } from '../json.js';
import { LIMITS } from '../limits.js';
import { checkTrackCount, invalidField, Problem, quote } from '../problem.js';
import type { Rejection } from '../replies.js';
import { timeAdvice, toSeconds } from '../time.js';
import { readExistence, type ExistenceWord } from './existence.js';
import { HeightReader } from './height.js';
import { stateLayout, type StateLayout } from './layout.js';
import { readCovariance, readElement, readNumber, readState } from './numbers.js';
import { warnOfPositions } from './positions.js';
import { readScheduling } from './scheduling.js';
import { readSnr, SNR_UNUSABLE } from './snr.js';
import { floorCovariance, isRegular, vetNumbers, type Fault } from './vetting.js';

/** The usable tracks of one request, and what there is to say about the others. */
export interface TrackBatch extends TrackSet {
  /** Each track's own time, or NaN. Absent when no track has one. */
  times?: Float64Array;
  /** 1 for a track that its tracker marked as coasted. Absent when there is none. */
  coasted?: Uint8Array;
  /** What each track says of being real. Absent when none says anything. */
  words?: (ExistenceWord | undefined)[];
  /** Each track's usable `snrDb`. Absent when none has one. */
  snrs?: (number | undefined)[];
  /** Once aligned: how much older than the request each track was, or NaN, and the rows before predicting. */
  ages?: Float64Array;
  asSent?: Float64Array;
  heightsAsSent?: Float64Array;
  layout: StateLayout;
  rejected: Rejection[];
  warnings: Warning[];
}

/** The part of a mission that decoding needs. */
export type TrackContext = Pick<Mission, 'assets' | 'threat' | 'origin' | 'layout' | 'targets'>;

const DUPLICATE: Fault = {
  code: 'duplicate-id',
  detail: 'An earlier track in this list has the same id, and is used.',
};
const BACKWARDS: Fault = { code: 'out-of-range', detail: 'The speed is negative.' };
const OFF_THE_PLANE: Fault = {
  code: 'out-of-range',
  detail: `The position is over ${PLANE_REACH / 1000} km from the mission's origin. Are lat and lon swapped?`,
};
const FLOORED = 'The covariance is singular. Its variances were raised just enough to make it positive definite.';
const PLACE_KEYS = ['lat', 'lon', 'altitude', 'alt'];

const full = new Float64Array(16);

/** A field by our name or MATLAB's. Unlike `??`, this keeps a null. */
function either(ours: unknown, matlab: unknown): unknown {
  return ours === undefined ? matlab : ours;
}

/** The id, or null for a track that has no id to give back. */
function readId(track: JsonObject): TrackId | null {
  const id = either(track.id, track.TrackID);
  if (typeof id === 'string' && id.length <= LIMITS.idLength) return id;
  if (typeof id === 'number' && Number.isSafeInteger(id)) return id;
  if (id === null || (typeof id === 'number' && Math.abs(id) > Number.MAX_SAFE_INTEGER)) return null;
  const forms = `an integer or a string within the limit of ${LIMITS.idLength} characters`;
  throw invalidField('/id', id === undefined ? 'is required' : `must be ${forms}`);
}

/** [east, north] from a speed and a course in degrees clockwise from north. */
function velocityOfCourse({ speed, course }: JsonObject): number[] {
  if (speed === undefined && course === undefined)
    throw invalidField('/velocity', 'must be [east, north], or else send speed and course');
  if (speed === undefined) throw invalidField('/speed', 'is required with course');
  if (course === undefined) throw invalidField('/course', 'is required with speed');
  const size = readNumber(speed, '/speed');
  const angle = (readNumber(course, '/course') * Math.PI) / 180;
  // A target at rest often has no course.
  return size === 0 ? [0, 0] : [size * Math.sin(angle), size * Math.cos(angle)];
}

const SLAB = 1024;
let slab = new Float64Array(0);
let slabUsed = 0;

/** A tick's few numbers are cut from a shared slab, since a buffer of their own costs more than decoding them. */
function zeros(length: number): Float64Array<ArrayBuffer> {
  if (length > SLAB / 8) return new Float64Array(length);
  if (slabUsed + length > slab.length) [slab, slabUsed] = [new Float64Array(SLAB), 0];
  return slab.subarray(slabUsed, (slabUsed += length));
}

/** Decodes the tracks of one request into a batch. */
class BatchDecoder {
  readonly batch: TrackBatch;
  private readonly seen = new Set<TrackId>();
  private plane: TangentPlane | undefined;
  private readonly heights: HeightReader;
  private hasUnknownKey = false;

  constructor(
    private readonly context: TrackContext,
    private readonly layout: StateLayout,
    private readonly capacity: number,
  ) {
    this.batch = { ids: [], data: zeros(capacity * TRACK_SIZE), layout, rejected: [], warnings: [] };
    this.heights = new HeightReader(layout, context.origin);
  }

  add(track: unknown, index: number): void {
    if (track !== null && !isObject(track)) throw invalidField('', 'must be an object');
    const id = track && readId(track);
    if (track === null || id === null) {
      const detail = `Track ${index} is null, or its id is null or too large for a number. Send large ids as strings.`;
      this.batch.rejected.push({ id: null, code: 'invalid-id', detail });
      return;
    }
    const fault = this.readTrack(track, id);
    if (fault) {
      this.batch.rejected.push({ id, ...fault });
      return;
    }
    this.readExtras(track, id);
    this.warnOfSpeed(id);
    this.seen.add(id);
    this.batch.ids.push(id);
  }

  /** Fills the next free row. */
  private readTrack(track: JsonObject, id: TrackId): Fault | undefined {
    const { ids, data, warnings } = this.batch;
    const at = ids.length * TRACK_SIZE;
    const state = either(track.state, track.State);
    let place: LatLon | undefined;
    if (state === undefined) place = this.readPositionAndVelocity(track, at);
    else readState(state, this.layout, data, at);
    const assumed = this.readErrors(either(track.covariance, track.StateCovariance));
    const settingsFault = this.readSettings(track.scheduling);

    const fault =
      vetNumbers(full, data, at) ??
      (state === undefined && track.velocity === undefined && Number(track.speed) < 0 ? BACKWARDS : undefined) ??
      settingsFault ??
      (place && this.moveToPlane(place, at, assumed)) ??
      this.readTime(either(track.time, track.UpdateTime)) ??
      (this.seen.has(id) ? DUPLICATE : undefined);
    if (fault || isRegular(data, at + COVARIANCE)) return fault;

    const indefinite = floorCovariance(data, at + COVARIANCE);
    if (!indefinite) warnings.push({ id, code: 'covariance-floored', detail: FLOORED });
    return indefinite;
  }

  /** Fills `full`, and returns whether that is with the mission's default errors. */
  private readErrors(covariance: unknown): boolean {
    const errors = this.context.targets.defaultErrors;
    if (covariance === undefined && !errors) {
      throw invalidField('/covariance', 'is required, unless the mission sets targets.defaultErrors');
    }
    // pandas writes a missing value as null, and MATLAB as [].
    const absent = covariance === undefined || covariance === null || (isList(covariance) && covariance.length === 0);
    if (!errors || !absent) {
      readCovariance(covariance, this.layout, full);
      return false;
    }
    full.fill(0);
    full[0] = full[10] = errors.position ** 2;
    full[5] = full[15] = errors.velocity ** 2;
    return true;
  }

  /** Returns the place if the position is geodetic, in which case the row holds degrees for now. */
  private readPositionAndVelocity(track: JsonObject, at: number): LatLon | undefined {
    const { data } = this.batch;
    const { position } = track;
    if (position === undefined) throw invalidField('/state', 'is required, or else position and velocity');
    const velocity = track.velocity === undefined ? velocityOfCourse(track) : track.velocity;
    if (position === null || velocity === null) {
      data[at] = NaN;
      return undefined;
    }
    if (!isList(velocity) || velocity.length < 2 || velocity.length > 3)
      throw invalidField('/velocity', 'must be [east, north] or [east, north, up]');
    data[at + 1] = readElement(velocity, 0, '/velocity');
    data[at + 3] = readElement(velocity, 1, '/velocity');
    if (isList(position) && position.length === 2) {
      data[at] = readElement(position, 0, '/position');
      data[at + 2] = readElement(position, 1, '/position');
      return undefined;
    }
    if (!isObject(position) || position.lat === undefined || position.lon === undefined) {
      throw invalidField('/position', 'must be [x, y] or {lat, lon}');
    }
    if (!this.context.origin) throw invalidField('/position', 'is {lat, lon}, but the mission has no origin');
    this.plane ??= new TangentPlane(this.context.origin);
    data[at] = readNumber(position.lon, '/position');
    data[at + 2] = readNumber(position.lat, '/position');
    return { lon: data[at], lat: data[at + 2] };
  }

  private moveToPlane(place: LatLon, at: number, assumed: boolean): Fault | undefined {
    const { data } = this.batch;
    const point = this.plane?.project(place);
    if (!point) return OFF_THE_PLANE;
    [data[at], data[at + 2]] = point;
    // Default errors stay exactly as they are, which is how a stream knows them.
    const errors = assumed ? data.slice(at + COVARIANCE, at + TRACK_SIZE) : undefined;
    this.plane?.rotate(place, data, at);
    if (errors) data.set(errors, at + COVARIANCE);
    return undefined;
  }

  private readTime(value: unknown): Fault | undefined {
    const { batch } = this;
    const seconds = toSeconds(value);
    if (value !== undefined) batch.times ??= new Float64Array(this.capacity).fill(NaN);
    if (batch.times) batch.times[batch.ids.length] = seconds;
    if (value === undefined || !Number.isNaN(seconds)) return undefined;
    return { code: 'invalid-time', detail: `A track's time ${timeAdvice(value)}.` };
  }

  private readSettings(value: unknown): Fault | undefined {
    const { batch } = this;
    const settings = value === undefined || value === null ? undefined : readScheduling(value);
    if (settings && 'code' in settings) return settings;
    if (settings) batch.scheduling ??= [];
    if (batch.scheduling) batch.scheduling[batch.ids.length] = settings;
    return undefined;
  }

  /** Reads what cannot make a track unusable. */
  private readExtras(track: JsonObject, id: TrackId): void {
    const { batch, heights, capacity } = this;
    const row = batch.ids.length;
    const coasted = either(track.coasted, track.IsCoasted);
    if (coasted === true || coasted === 1) (batch.coasted ??= new Uint8Array(capacity))[row] = 1;
    const word = readExistence(track);
    const snr = readSnr(track.snrDb);
    if (Number.isNaN(snr)) batch.warnings.push({ id, code: 'snr-unusable', detail: SNR_UNUSABLE });
    else if (snr !== undefined) (batch.snrs ??= [])[row] = snr;
    if (word) (batch.words ??= [])[row] = word;
    if (word?.fault) batch.warnings.push({ id, code: 'existence-unusable', detail: word.fault });

    const state = either(track.state, track.State);
    const covariance = either(track.covariance, track.StateCovariance);
    const detail = heights.read(track, state, covariance, batch.data, row * TRACK_SIZE);
    if (detail) batch.warnings.push({ id, code: 'altitude-ignored', detail });
    if (!Number.isNaN(heights.height[0])) {
      batch.heights ??= new Float64Array(capacity * HEIGHT_SIZE).fill(NaN);
      copyHeight(heights.height, 0, batch.heights, row);
    }
    if (state === undefined && isObject(track.position)) this.warnOfKeys(track.position, id);
  }

  /** Once a request, since every track from that tracker will have the same keys. */
  private warnOfKeys(position: JsonObject, id: TrackId): void {
    const key = this.hasUnknownKey ? undefined : Object.keys(position).find((name) => !PLACE_KEYS.includes(name));
    if (key === undefined) return;
    this.hasUnknownKey = true;
    const detail = `Its position has the unknown key ${quote(key)}, which is ignored; ${suggestion(key, PLACE_KEYS)}`;
    this.batch.warnings.push({ id, code: 'position-key-unknown', detail });
  }

  private warnOfSpeed(id: TrackId): void {
    const { ids, data, warnings } = this.batch;
    const { speedCap } = this.context.threat;
    const speed = Math.sqrt(data[ids.length * TRACK_SIZE + 1] ** 2 + data[ids.length * TRACK_SIZE + 3] ** 2);
    if (speed <= speedCap || this.context.assets.length === 0) return;
    const detail = `Its speed of ${speed.toFixed(1)} m/s is over speedCap (${speedCap}). Raise threat.speedScale for targets this fast.`;
    warnings.push({ id, code: 'speed-capped', detail });
  }
}

/**
 * Tracks in any accepted form, as packed rows. A wrong shape throws, since every track from that tracker will have it.
 * Unusable numbers cost only their own track.
 */
export function decodeTracks(value: unknown, layout: string[] | undefined, context: TrackContext): TrackBatch {
  if (typeof value !== 'object' || value === null)
    throw invalidField('/tracks', 'must be a list of tracks, or one track');
  const tracks = asList<unknown>(value);
  checkTrackCount(tracks.length, context.assets.length);
  const decoder = new BatchDecoder(context, stateLayout(layout ?? context.layout), tracks.length);
  let index = 0;
  try {
    for (; index < tracks.length; index++) decoder.add(tracks[index], index);
  } catch (error) {
    if (!(error instanceof Problem) || !error.errors) throw error;
    refuseWrongContainer({ tracks: value }, 'tracks');
    const { pointer, detail } = error.errors[0];
    throw invalidField(`/tracks${isList(value) ? `/${index}` : ''}${pointer}`, detail, error.code);
  }
  warnOfPositions(decoder.batch, context, decoder.batch.warnings);
  return decoder.batch;
}
