import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { isSuspect } from '../../src/planner/beliefs/hit-rate.js';
import { cellEdge, PRIOR_CELLS } from '../../src/planner/beliefs/offset.js';
import {
  Detectability,
  detectabilityInBeam,
  splitIntoCells,
  updateDetectability,
} from '../../src/planner/beliefs/detectability.js';
import { DETECTABILITY } from '../../src/planner/tuning.js';
import { shippedScenario } from '../../src/simulation/experiments/experiment.js';
import { runScenario } from '../../src/simulation/run.js';
import { COASTING, SENDS } from '../../src/simulation/world.js';
import { AT_ORIGIN, beamLoop, codesOf, trackAt } from '../support/beams.js';
import { runs, THOROUGH } from '../support/effort.js';
import { managerFor } from '../support/manager.js';
import { play, scene, targetAt } from '../support/scenes.js';

const STRATEGIES = ['revisit', 'queue', 'uncertainty', 'allocation'];
const FAULTS = ['sensor-silent', 'detections-low', 'sector-dark', 'track-silent'];
const fan = (count, step = 10) => Array.from({ length: count }, (_, n) => targetAt(`t${n}`, 20 + step * n, 10_000, 5));
const PAIR = { sensors: [{ id: 'west' }, { id: 'east', platform: { position: [6000, 0] } }] };
const RADAR = { beamWidthDeg: 2, detectionProbability: 0.9 };

/** The warnings of faults, each with its time, and each target's longest time with no detection. */
async function watch(scenario, strategy = 'revisit', run = 0) {
  const [warnings, unseen] = [[], new Map()];
  const scores = await play(
    scenario,
    strategy,
    ({ truth, followed }, reply) => {
      for (const one of reply.warnings ?? []) if (FAULTS.includes(one.code)) warnings.push({ ...one, at: truth.time });
      for (const { target, track } of followed)
        unseen.set(target.id, Math.max(unseen.get(target.id) ?? 0, (truth.tick - track.measuredOn) / 10));
    },
    run,
  );
  return { warnings, scores, longestUnseen: Math.max(...unseen.values()) };
}

it('gives the chance of the next detection after some misses, as sampling does', () => {
  const [random, azimuthSigma, half, pd] = [new Random(1), 1, 1, 0.9];
  const draw = (chances) => {
    let left = random.next();
    return chances.findIndex((chance) => (left -= chance) < 0);
  };
  expect(Matrix.rowVector(PRIOR_CELLS).sum()).toBeCloseTo(1, 6);
  const [missed, tried] = [
    [0, 0, 1.5],
    [0, -2, 3],
  ];
  const counts = { kept: 0, detected: tried.map(() => 0) };
  for (let n = 0; n < 200_000; n++) {
    const factor = [1, DETECTABILITY.faintFactor, 0][draw(Object.values(DETECTABILITY.prior))];
    const cell = draw(PRIOR_CELLS);
    const azimuth = random.uniform(cellEdge(cell, azimuthSigma, half), cellEdge(cell + 1, azimuthSigma, half));
    const chance = (bearing) => (Math.abs(bearing - azimuth) <= half ? pd * factor : 0);
    if (missed.some((bearing) => random.next() < chance(bearing))) continue;
    counts.kept++;
    tried.forEach((bearing, k) => (counts.detected[k] += chance(bearing)));
  }
  const detectability = new Detectability(0);
  splitIntoCells(detectability);
  for (const offset of missed)
    updateDetectability(detectability, { offset, azimuthSigma, half, inBeam: NaN }, { base: 1, slope: -pd });
  tried.forEach((offset, k) => {
    const believed = pd * detectabilityInBeam(detectability, { offset, azimuthSigma, half, inBeam: NaN });
    expect(Math.abs(believed - counts.detected[k] / counts.kept)).toBeLessThan(0.005);
  });
});

