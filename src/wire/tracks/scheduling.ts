import type { TrackScheduling } from '../../model/mission.js';
import { checker } from '../check.js';
import { isObject } from '../json.js';
import { Problem } from '../problem.js';
import { SchedulingSchema } from '../schemas/schedule.js';
import type { Fault } from './vetting.js';

const checkScheduling = checker<TrackScheduling>(SchedulingSchema);

/** A track's own settings. As with its other fields, a wrong shape throws and an unusable number is a fault. */
export function readScheduling(value: unknown): TrackScheduling | Fault {
  try {
    return { ...checkScheduling(value, '/scheduling') };
  } catch (error) {
    const isSetting = ([key, setting]: [string, unknown]): boolean =>
      Object.hasOwn(SchedulingSchema.properties, key) && (typeof setting === 'number' || setting === null);
    if (!(error instanceof Problem) || !isObject(value) || !Object.entries(value).every(isSetting)) throw error;
    return { code: 'out-of-range', detail: `${error.message}.` };
  }
}
