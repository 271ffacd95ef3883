import type { Manager } from '../../manager/manager.js';
import { NO_LEAD } from '../../manager/intake/track-table.js';
import { darkSectors } from '../../manager/steering/sensor-warnings.js';
import { clamp, compassDegrees, RADIANS } from '../../math/angles.js';
import { levelLooks } from '../../model/levelling.js';
import { zeroOf } from '../../model/mount.js';
import { ALTITUDE, distanceFromPath, pathTolerance } from '../../model/platform.js';
import type { SensorLook } from '../../model/sensor-look.js';
import { sectorOf } from '../../model/sensor.js';
import { TRACK_SIZE } from '../../model/track.js';
import { isStalled } from '../../planner/beam.js';
import type { WatchedSensor } from '../../wire/schemas/watch.js';
import { describeArray, withParts } from './arrays.js';
import { describeCamera } from './cameras.js';
import { describeDrive } from './drives.js';
import { purposeShares, type CountedLook, type Recent } from './recent.js';

const MOST_TARGETS = 20;
const MOST_SECTORS = 8;

const IDLE = { purpose: 'idle', why: 'none', bearingDeg: null, range: null, elevationDeg: null, point: null } as const;

/** The look of a stream whose replies name only a target: straight at its lead, shared if the tick is. */
function lookAtLead({ mission, tracks, intake, strategies }: Manager): CountedLook {
  const { lead, data, platform, shares, ids } = tracks;
  const sensor = mission.sensors[0].id;
  if (lead === NO_LEAD) return { sensor, ...IDLE, targets: [] };
  const point = [data[lead * TRACK_SIZE], data[lead * TRACK_SIZE + 2]];
  const [east, north] = [point[0] - platform[0], point[1] - platform[2]];
  const ground = Math.hypot(east, north);
  const rows = [lead, ...(shares[lead] < 1 ? [...ids.keys()].filter((row) => row !== lead && shares[row] > 0) : [])];
  return {
    sensor,
    purpose: 'track',
    why: intake.planner.first?.why ?? (strategies.name ? 'strategy' : 'dwell'),
    bearingDeg: compassDegrees(Math.atan2(east, north)),
    range: Math.hypot(ground, platform[ALTITUDE]),
    elevationDeg: -Math.atan2(platform[ALTITUDE], ground) / RADIANS,
    point,
    targets: rows.map((row) => ids[row]),
    parts: rows.map((row) => shares[row]),
  };
}

/** `replied` is the last reply's looks, if it had any. A viewer draws on the plane, so it is given the plane's bearings. */
export function comingLooks(manager: Manager, replied: SensorLook[] | undefined): CountedLook[] {
  if (!replied) return [lookAtLead(manager)];
  const levelled = levelLooks(manager.mission, replied);
  return manager.mission.sensors.flatMap((sensor, index) => {
    const zero = zeroOf(sensor.radar, manager.intake.sensors.beams[index].platform);
    const looks = levelled
      .filter((look) => look.sensor === sensor.id)
      .map((look) =>
        zero === 0 || look.bearingDeg === null
          ? look
          : { ...look, bearingDeg: compassDegrees(look.bearingDeg * RADIANS + zero) },
      );
    return sensor.radar.array ? withParts(sensor, looks) : looks;
  });
}

/** What hides a track from each sensor. Undefined if one can see it. */
export function obstaclesTo({ intake: { planner } }: Manager, row: number): string[] | undefined {
  return planner.canSee(row) ? undefined : planner.beams.map(({ coverage }) => coverage.obstacles[row]!);
}

const endsOf = (run: number[]): number[] => [run[0], run.at(-1)!].map((end) => +compassDegrees(end).toFixed(1));

export function describeSensors(manager: Manager, replied: SensorLook[] | undefined, recent: Recent): WatchedSensor[] {
  const { mission, intake } = manager;
  const coming = comingLooks(manager, replied);
  return mission.sensors.flatMap(({ id, radar, platform: path }, index) => {
    const look = coming.find(({ sensor }) => sensor === id);
    if (!look) return [];
    const { sensor, purpose, bearingDeg, range, elevationDeg, point, targets, fieldOfViewDeg, secondsLeft, held } =
      look;
    const beam = intake.sensors.beams[index];
    const { platform, available, hitRate, falseAlarms } = beam;
    const { looks, expected, detected } = hitRate.recent;
    const distance = distanceFromPath(path, platform);
    const sector = sectorOf(radar, platform);
    const fault = hitRate.silent ? 'sensor-silent' : hitRate.low ? 'detections-low' : undefined;
    const dark = available && !hitRate.silent ? darkSectors(manager, index) : [];
    return {
      id,
      platform: [...platform.subarray(0, 4)],
      altitude: platform[ALTITUDE],
      available,
      sectorCenterDeg: sector && compassDegrees(sector.center),
      offPath: distance > pathTolerance(path) ? Math.round(distance) : undefined,
      look: {
        sensor,
        purpose,
        why: look.why,
        bearingDeg,
        range,
        elevationDeg,
        point,
        targets: targets.slice(0, MOST_TARGETS),
        fieldOfViewDeg,
        secondsLeft,
        held,
      },
      targetCount: targets.length,
      camera: describeCamera(intake.views, id),
      array: describeArray(radar, beam, coming),
      shares: purposeShares(recent, id),
      hitRate:
        looks > 0 && !intake.passive
          ? { measured: clamp(detected / looks, 0, 1), expected: expected / looks, looks: Math.round(looks) }
          : undefined,
      falseTracksPerLook:
        falseAlarms.falseTracks >= 1 ? falseAlarms.falseTracks / Math.max(falseAlarms.looks, 1) : undefined,
      fault: isStalled(beam) ? 'drive-stalled' : fault,
      drive: describeDrive(beam, radar),
      darkSectors: dark.length > 0 ? dark.slice(0, MOST_SECTORS).map(endsOf) : undefined,
    };
  });
}
