import { isArray } from '../model/array.js';
import { isCamera, type ViewSettings } from '../model/view.js';

interface Settings {
  sensors: { radar: { view?: ViewSettings; array?: object } }[];
  search?: object;
  targets?: { accuracy?: number };
}

/** The setting, if there is one, that only `revisit` can serve. */
export function beyondThesis({ sensors, search, targets }: Settings): string | undefined {
  if (sensors.length > 1) return 'several sensors';
  if (sensors.some(isCamera)) return 'a camera';
  if (sensors.some(isArray)) return 'an array';
  if (search) return 'search';
  return targets?.accuracy === undefined ? undefined : 'targets.accuracy';
}
