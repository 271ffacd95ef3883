import { resolveMission } from '../../missions/resolve.js';
import { sampleSteps } from './samples.js';

const ASSETS = [{ id: 0, position: [0, 0] }];

const MISSIONS = [
  { assets: ASSETS },
  {
    assets: ASSETS,
    threat: { moments: 'taylor2' },
    radar: { beamWidthDeg: 5, slewRateDeg: 360 },
    sensors: [{ id: 'flying' }, { id: 'fixed', platform: { path: 'fixed', position: [0, 9000], altitude: 0 } }],
  },
];

/** Does made-up work of every kind, so that a thread's first real message finds the code compiled. */
export function warmUp(tracks: number, requests = 1): void {
  for (const config of MISSIONS) {
    const { mission } = resolveMission(structuredClone(config));
    const steps = sampleSteps(mission, { kind: 'stream', tracks });
    for (const kind of ['schedule', 'looks'] as const) {
      for (let n = 0; n < requests; n++) steps.push(...sampleSteps(mission, { kind, tracks }));
    }
    for (const step of steps) step();
  }
}
