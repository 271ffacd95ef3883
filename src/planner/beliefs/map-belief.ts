import { clamp } from '../../math/angles.js';
import type { MaskCause } from '../../model/mask.js';
import { MAP } from '../tuning.js';

/* The map is a prior. Each sensor learns how often it is wrong, and of each track whether it is wrong there. */

/** The detections that one sensor would have had if all that the map hid had been in sight, and those that it had. */
export class MapRecord {
  possible = MAP.priorLooks;
  detected = MAP.priorLooks * MAP.wrong;
}

/** How one track lies to one sensor. Moments are the evidence's. */
export class Shadow {
  /** By the map: the chance that it is in sight before `changesAt` and after, up to `until`, and what hides it. */
  before = 1;
  after = 1;
  changesAt = Infinity;
  until = -Infinity;
  cause: MaskCause = 'terrain';
  /** By the looks: what the last added to the chance, and when. */
  surprise = 0;
  surprisedAt = -Infinity;
}

/** The chance that a look's target was in sight: by the map alone, and by all that was known. */
export interface Clearance {
  mapped: number;
  believed: number;
}

export function wrongChance({ possible, detected }: MapRecord): number {
  return Math.min(detected / possible, 1);
}

export function mappedChance(shadow: Shadow, time: number): number {
  return time < shadow.changesAt ? shadow.before : shadow.after;
}

const priorOf = (mapped: number, record: MapRecord): number => mapped + (1 - mapped) * wrongChance(record);

export function believedChance(shadow: Shadow, record: MapRecord, time: number): number {
  const prior = priorOf(mappedChance(shadow, time), record);
  if (shadow.surprise === 0) return prior;
  return clamp(prior + shadow.surprise * Math.exp((shadow.surprisedAt - time) / MAP.seconds), prior / 100, 1);
}

export function clearanceOf(shadow: Shadow | undefined, record: MapRecord, time: number): Clearance | undefined {
  return shadow && { mapped: mappedChance(shadow, time), believed: believedChance(shadow, record, time) };
}

/** What a look brought. Its likelihood is a + b × `chance`, of which `believed` is a factor. */
interface Outcome {
  a: number;
  b: number;
  chance: number;
  now: number;
}

export function weighMap(shadow: Shadow, record: MapRecord, { mapped, believed }: Clearance, outcome: Outcome): void {
  const { a, b, chance, now } = outcome;
  const prior = priorOf(mapped, record);
  const posterior = (a * believed + b * chance) / (a + b * chance);
  if (mapped < 1 && Math.abs(believed - prior) < MAP.known) {
    // The part of a hit that is this sensor's own, and that the map does not explain.
    if (b > 0) record.detected += ((b * chance) / (a + b * chance)) * (1 - mapped / prior);
    record.possible += ((1 - mapped) * chance) / believed;
    const kept = Math.min(MAP.lastLooks / record.possible, 1);
    record.possible *= kept;
    record.detected *= kept;
  }
  shadow.surprise = mapped < 1 ? posterior - priorOf(mapped, record) : 0;
  shadow.surprisedAt = now;
}