describe('a sensor that dies', () => {
  const dies = (more = {}) => [{ detectionProbability: 0, fromSeconds: 10, ...more }];

  it.each(
    STRATEGIES.flatMap((strategy) => [
      [strategy, 1],
      [strategy, 6],
    ]),
  )('under %s with %i tracks is named within 5 s, drops none, and recovers', async (strategy, count) => {
    const mission = { dwell: { maxSilentLooks: count > 1 ? 20 : 100 } };
    const fades = [...dies({ toSeconds: 40 }), ...dies({ fromSeconds: 55 })];
    const { warnings } = await watch(
      scene({ radar: { detectionProbability: 0.9 }, mission, targets: fan(count), fades, ticks: 620 }),
      strategy,
    );
    expect(warnings.map(({ code, id }) => [code, id])).toEqual(Array(2).fill(['sensor-silent', 'radar']));
    expect(warnings[0].at - 10).toBeLessThanOrEqual(5);
    expect(warnings[1].at - 55).toBeLessThanOrEqual(5);
  });

  it.each([{}, { targets: { accuracy: 150 } }, { dwell: { maxRevisitSeconds: 3 } }])(
    'leaves its tracks to the other, with %j',
    async (settings) => {
      const scenario = { radar: RADAR, mission: { ...PAIR, ...settings }, targets: fan(6), ticks: 900 };
      const { warnings, longestUnseen } = await watch(scene({ ...scenario, fades: dies({ sensor: 'east' }) }));
      const alone = await watch(scene({ ...scenario, mission: { ...scenario.mission, sensors: [PAIR.sensors[0]] } }));
      expect(new Set(warnings.map(({ code, id }) => `${code} ${id}`))).toEqual(new Set(['sensor-silent east']));
      expect(longestUnseen).toBeLessThan(2 * alone.longestUnseen);
    },
  );

  it('is named though a radar outside the mission goes on updating every track', async () => {
    const outsideRadar = { position: [5000, 0], scanSeconds: 1 };
    const { warnings } = await watch(
      scene({ radar: RADAR, targets: fan(20, 5), fades: dies(), outsideRadar, ticks: 200 }),
    );
    // One miss in ten passes for a detection, so it takes longer.
    expect(warnings.find(({ code }) => code === 'sensor-silent').at - 10).toBeLessThan(8);
  });

  it('leaves its search to the other', async () => {
    const polygon = [
      [0, 8000],
      [8000, 8000],
      [8000, 12_000],
      [0, 12_000],
    ];
    const search = { regions: [{ id: 'bay', polygon, arrivalsPerMinute: 20 }] };
    const traffic = { count: 5, center: [4000, 10_000], halfWidth: 2000, arrivalsPerMinute: 20 };
    const find = async (sensors, fades) => {
      const scenario = scene({ radar: RADAR, mission: { sensors, search }, traffic, fades, ticks: 900 });
      return (await play(scenario, 'revisit')).secondsToFind;
    };
    const alone = await find([PAIR.sensors[1]], []);
    expect(await find(PAIR.sensors, dies({ sensor: 'west', fromSeconds: 0 }))).toBeLessThan(1.25 * alone);
  });
});

it('gives the pd that it measures in rain, and not after the rain has gone', async () => {
  const fades = [{ detectionProbability: 0.4, toSeconds: 50 }];
  const { warnings } = await watch(scene({ radar: RADAR, targets: fan(10), fades, ticks: 1300 }));
  expect(warnings).toMatchObject([{ code: 'detections-low', id: 'radar' }]);
  const [measured, promised] = warnings[0].detail.match(/0\.\d\d/g).map(Number);
  expect(Math.abs(measured - 0.4)).toBeLessThan(0.2);
  expect(promised).toBe(0.9);
});

it.each([
  [30, 55],
  [340, 15],
])('names a dark sector from %i° to %i°, until it clears', async (from, to) => {
  const targets = Array.from({ length: 36 }, (_, n) => targetAt(n, 10 * n + 2, 10_000, 5));
  const fades = [{ detectionProbability: 0, bearingsDeg: [from, to], toSeconds: 40 }];
  const { warnings } = await watch(scene({ radar: RADAR, targets, fades, ticks: 1200 }));
  expect(warnings).toMatchObject([{ code: 'sector-dark', id: 'radar' }]);
  const named = warnings[0].detail.match(/[\d.]+(?=°)/g).map(Number);
  expect(named).toEqual([expect.closeTo(from + 2, 0), expect.closeTo(to - 3, 0)]);
});

it.each(THOROUGH ? ['honest', 'beam', 'slew', 'blind', 'late', 'two-radars', 'search', 'agile', 'busy'] : ['honest'])(
  'finds no fault in the scene %s',
  async (name) => {
    for (let run = 0; run < runs(5); run++) {
      const seen = [];
      await play(shippedScenario(name), 'revisit', (_, { warnings = [] }) => seen.push(...warnings), run);
      expect(seen.filter(({ code }) => FAULTS.includes(code))).toEqual([]);
    }
  },
);

it('does not take what the edge of a slow beam misses for a dark sector', async () => {
  const scenario = scene({
    radar: { ...RADAR, slewRateDeg: 5 },
    targets: fan(5, 17),
    accelerationSigma: 0.5,
    ticks: 900,
  });
  expect((await watch(scenario)).warnings).toEqual([]);
});

it.each([0.1, 0.3, 0.6])('finds no fault in a radar whose pd is %d, as its mission says', async (pd) => {
  const scenario = scene({ radar: { ...RADAR, detectionProbability: pd }, targets: fan(8), ticks: 200 * runs(25) });
  expect((await watch(scenario)).warnings).toEqual([]);
});

it('does not suspect a sensor whose every look holds hundreds of tracks, and misses some', async () => {
  const traffic = { count: 400, center: [0, 20_000] };
  const desk = managerFor({ assets: [], platform: AT_ORIGIN, radar: { beamWidthDeg: 20 } });
  await runScenario(
    scene({ radar: { beamWidthDeg: 20, detectionProbability: 0.9 }, traffic, ticks: 20 }),
    0,
    (simulation) => ({
      plan: () => desk.plan({ strategy: 'revisit', ...simulation.picture() }),
      tick: desk.tick,
    }),
  );
  const { hitRate } = desk.manager.intake.sensors.beams[0];
  expect(hitRate.recent.detected / hitRate.recent.looks).toBeCloseTo(0.9, 1);
  expect([isSuspect(hitRate), hitRate.low]).toEqual([false, false]);
});

