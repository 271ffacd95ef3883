import { NEW_ARRAY } from './arrays.js';
import { listAt, same, valueAt, withValue } from './draft.js';
import { ASSETS, SENSORS } from './edits.js';

export interface Preset {
  name: string;
  summary: string;
  assetRadius: number;
  platform: object;
  /** From the starting points of docs/tuning.md, or a shipped scene, with a sensor that suits such targets. */
  settings: Record<'radar' | 'targets' | 'threat' | 'dwell', object>;
}

export const PRESETS: Preset[] = [
  {
    name: 'Vehicles',
    summary: 'About 15 m/s, seen from an aircraft in orbit',
    assetRadius: 50,
    platform: { path: 'orbit', center: [0, 0], radius: 30_000, speed: 250, altitude: 5000 },
    settings: {
      radar: { beamWidthDeg: 2, rangeSigma: 20, azimuthSigmaDeg: 0.5, rangeRateSigma: 5 },
      targets: { accelerationSigma: 0.5 },
      threat: { speedScale: 10 },
      dwell: { operatingCost: 0.2, maxRevisitSeconds: 15 },
    },
  },
  {
    name: 'Ships',
    summary: 'About 8 m/s, seen from the shore without Doppler',
    assetRadius: 500,
    platform: { path: 'fixed', position: [0, -8000], altitude: 50 },
    settings: {
      radar: { beamWidthDeg: 1, rangeSigma: 15, azimuthSigmaDeg: 0.3, rangeRateSigma: 1e6, maxRange: 30_000 },
      targets: { accelerationSigma: 0.6 },
      threat: { speedScale: 5, speedCap: 25 },
      dwell: { operatingCost: 0.1, maxRevisitSeconds: 60 },
    },
  },
  {
    name: 'Aircraft',
    summary: 'About 200 m/s, seen from the ground',
    assetRadius: 3000,
    platform: { path: 'fixed', position: [0, -30_000], altitude: 20 },
    settings: {
      radar: { beamWidthDeg: 2, rangeSigma: 40, azimuthSigmaDeg: 0.2, rangeRateSigma: 5, maxRange: 120_000 },
      targets: { accelerationSigma: 15 },
      threat: { speedScale: 130, speedCap: 700 },
      dwell: { operatingCost: 0.5, beta: { others: 0 }, maxTicks: 10, maxRevisitSeconds: 4 },
    },
  },
  {
    name: '3-D radar',
    summary: 'Drones, seen from a mast by a beam that tilts',
    assetRadius: 500,
    platform: { path: 'fixed', position: [0, -1000], altitude: 10 },
    settings: {
      radar: {
        beamWidthDeg: 4,
        beamHeightDeg: 12,
        minElevationDeg: 0,
        maxElevationDeg: 85,
        rangeSigma: 10,
        azimuthSigmaDeg: 0.5,
        elevationSigmaDeg: 1,
        rangeRateSigma: 2,
        maxRange: 8000,
      },
      targets: { accelerationSigma: 4 },
      threat: { speedScale: 20 },
      dwell: { maxRevisitSeconds: 5 },
    },
  },
  {
    name: 'Phased array',
    summary: 'Aircraft, seen by a face that makes many looks in a tick',
    assetRadius: 3000,
    platform: { path: 'fixed', position: [0, -40_000], altitude: 20 },
    settings: {
      radar: {
        beamWidthDeg: 2,
        rangeSigma: 15,
        azimuthSigmaDeg: 0.1,
        rangeRateSigma: 5,
        referenceRange: 50_000,
        array: { ...NEW_ARRAY, boresightDeg: 0, share: 0.2 },
      },
      targets: { accelerationSigma: 15 },
      threat: { speedScale: 130, speedCap: 700 },
      dwell: { maxRevisitSeconds: 4 },
    },
  },
  {
    name: 'Harbour camera',
    summary: 'Shows each boat for 3 s, from a mast',
    assetRadius: 200,
    platform: { path: 'fixed', position: [0, -600], altitude: 20 },
    settings: {
      radar: { view: { seconds: 3 }, beamWidthDeg: 5, slewRateDeg: 30, settleSeconds: 0.5, maxRange: 4000 },
      targets: { accelerationSigma: 0.3 },
      threat: { speedScale: 5 },
      dwell: {},
    },
  },
];

/** The preset whose settings the draft has, unchanged. */
export function presetOf(draft: unknown): Preset | undefined {
  return PRESETS.find(({ settings }) =>
    Object.entries(settings).every(([key, own]) => same(valueAt(draft, [key]) ?? {}, own)),
  );
}

/** What the user has placed stays where it is, and so do a platform and an asset's radius that were changed. */
export function withPreset(draft: unknown, { settings, platform, assetRadius }: Preset): unknown {
  const old = valueAt(draft, ['platform']);
  const placed = valueAt(draft, SENSORS) || (old && !PRESETS.some((preset) => same(preset.platform, old)));
  const untouched = [undefined, presetOf(draft)?.assetRadius];
  const assets = listAt(draft, ASSETS).map((asset) =>
    untouched.includes(valueAt(asset, ['radius']) as number) ? withValue(asset, ['radius'], assetRadius) : asset,
  );
  return { ...(draft as object), ...settings, assets, ...(!placed && { platform }) };
}

export const NEW_MISSION = withPreset({ assets: [{ id: 'depot', position: [0, 0] }] }, PRESETS[0]);
