import { RADIANS, wrap } from '../math/angles.js';
import { WIDEST_SCAN } from '../model/array.js';
import type { ArraySettings, LookLength, RadarSettings } from '../model/mission.js';
import { LIMITS } from '../wire/limits.js';
import { invalidField, quote } from '../wire/problem.js';
import type { ArrayConfig } from '../wire/schemas/array.js';

/** `lookSeconds` is divided into lengths this far apart, or further if that would make more than the most. */
const LENGTHS = { ratio: Math.SQRT2, most: 25 };

const MOVES_AT_ONCE = "an array's beam moves at once. For the time between two looks, give array.overheadSeconds";
const UPRIGHT = 'an array takes its angles from the level';

/** The settings that an array cannot have, each with the reason. */
const FOREIGN: Partial<Record<keyof RadarSettings, string>> = {
  slewRateDeg: MOVES_AT_ONCE,
  tiltRateDeg: MOVES_AT_ONCE,
  settleSeconds: MOVES_AT_ONCE,
  travelDeg: 'an array has no end stops. Give sector, and array.rpm for a face that turns',
  stepDeg: "an array's beam takes any bearing",
  pitchDeg: UPRIGHT,
  rollDeg: UPRIGHT,
  view: 'a sensor is a camera or an array, not both',
};

/** Where a setting was written, such as `array/share`. */
type Pointer = (key: string) => string;

/** A sensor's own settings over the mission's, key by key, so that faces need give only their boresights. */
export function mergeArrays(shared: ArrayConfig | undefined, own: ArrayConfig | undefined): ArrayConfig | undefined {
  if (!shared || !own) return own ?? shared;
  const lengths = (own.lookSeconds ?? own.modes) ? { lookSeconds: undefined, modes: undefined } : {};
  return { ...shared, ...lengths, ...own };
}

function readLengths({ lookSeconds, modes }: ArrayConfig, pointer: Pointer): LookLength[] {
  if (lookSeconds && modes) throw invalidField(pointer('array/modes'), 'must be left out when lookSeconds is given');
  if (modes) {
    const repeat = modes.findIndex(({ id }, index) => modes.findIndex((other) => other.id === id) < index);
    if (repeat >= 0) throw invalidField(`${pointer('array/modes')}/${repeat}/id`, `repeats ${quote(modes[repeat].id)}`);
    return modes.toSorted((a, b) => a.seconds - b.seconds);
  }
  if (!lookSeconds) throw invalidField(pointer('array/lookSeconds'), 'is required, or else modes');
  const [shortest, longest] = lookSeconds;
  if (shortest > longest) throw invalidField(pointer('array/lookSeconds'), 'must go from the shortest to the longest');
  const steps = Math.min(Math.ceil(Math.log(longest / shortest) / Math.log(LENGTHS.ratio) - 1e-9), LENGTHS.most - 1);
  const between = (step: number): number => Number((shortest * (longest / shortest) ** (step / steps)).toPrecision(3));
  const inner = Array.from({ length: Math.max(steps - 1, 0) }, (_, step) => between(step + 1));
  return [...new Set([shortest, ...inner, longest])].map((seconds) => ({ seconds }));
}

function checkTime({ lengths, overheadSeconds, share }: ArraySettings, tickSeconds: number, pointer: Pointer): void {
  const where = pointer(lengths[0].id === undefined ? 'array/lookSeconds' : 'array/modes');
  const least = lengths[0].seconds + overheadSeconds;
  const ours = share * tickSeconds;
  if (least > ours * (1 + 1e-9)) {
    const [needed, given] = [least, ours].map((seconds) => Number(seconds.toPrecision(6)));
    const cause = `the shortest takes ${needed} s with its overhead, and share × tickSeconds is ${given} s`;
    throw invalidField(where, `leaves no look that fits in a tick: ${cause}. Are they in seconds?`);
  }
  // A report may raise the share to the whole tick.
  const looks = Math.floor(tickSeconds / least + 1e-9);
  if (looks <= LIMITS.arrayLooks) return;
  const detail = `lets a tick hold ${looks} looks, and the limit on arrayLooks is ${LIMITS.arrayLooks}. Shorten the tick, or give overheadSeconds`;
  throw invalidField(where, detail, 'limit-exceeded');
}

function checkSector({ sector }: RadarSettings, { boresightDeg }: ArraySettings, pointer: Pointer): void {
  if (!sector || boresightDeg === undefined) return;
  const apart = Math.abs(wrap((sector.centerDeg - boresightDeg) * RADIANS));
  if (apart - (sector.widthDeg * RADIANS) / 2 < WIDEST_SCAN) return;
  const cause = `a face sees no further than ${Math.round(WIDEST_SCAN / RADIANS)}° from it`;
  throw invalidField(
    pointer('array/boresightDeg'),
    `faces away from the sector (centerDeg ${sector.centerDeg}): ${cause}`,
  );
}

/** Checks an array against the rest of its radar, and fills in its defaults. */
export function resolveArray(config: ArrayConfig, radar: RadarSettings, pointer: Pointer): ArraySettings {
  for (const [key, cause] of Object.entries(FOREIGN)) {
    if (radar[key as keyof RadarSettings] !== undefined)
      throw invalidField(pointer(key), `cannot go with array: ${cause}`);
  }
  if (radar.looksPerTick !== 1)
    throw invalidField(pointer('looksPerTick'), 'cannot go with array: the service chooses how many looks a tick has');
  if (radar.beamWidthDeg === undefined) throw invalidField(pointer('beamWidthDeg'), 'is required with array');
  const { referenceSeconds, overheadSeconds = 0, share = 1, rpm } = config;
  if (referenceSeconds === undefined) {
    const meaning = 'the length of look for which detectionProbability and the sigmas hold';
    throw invalidField(pointer('array/referenceSeconds'), `is required: it is ${meaning}`);
  }
  const boresightDeg = config.boresightDeg ?? (rpm ? (radar.sector?.centerDeg ?? 0) : undefined);
  const array = {
    ...config,
    boresightDeg,
    lengths: readLengths(config, pointer),
    referenceSeconds,
    overheadSeconds,
    share,
  };
  checkTime(array, radar.tickSeconds, pointer);
  checkSector(radar, array, pointer);
  return array;
}
