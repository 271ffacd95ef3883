import fc from 'fast-check';
import { expect, it } from 'vitest';
import { AT_ORIGIN, trackAt } from '../support/beams.js';
import { runs } from '../support/effort.js';
import { activeFor, managerFor } from '../support/manager.js';

const RADARS = [
  {},
  { beamWidthDeg: 2 },
  { beamWidthDeg: 3, delayTicks: 2, slewRateDeg: 200 },
  { beamWidthDeg: 4, beamHeightDeg: 6, earthRadiusFactor: 1.333 },
  { beamWidthDeg: 2, stepDeg: 1, minRadialSpeed: 8 },
  { beamWidthDeg: 5, view: { seconds: 0.3 } },
];
const searchOf = (east) => ({
  regions: [
    {
      id: 'r',
      polygon: [
        [0, 4000],
        [east, 4000],
        [east, 9000],
      ],
      arrivalsPerMinute: 9,
    },
  ],
  cellSize: 700,
});

const missions = fc
  .record({
    ids: fc.shuffledSubarray(['a', 'b', 'c'], { minLength: 1 }),
    radars: fc.array(fc.constantFrom(...RADARS), { minLength: 3, maxLength: 3 }),
    east: fc.constantFrom(0, 3000, 6000),
    targets: fc.constantFrom({}, { accuracy: 40 }),
    dwell: fc.constantFrom({}, { maxTicks: 1 }, { minTicks: 2, maxSilentLooks: 2 }),
  })
  .map(({ ids, radars, east, ...rest }) => {
    const sensors = ids.map((id, n) => ({ id, radar: radars[n] }));
    const canSearch = sensors.every(({ radar }) => radar.beamWidthDeg) && sensors.some(({ radar }) => !radar.view);
    const onlyCameras = sensors.every(({ radar }) => radar.view);
    const platform = { ...AT_ORIGIN, altitude: 20 };
    return {
      assets: [],
      platform,
      sensors,
      ...(!onlyCameras && rest),
      ...(canSearch && east && { search: searchOf(east) }),
    };
  });

const steps = fc.record({
  mission: fc.option(missions, { nil: undefined, freq: 2 }),
  type: fc.constantFrom('tick', 'tick', 'tick', 'plan', 'plan', 'dwell'),
  seconds: fc.constantFrom(0.1, 0.1, 0, 2),
  ids: fc.subarray([0, 1, 2, 3]),
  strategy: fc.constantFrom(undefined, 'revisit', 'allocation'),
});

function play(first, script) {
  const desk = managerFor(first);
  let time = 0;
  const tracksOf = (ids, step) =>
    ids.map((id) => trackAt(id, 10 + 3 * id, 6000 + 10 * time, { sigma: 90 / (1 + step) }));
  desk.manager.handle({ type: 'plan', time, tracks: tracksOf([0, 1, 2], 0) });
  return script.map(({ mission, type, seconds, ids, strategy }, step) => {
    if (mission) desk.active = activeFor(mission);
    const extra = { tick: {}, plan: { strategy }, dwell: { target: ids[0] ?? 0 } }[type];
    const reply = desk.manager.handle({ type, time: (time += seconds), tracks: tracksOf(ids, step + 1), ...extra });
    JSON.stringify(reply, (key, value) =>
      typeof value === 'number' && !Number.isFinite(value) ? expect.fail(key) : value,
    );
    if (reply.looks)
      expect(reply.looks.map(({ sensor }) => sensor)).toEqual(desk.manager.mission.sensors.map(({ id }) => id));
    return reply;
  });
}

it('goes on when a plan takes up a mission that has lost its first sensor', () => {
  const withSensors = (...ids) => ({
    assets: [],
    platform: AT_ORIGIN,
    radar: RADARS[1],
    sensors: ids.map((id) => ({ id })),
  });
  const [reply] = play(withSensors('a', 'b'), [
    { mission: withSensors('b'), type: 'plan', seconds: 1, ids: [0, 1, 2], strategy: 'revisit' },
  ]);
  expect(reply.looks).toMatchObject([{ sensor: 'b', purpose: 'track' }]);
});

it('answers every message, whichever mission has replaced whichever', () => {
  const property = fc.property(
    missions,
    fc.array(steps, { minLength: 12, maxLength: 12 }),
    (first, script) => void play(first, script),
  );
  fc.assert(property, { seed: 32, numRuns: runs(500) });
});
