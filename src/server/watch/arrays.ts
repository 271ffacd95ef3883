import { compassDegrees } from '../../math/angles.js';
import { Face } from '../../model/array.js';
import type { RadarSettings, Sensor } from '../../model/mission.js';
import type { SensorLook } from '../../model/sensor-look.js';
import type { Beam } from '../../planner/beam.js';
import type { WatchedSensor } from '../../wire/schemas/watch.js';
import type { CountedLook } from './recent.js';

const MOST_LOOKS = 500;

const IDLE = { purpose: 'idle', why: 'none', bearingDeg: null, range: null, elevationDeg: null, point: null } as const;

/** An array's looks, each with its part of the tick, and then the time that they leave. */
export function withParts({ id, radar }: Sensor, looks: SensorLook[]): CountedLook[] {
  const timed = looks.map((look) => ({
    ...look,
    part: (look.seconds! + radar.array!.overheadSeconds) / radar.tickSeconds,
  }));
  const left = timed.reduce((rest, { part }) => rest - part, 1);
  return [...timed, { sensor: id, ...IDLE, targets: [], part: Math.max(left, 0) }];
}

const rounded = (value: number): number => Math.round(value * 100) / 100;

export function describeArray(radar: RadarSettings, beam: Beam, coming: CountedLook[]): WatchedSensor['array'] {
  if (!radar.array) return undefined;
  const { boresight, center, half } = new Face(radar, beam.platform, beam.array);
  const looks = coming.filter(({ sensor, purpose }) => sensor === beam.id && purpose !== 'idle');
  return {
    share: beam.array.share ?? radar.array.share,
    boresightDeg: boresight === undefined ? undefined : rounded(compassDegrees(boresight)),
    sectorCenterDeg: half < Math.PI ? rounded(compassDegrees(center)) : undefined,
    lookCount: looks.length,
    looks: looks
      .slice(0, MOST_LOOKS)
      .map(({ purpose, why, bearingDeg, range, startSeconds, seconds, mode, targets }) => ({
        purpose,
        why,
        bearingDeg: rounded(bearingDeg!),
        range: Math.round(range!),
        startSeconds: Number(startSeconds!.toPrecision(6)),
        seconds: seconds!,
        mode,
        target: purpose === 'search' ? null : targets[0],
      })),
  };
}
