// Missions and messages from anywhere within the limits, for the test and the benchmark of what holds up other clients.
import { Random } from '../../src/math/random.js';
import { madeUpTerrain } from '../../src/simulation/relief.js';
import { LIMITS } from '../../src/wire/limits.js';

export interface Case {
  mission: object;
  picture: { tracks: object[]; platforms: object };
  /** For `looks` to plan, and for a stream to be sent. */
  ticks: number;
}

const many = <Item>(length: number, make: (n: number) => Item): Item[] => Array.from({ length }, (_, n) => make(n));

/** With a `stride` over 1 it is a star, whose edges cross. */
const ring = (corners: number, [x, y]: number[], radius: number, stride = 1): number[][] =>
  many(corners, (n) => (2 * Math.PI * n * stride) / corners).map((angle) => [
    Math.round(x + radius * Math.cos(angle)),
    Math.round(y + radius * Math.sin(angle)),
  ]);

const SMALLEST = {
  assets: 0,
  sensors: 1,
  regions: 0,
  corners: 4,
  stride: 1,
  cells: undefined as number | undefined,
  radar: { beamWidthDeg: 2 } as object,
  moving: false,
  tracks: 4,
  idLength: 1,
  ticks: 2,
};

const RADIUS = 5000;

export function caseOf(sizes: Partial<typeof SMALLEST>, random = new Random(0)): Case {
  const { assets, sensors, regions, corners, stride, cells, radar, moving, tracks, idLength, ticks } = {
    ...SMALLEST,
    ...sizes,
  };
  const place = (): number[] => many(2, () => random.integer(-20_000, 20_000));
  const search = {
    regions: many(regions, (n) => ({
      id: `r${n}`,
      polygon: ring(corners, place(), RADIUS, stride),
      arrivalsPerMinute: 1,
    })),
    cellSize: cells && (2 * RADIUS) / Math.max(Math.floor(Math.sqrt(cells / regions)) - 1, 1),
  };
  const mission = {
    assets: many(assets, (id) => ({ id, position: place() })),
    radar,
    platform: moving ? { segments: 24 } : { path: 'fixed', position: [30_000, 0] },
    sensors: many(sensors, (n) => ({ id: `s${n}` })),
    ...(regions > 0 && { search }),
  };
  const track = (n: number): object => {
    const [x, y] = place();
    const covariance = [1e6, 400, 1e6, 400].map((most) => Math.ceil(most ** random.next()));
    return { id: String(n).padEnd(idLength, 'x'), state: [x, 5, y, -5], covariance };
  };
  const platforms = Object.fromEntries(many(sensors, (n) => [`s${n}`, { state: [30_000, 0, 0, moving ? 250 : 0] }]));
  return { mission, picture: { tracks: many(tracks, track), platforms }, ticks };
}

/** Each size is at its least, at its limit, or anywhere between on a log scale. */
export function drawCase(seed: number, mostPairs: number = LIMITS.trackAssetPairs): Case {
  const random = new Random(seed);
  const size = (least: number, most: number): number => {
    const power = Math.min(Math.max(random.uniform(-0.6, 1.15), 0), 1);
    return Math.round(least - 1 + (most - least + 1) ** power);
  };
  const [assets, sensors] = [size(0, LIMITS.assets), size(1, LIMITS.sensors)];
  const tracks = Math.min(size(1, LIMITS.tracks), Math.floor(mostPairs / assets));
  const [regions, cells] = [size(0, LIMITS.searchRegions), size(2000, LIMITS.searchCells)];
  const radar = {
    beamWidthDeg: 360 / size(1, 36_000),
    delayTicks: size(0, LIMITS.delayTicks),
    ...(random.next() < 0.3 && { maxRange: 6000 }),
    ...(random.next() < 0.5 && { slewRateDeg: size(1, 3600) }),
  };
  const sizes = { assets, sensors, tracks, regions, cells, radar, corners: size(3, LIMITS.regionCorners) };
  // So that a case takes seconds at most. A large one holds up others at its first tick, if it ever does.
  const tickWork = sensors * (tracks + (regions && cells) + 360 / radar.beamWidthDeg);
  const ticks = Math.min(size(1, LIMITS.lookTicks), Math.ceil(1e6 / tickWork));
  return caseOf({ ...sizes, ticks, moving: random.next() < 0.3, idLength: size(1, LIMITS.idLength) }, random);
}

function overLargestTerrain({ mission, ...rest }: Case): Case {
  const cellSize = 60_000 / (Math.floor(Math.sqrt(LIMITS.terrainPoints)) - 2);
  const terrain = madeUpTerrain({ hills: 200, height: 900, radius: 1500, halfWidth: 30_000, cellSize });
  return { mission: { ...mission, terrain }, ...rest };
}

/** Each takes a good part of a second, and all but the terrain are small on the wire. */
export const NOTORIOUS = {
  'a search among 1,000 assets': caseOf({ assets: 1000, regions: 1, tracks: 1, ticks: 1 }),
  '64 regions that none of 32 sensors covers': caseOf({
    regions: 64,
    sensors: 32,
    moving: true,
    radar: { beamWidthDeg: 2, maxRange: 5001 },
  }),
  'a polygon of 999 corners that crosses itself': caseOf({ regions: 1, corners: 999, stride: 499 }),
  'a search over the largest terrain': overLargestTerrain(
    caseOf({ regions: 4, cells: 100_000, sensors: 4, moving: true, tracks: 100 }),
  ),
  'the longest delay': caseOf({ radar: { beamWidthDeg: 360, delayTicks: 1000 }, sensors: 4, tracks: 200, ticks: 300 }),
};
