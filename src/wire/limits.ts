const MIB = 2 ** 20;

/** Every size limit. A release may raise one, never lower it. docs/operations.md lists them. */
export const LIMITS = {
  tracks: 20_000,
  assets: 1000,
  trackAssetPairs: 2_000_000,
  sensors: 32,
  arrayLooks: 10_000,
  arrayModes: 32,
  delayTicks: 1000,
  searchRegions: 64,
  regionCorners: 1000,
  searchCells: 100_000,
  lookTicks: 1000,
  plannedPairs: 10_000_000,
  stateElements: 24,
  idLength: 256,
  segments: 720,
  dwellTicks: 1000,
  trainingAllocation: 64,
  roadEdges: 1_000_000,
  roadVertices: 2_000_000,
  terrainPoints: 2_000_000,
  missions: 1000,
  storedBytes: 1024 * MIB,
  bodyBytes: 32 * MIB,
  missionBytes: 64 * MIB,
  looksBytes: 64 * MIB,
  frameBytes: 16 * MIB,
  nesting: 32,
} as const;

/** The largest magnitudes accepted, in metres and seconds. */
export const MAGNITUDES = {
  position: 1e8,
  velocity: 1e5,
  positionVariance: 1e14,
  velocityVariance: 1e10,
  time: 1e12,
} as const;
