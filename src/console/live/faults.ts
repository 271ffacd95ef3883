import type { Obstacle } from '../../model/sensor.js';
import type { WatchedSensor, WatchedTrack, WatchFrame } from '../../wire/schemas/watch.js';
import { sensorName } from '../names.js';

// What is wrong with a sensor or a track, in the few words that the map and the lists have room for.

export const SENSOR_FAULTS = {
  'sensor-silent': 'detects nothing',
  'drive-stalled': 'drive stalled',
  'detections-low': 'detects little',
} satisfies Record<NonNullable<WatchedSensor['fault']>, string>;

/** It is still sent looks, to learn when it recovers, but they serve no track. */
export function hasFailed(sensor: WatchedSensor | undefined): boolean {
  return (
    sensor !== undefined && sensor.available && (sensor.fault === 'sensor-silent' || sensor.fault === 'drive-stalled')
  );
}

const OBSTACLES: Partial<Record<string, string>> = {
  terrain: 'behind terrain',
  horizon: 'below the skyline',
  earthRadiusFactor: 'over the horizon',
  minRange: 'too near',
  maxRange: 'out of range',
  referenceRange: 'too faint',
  sector: 'outside the sector',
  travelDeg: 'past the end stops',
  stepDeg: 'between two steps',
  minRadialSpeed: 'in the blind zone',
  minElevationDeg: 'below the beam',
  maxElevationDeg: 'above the beam',
  unavailable: 'sensor unavailable',
} satisfies Record<Obstacle | 'unavailable', string>;

/** Why no sensor can see a track, if they all have one cause. */
export function briefCause(hiddenBy: string[]): string {
  return (new Set(hiddenBy).size === 1 && OBSTACLES[hiddenBy[0]]) || 'out of view';
}

/** Each sensor's cause, if none can see the track. */
export function fullCause({ hiddenBy }: WatchedTrack, { sensors = [] }: WatchFrame): string | undefined {
  if (!hiddenBy || new Set(hiddenBy).size === 1) return hiddenBy && briefCause(hiddenBy);
  return sensors.map(({ id }, n) => `${sensorName(sensors, id)}: ${briefCause([hiddenBy[n]])}`).join('; ');
}
