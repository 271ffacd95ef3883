import { expect, it } from 'vitest';
import { resolveMission } from '../../src/missions/resolve.js';
import { ARRAY, arrayMission, arrayStream, trackAt, wedgeRegion } from '../support/arrays.js';

const refusal = (settings) => {
  try {
    resolveMission(arrayMission(settings));
  } catch (error) {
    return `${error.code} ${error.errors[0].pointer}`;
  }
};

it.each([
  ['slewRateDeg', 60],
  ['tiltRateDeg', 60],
  ['settleSeconds', 0.1],
  ['travelDeg', [0, 90]],
  ['stepDeg', 1],
  ['view', { seconds: 3 }],
  ['looksPerTick', 20],
  ['beamWidthDeg', undefined],
  ['detectionProbability', 1],
])('refuses an array with %s of %j, by name', (key, value) => {
  expect(refusal({ radar: { [key]: value } })).toMatch(new RegExp(` /radar/${key}$`));
});

it.each([
  ['lookSeconds', { lookSeconds: undefined }],
  ['lookSeconds', { lookSeconds: [0.016, 0.001] }],
  ['lookSeconds', { lookSeconds: [0.25, 16] }],
  ['lookSeconds', { share: 0.001 }],
  ['modes', { modes: [{ id: 'a', seconds: 0.001 }] }],
  ['modes/1/id', { lookSeconds: undefined, modes: [0.001, 0.002].map((seconds) => ({ id: 'a', seconds })) }],
  ['referenceSeconds', { referenceSeconds: undefined }],
  ['share', { share: 20 }],
])('refuses %s in %j', (key, array) => {
  expect(refusal({ array })).toMatch(new RegExp(` /radar/array/${key}$`));
});

it('refuses a face that is turned away from its sector, and more looks than a tick may hold', () => {
  expect(refusal({ radar: { sector: { centerDeg: 180, widthDeg: 90 } } })).toMatch(/boresightDeg$/);
  expect(refusal({ array: { lookSeconds: [1e-6, 1e-3], overheadSeconds: 0 } })).toMatch(/^limit-exceeded/);
  expect(refusal({ array: { lookSeconds: [1e-5, 1e-3], overheadSeconds: 0 } })).toBeUndefined();
});

it("puts a sensor's own keys over the mission's, and leaves a camera a camera", () => {
  const own = (id, radar) => ({ id, radar });
  const sensors = [
    own('east', { array: { boresightDeg: 90 } }),
    own('moded', { array: { modes: { id: 'only', seconds: 0.004 } } }),
    own('eye', { view: { seconds: 3 } }),
  ];
  const [east, moded, eye] = resolveMission(arrayMission({ sensors })).mission.sensors.map(({ radar }) => radar.array);
  expect(east).toMatchObject({ ...ARRAY, boresightDeg: 90, share: 1 });
  expect([east.lengths.length, east.lengths[0], east.lengths[12]]).toEqual([
    13,
    { seconds: 0.00025 },
    { seconds: 0.016 },
  ]);
  expect([moded.lengths, eye]).toEqual([[{ id: 'only', seconds: 0.004 }], undefined]);
  expect(refusal({ sensors: [own('a', { array: { lookSeconds: [1, 2] } })] })).toMatch(
    '/sensors/0/radar/array/lookSeconds',
  );
});

it.each([
  ['/strategy', { strategy: 'queue' }],
  ['/type', { type: 'dwell', target: 'a' }],
  ['/platform/boresightDeg', { platform: { boresightDeg: 30 } }],
  ['/platform/share', { platform: { share: 1.5 } }],
  ['/limits/radar/travelDeg', { limits: { radar: { travelDeg: [0, 90] } } }],
])('refuses %s in a message', (pointer, fields) => {
  const reply = arrayStream().handle({ type: 'plan', tracks: [trackAt('a', 0)], ...fields });
  expect(reply.errors[0].pointer).toBe(pointer);
});

it('warns of a region whose targets are too small for the longest look', () => {
  const warnings = (rcs) =>
    resolveMission(arrayMission({ search: { regions: [wedgeRegion(0, 5, 80_000, 90_000, { rcs })] } })).warnings;
  expect([warnings(1), warnings(0.001)]).toMatchObject([[], [{ code: 'region-uncovered' }]]);
});
