import { expect, it } from 'vitest';
import { Manager } from '../../src/manager/manager.js';
import { Random } from '../../src/math/random.js';
import { THOROUGH } from '../support/effort.js';
import { activeFor, managerFor } from '../support/manager.js';
import { randomCovariance } from '../support/tracks.js';

const SEEDS = THOROUGH ? 300 : 15;

function generators(random) {
  const pick = (...values) => values[random.integer(0, values.length - 1)];
  const some = (fields) => Object.fromEntries(Object.entries(fields).filter(() => random.next() < 0.5));
  const radar = () =>
    some({
      beamWidthDeg: pick(0.2, 3, 200, 360),
      slewRateDeg: pick(0.001, 30, 1e6),
      minRange: pick(0, 2000),
      maxRange: pick(6000, 1e8),
      sector: { centerDeg: pick(0, -360, 181), widthDeg: pick(0.01, 90, 359, 360) },
      minRadialSpeed: pick(0, 3, 1000),
      referenceRange: pick(1, 5000, 1e8),
      delayTicks: pick(0, 3),
    });
  const platform = () => pick({}, { path: 'fixed', position: [0, 0], altitude: 0 });
  const regions = [
    {
      id: 'r',
      polygon: [
        [-3000, -10],
        [3000, 0],
        [0, 4000],
      ],
      arrivalsPerMinute: pick(1e-6, 1e6),
    },
  ];
  const mission = () => {
    const search = random.next() < 0.3 && { regions, minShare: pick(0, 0.5, 1), cellSize: 500 };
    const sensors = ['a', '__proto__', 'c']
      .slice(0, random.integer(1, 3))
      .map((id) => ({ id, radar: radar(), platform: platform() }));
    const optional = some({
      assets: [],
      targets: { accuracy: pick(1e-3, 200), accelerationSigma: pick(0, 30) },
      dwell: { minTicks: 3 },
    });
    return {
      radar: { ...radar(), ...(search && { beamWidthDeg: 5 }) },
      sensors,
      ...(search && { search }),
      ...optional,
    };
  };
  const track = (id) => ({
    id,
    state: pick(
      [0, 0, 0, 0],
      [4000, 20, 4000, 20].map((limit) => random.uniform(-limit, limit)),
    ),
    covariance: randomCovariance(random, pick(0.01, 100, 1e6), pick(0.001, 3, 1e3)),
    ...some({
      scheduling: some({ priority: pick(0, 1e-9, 1e12), accuracy: 100, accelerationSigma: 0, maxRevisitSeconds: 0.3 }),
    }),
  });
  const message = ({ sensors }, first) => {
    const tracks = [0, 1, 2, 3].filter(() => random.next() < 0.4).map(track);
    const report = () => ({
      state: [30_000, 0, 0, 250],
      ...some({ bearingDeg: pick(0, 360, -90), available: pick(true, true, false) }),
    });
    const platforms = Object.fromEntries(
      sensors.filter(() => first || random.next() < 0.2).map(({ id }) => [id, report()]),
    );
    if (first || random.next() < 0.1)
      return {
        type: 'plan',
        tracks,
        platforms,
        strategy: pick(undefined, 'revisit', first ? undefined : 'allocation'),
      };
    if (random.next() < 0.05) return { type: 'dwell', target: 1, platforms };
    return { type: 'tick', tracks, platforms, ...pick({}, {}, {}, { complete: true }, { dropped: [pick(0, 1)] }) };
  };
  return { mission, message };
}

it('answers any mix of settings and messages with finite looks at known tracks, the same after a move', () => {
  let answered = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const { mission, message } = generators(random);
    const desk = managerFor(mission());
    for (let step = 0; step < 25; step++) {
      if (step > 0 && random.next() < 0.05) desk.active = activeFor(mission());
      const sent = message(desk.active.mission, step === 0);
      const twin = step % 8 === 7 && Manager.restore(structuredClone(desk.manager.snapshot()), () => desk.active);
      const reply = desk.manager.handle(structuredClone(sent));
      const where = `seed ${seed}, step ${step}`;
      if (twin) expect(twin.handle(sent), where).toEqual(reply);
      if (reply.type === 'error') continue;
      answered++;
      JSON.stringify(reply, (key, value) =>
        typeof value === 'number' && !Number.isFinite(value) ? expect.fail(`${where}: ${key}`) : value,
      );
      const { mission: inForce, tracks } = desk.manager;
      expect(
        reply.looks.map(({ sensor }) => sensor),
        where,
      ).toEqual(inForce.sensors.map(({ id }) => id));
      for (const { purpose, bearingDeg, targets } of reply.looks) {
        expect(purpose === 'idle' ? bearingDeg === null : bearingDeg >= 0 && bearingDeg < 360, where).toBe(true);
        expect(tracks.ids, where).toEqual(expect.arrayContaining(targets));
      }
      const [{ purpose, targets }] = reply.looks;
      if (reply.type !== 'dwell') expect(reply.next, where).toBe(purpose === 'search' ? null : (targets[0] ?? null));
    }
  }
  expect(answered).toBeGreaterThan(20 * SEEDS);
});