it('does better than round robin beside a radar outside the mission, and finds no fault', async () => {
  const scenario = { ...shippedScenario('honest'), outsideRadar: { position: [0, -60_000], scanSeconds: 2 } };
  const [ours, theirs] = [await watch(scenario), await watch(scenario, 'round-robin')];
  expect(ours.scores.weightedRmse).toBeLessThan(theirs.scores.weightedRmse);
  expect(ours.warnings).toEqual([]);
});

describe('a track that has stopped answering', () => {
  const tracks = [0, 20, 40].map((deg) => trackAt(deg, deg));

  it.each(STRATEGIES.slice(0, 3))('keeps its dwell for minTicks under %s', (strategy) => {
    const loop = beamLoop({ radar: { beamWidthDeg: 2 }, dwell: { minTicks: 30 } }, tracks, { strategy });
    loop.dark.add(0).add(20);
    loop.run(250);
    const dwells = loop.replies.filter(({ action }) => action === 'stop');
    expect(new Set(dwells.map(({ target }) => target)).size).toBe(3);
    expect(Math.min(...dwells.map(({ dwellTicks }) => dwellTicks))).toBe(30);
  });

  it('draws goals-unmet', () => {
    const loop = beamLoop({ radar: { beamWidthDeg: 2 }, targets: { accuracy: 150, accelerationSigma: 10 } }, tracks);
    loop.dark.add(0);
    loop.run(200);
    expect(codesOf(loop.replies)).toEqual(['goals-unmet']);
  });

  it('keeps its bound while there is time for all, and draws revisit-bound-unmet when it gives that up', () => {
    const outcome = (maxRevisitSeconds) => {
      const loop = beamLoop({ radar: { maxRange: 1e5 } }, tracks, { maxRevisitSeconds });
      loop.dark.add(0);
      loop.run(80);
      return codesOf(loop.replies);
    };
    expect([outcome(1), outcome(0.2)]).toEqual([[], ['revisit-bound-unmet']]);
  });
});

/** With no fault at all, the least threatening of these targets waits up to about 5 s. */
const STARVED_SECONDS = 15;

it('starves no track that some sensor can see, under any mix of faults and habits', async () => {
  const episodes = fc.record({ perMinute: fc.integer({ min: 1, max: 30 }), seconds: fc.integer({ min: 2, max: 60 }) });
  const habits = fc.record(
    {
      coasting: fc.constantFrom(...COASTING),
      sends: fc.constantFrom(...SENDS),
      reportsDrops: fc.boolean(),
      accelerationSigma: fc.constantFrom(0.05, 5),
      falseTracks: episodes,
      idSwitchesPerMinute: fc.integer({ min: 1, max: 6 }),
    },
    { requiredKeys: [] },
  );
  const fade = fc.record(
    {
      detectionProbability: fc.constantFrom(0, 0, 0.15, 0.4),
      sensor: fc.constantFrom('west', 'east'),
      targetShare: fc.constantFrom(0.3, 0.6),
      bearingsDeg: fc.constantFrom([0, 25], [340, 5]),
      fromSeconds: fc.nat(20),
      toSeconds: fc.integer({ min: 21, max: 50 }),
      flicker: fc.constant({ seconds: 8, everySeconds: 20 }),
    },
    { requiredKeys: ['detectionProbability'] },
  );
  const setting = fc.record({
    seed: fc.nat(1000),
    habits,
    fades: fc.array(fade, { maxLength: 3 }),
    outsideRadar: fc.option(fc.constant({ position: [0, -9000], scanSeconds: 4 }), { nil: undefined, freq: 2 }),
    radar: fc.record({ beamWidthDeg: fc.constant(2), delayTicks: fc.constant(4) }, { requiredKeys: [] }),
  });
  const property = fc.asyncProperty(setting, async ({ radar, ...world }) => {
    const mission = { ...PAIR, assets: [{ id: 'port', position: [3000, 12_000] }] };
    const traffic = { count: 8, center: [3000, 12_000], halfWidth: 3000 };
    const scenario = scene({ ...world, radar: { ...radar, detectionProbability: 0.9 }, mission, traffic, ticks: 900 });
    // The time for which a target has been in plain sight of a sensor, with no detection.
    const since = new Map();
    await play(scenario, 'revisit', ({ followed, truth, radars, fades }) => {
      for (const { target, track } of followed) {
        if (radars.every((one) => fades.factor(one, target, truth.time) < 1)) since.set(target, truth.time);
        const waited = truth.time - Math.max(since.get(target) ?? 0, track.measuredOn / 10);
        if (waited > STARVED_SECONDS) expect.fail(`${target.id} is starved at ${truth.time} s`);
      }
    });
  });
  await fc.assert(property, { seed: 21, numRuns: runs(100), endOnFailure: true });
});
