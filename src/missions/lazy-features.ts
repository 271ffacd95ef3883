import { randomUUID } from 'node:crypto';
import { checkNesting, cutList } from '../wire/json-scan.js';
import { decodeText, parseLeniently, readJson } from '../wire/json.js';
import { Problem } from '../wire/problem.js';

const RUN_BYTES = 2 ** 15;

interface Mapped {
  roads?: { geojson?: { features?: unknown[] } };
}

/**
 * A map's features, left as bytes and parsed a run at a time whenever they are iterated. Parsed whole, they take five
 * times their size. To the schema this is an empty list.
 */
export class LazyFeatures extends Array<unknown> {
  constructor(
    private readonly bytes: Uint8Array,
    private readonly cuts: number[],
  ) {
    super();
  }

  /** Each run of features as strict JSON, without brackets. They must have been iterated, and so checked, before. */
  *runTexts(): Generator<string, undefined> {
    for (const text of this.sources())
      yield /NaN|Infinity/.test(text) ? JSON.stringify(this.parse(text)).slice(1, -1) : text;
  }

  override *[Symbol.iterator](): Generator<unknown, undefined> {
    for (const text of this.sources()) yield* this.parse(text);
  }

  private *sources(): Generator<string, undefined> {
    for (let k = 1; k < this.cuts.length; k++)
      yield decodeText(this.bytes.subarray(this.cuts[k - 1] + 1, this.cuts[k]));
  }

  private parse(text: string): unknown[] {
    try {
      if (text.trim()) return parseLeniently(`[${text}]`) as unknown[];
    } catch {
      // The whole document gives the same fault with its true place.
    }
    readJson(this.bytes);
    throw new Problem('invalid-json', 'The features are not valid JSON.');
  }
}

function withLazyFeatures(bytes: Buffer): unknown {
  const key = bytes.indexOf('"features"');
  const cuts = key < 0 ? undefined : cutList(bytes, bytes.indexOf('[', key), RUN_BYTES);
  if (!cuts || cuts.length < 3) return undefined;
  checkNesting(bytes);
  // The list was found by its name alone. A marker in its place shows whether it is the map's.
  const marker = randomUUID();
  const value = readJson(
    Buffer.concat([bytes.subarray(0, cuts[0] + 1), Buffer.from(`"${marker}"`), bytes.subarray(cuts.at(-1))]),
  );
  const geojson = (value as Mapped | null)?.roads?.geojson;
  if (geojson?.features?.[0] !== marker) return undefined;
  geojson.features = new LazyFeatures(bytes, cuts);
  return value;
}

/** `readJson` for a mission, whose features are `LazyFeatures` if there are many. */
export function readMissionJson(bytes: Uint8Array): unknown {
  try {
    return withLazyFeatures(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)) ?? readJson(bytes);
  } catch {
    return readJson(bytes);
  }
}

/** JSON.stringify for what `readMissionJson` gave. Lazy features come a run at a time, as they were written. */
export function* missionTexts(value: unknown): Generator<string, void> {
  const { roads } = value as Mapped;
  const features = roads?.geojson?.features;
  if (!(features instanceof LazyFeatures)) {
    yield JSON.stringify(value);
    return;
  }
  const marker = randomUUID();
  const marked = { ...(value as Mapped), roads: { ...roads, geojson: { ...roads?.geojson, features: [marker] } } };
  const [before, after] = JSON.stringify(marked).split(`"${marker}"`);
  yield before;
  let separator = '';
  for (const run of features.runTexts()) {
    yield separator + run;
    separator = ',';
  }
  yield after;
}
