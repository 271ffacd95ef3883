import { compassDegrees, RADIANS } from '../../math/angles.js';
import { resolveMission } from '../../missions/resolve.js';
import { Viewpoint } from '../../model/earth.js';
import { surfaceAt } from '../../model/mask.js';
import type { Mission, Sensor } from '../../model/mission.js';
import { predictState } from '../../model/motion.js';
import { ALTITUDE, platformAt } from '../../model/platform.js';
import type { SensorLook } from '../../model/sensor-look.js';
import { TangentPlane } from '../../model/tangent-plane.js';
import { TRACK_SIZE } from '../../model/track.js';
import { altitudeOf, climbOf, type TrackRecord } from '../../recordings/record.js';
import type { PlatformReport } from '../../wire/schemas/looks.js';
import type { MissionConfig } from '../../wire/schemas/mission.js';
import type { PlanMessage } from '../../wire/schemas/stream.js';

const NOWHERE = { bearingDeg: null, range: null, elevationDeg: null, point: null };

/** Where a mission's sensors are. A track feed does not say, so each is taken to follow its path from the start. */
export class Geometry {
  readonly mission: Mission;
  private readonly plane: TangentPlane | undefined;
  private readonly view: Viewpoint;
  private readonly hasSensorList: boolean;

  constructor({ origin, radar, platform, sensors, terrain, surfaceAltitude }: MissionConfig) {
    // Assets and roads have no part in this, and roads are slow to resolve.
    this.mission = resolveMission({ origin, radar, platform, sensors, terrain, surfaceAltitude }).mission;
    this.plane = this.mission.origin && new TangentPlane(this.mission.origin);
    this.view = new Viewpoint(this.mission.origin);
    this.hasSensorList = sensors !== undefined;
  }

  get tickSeconds(): number {
    return this.mission.radar.tickSeconds;
  }

  get sensors(): Sensor[] {
    return this.mission.sensors;
  }

  /** Whether a plan for one would serve for the other. */
  isLike({ mission, hasSensorList }: Geometry): boolean {
    const [own, other] = [this.mission, mission].map(({ origin, sensors }) => JSON.stringify([origin, sensors]));
    return own === other && this.hasSensorList === hasSensorList;
  }

  get isMoving(): boolean {
    return this.mission.sensors.some(({ platform }) => platform.path !== 'fixed');
  }

  /**
   * The sensors' part of a message: their devices' `reports` and, for a plan, their places `elapsed` seconds from the
   * start. The service carries them on from there.
   */
  platforms(reports: Map<string, PlatformReport>, elapsed?: number): Pick<PlanMessage, 'platform' | 'platforms'> {
    for (const { id, platform } of elapsed === undefined ? [] : this.sensors) {
      const [x, vx, y, vy, altitude] = platformAt(platform, elapsed!);
      reports.set(id, { state: [x, vx, y, vy], altitude, ...reports.get(id) });
    }
    if (reports.size === 0) return {};
    return this.hasSensorList ? { platforms: Object.fromEntries(reports) } : { platform: [...reports.values()][0] };
  }

  /** The look at a track, for a mission that describes no beam and so is told only which track is next. */
  lookAt(record: TrackRecord | undefined, time: number, elapsed: number): SensorLook {
    const sensor = this.mission.sensors[0].id;
    if (!record) return { sensor, purpose: 'idle', why: 'none', ...NOWHERE, targets: [] };
    const point = this.predict(record, time);
    if (!point) return { sensor, purpose: 'track', why: 'strategy', ...NOWHERE, targets: [record.id] };
    const { view } = this;
    const platform = platformAt(this.mission.platform, elapsed);
    view.moveTo(platform[0], platform[2], platform[ALTITUDE]);
    view.see(point[0], point[1], point[2]);
    return {
      sensor,
      purpose: 'track',
      why: 'strategy',
      bearingDeg: compassDegrees(Math.atan2(view.east, view.north)),
      range: Math.hypot(view.east, view.north, view.up),
      elevationDeg: Math.atan2(view.up, Math.hypot(view.east, view.north)) / RADIANS,
      point: point.slice(0, 2),
      targets: [record.id],
    };
  }

  /** [x, y, altitude] at the time `to`. As on the service, a track with no height is on the surface. */
  private predict(record: TrackRecord, to: number): number[] | undefined {
    const { position, velocity, time } = record;
    const point = Array.isArray(position) ? position : position && this.plane?.project(position);
    if (!position || !point || !velocity) return undefined;
    const track = new Float64Array(TRACK_SIZE);
    track.set([point[0], velocity[0], point[1], velocity[1]]);
    if (!Array.isArray(position)) this.plane?.rotate(position, track, 0);
    predictState(track, 0, to - time);
    const [x, y, altitude] = [track[0], track[2], altitudeOf(record)];
    if (altitude !== undefined) return [x, y, altitude + climbOf(record) * (to - time)];
    return [x, y, surfaceAt(this.mission, x, y)];
  }
}
