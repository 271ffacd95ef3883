import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { PROMISES, WORTHS } from '../../src/planner/claims/index.js';
import { RULES, switches } from '../../src/planner/rules.js';
import { beamLoop, codesOf, trackAt } from '../support/beams.js';
import { play, scene, targetAt } from '../support/scenes.js';
import { boat, cameraMission, watchWith } from '../support/cameras.js';

const BEAM = { beamWidthDeg: 2 };
const POLYGON = [
  [-3000, 5000],
  [3000, 5000],
  [3000, 9000],
  [-3000, 9000],
];
const SEARCH = { regions: [{ id: 'bay', polygon: POLYGON, arrivalsPerMinute: 5 }] };
const warningsOf = ({ replies }) => replies.flatMap(({ warnings = [] }) => warnings);

/** The longest that a track went without a look, in seconds. */
function longestWait(ticks, id) {
  const seen = [-1, ...ticks.flatMap(([{ targets }], tick) => (targets.includes(id) ? tick : [])), ticks.length];
  return Math.max(...seen.slice(1).map((tick, n) => tick - seen[n])) / 10;
}

const ring = (count, priorityOf = () => 1) =>
  Array.from({ length: count }, (_, n) => trackAt(n, 5 + 5 * n, 10_000, { scheduling: { priority: priorityOf(n) } }));

describe("a look's why", () => {
  const tracks = [trackAt('a', 90), trackAt('b', 120)];
  const whys = (settings, plan) =>
    new Set(
      beamLoop({ radar: BEAM, ...settings }, tracks, plan)
        .run(30)
        .map(([{ why }]) => why),
    );

  it.each([
    [{}, {}, ['error']],
    [{}, { strategy: 'queue' }, ['strategy']],
    [{}, { tracks: [] }, ['none']],
    [{ dwell: { minTicks: 3 } }, {}, ['error', 'min-ticks']],
    [{ search: { ...SEARCH, missDistance: 1e5 } }, { maxRevisitSeconds: 1 }, ['search', 'revisit-bound']],
    [{ search: { ...SEARCH, missDistance: 0.01, minShare: 0.5 } }, {}, ['error', 'min-share']],
    [{ targets: { accuracy: 45, accelerationSigma: 10 } }, {}, ['goal', 'none']],
  ])('with %j and %j is among %j', (settings, plan, expected) => {
    expect(whys(settings, plan)).toEqual(new Set(expected));
  });

  it("is dwell for a client's own, and names a camera's first views, repeats and holds", () => {
    const { desk } = beamLoop({ radar: BEAM }, tracks);
    expect(desk.manager.handle({ type: 'dwell', target: 'b' }).looks[0].why).toBe('dwell');
    const stream = watchWith(cameraMission(), [boat('a', 10), boat('b', 50)]).run(200);
    expect([...new Set(stream.looks.map(([{ why }]) => why))]).toEqual(['first-view', 'repeat-view']);
    stream.tick({ hold: { track: 'a' } });
    expect(stream.last[0].why).toBe('hold');
  });

  it('is in the manual for every claim, as is every rule', () => {
    const page = readFileSync(new URL('../../docs/method.md', import.meta.url), 'utf8');
    for (const name of [...PROMISES, ...WORTHS].map((claim) => claim.name).concat(RULES))
      expect(page).toContain(`| \`${name}\``);
  });
});

describe('when not every bound can be kept', () => {
  it.each([undefined, 0.5])('a threat among 70 harmless tracks keeps its own (%s), and search goes on', (own) => {
    const threat = trackAt('threat', 0, 12_000, { scheduling: { priority: 1000, maxRevisitSeconds: own } });
    const loop = beamLoop({ radar: BEAM, search: SEARCH }, [...ring(70), threat], { maxRevisitSeconds: 4 });
    const ticks = loop.run(300);
    expect(longestWait(ticks, 'threat')).toBeLessThanOrEqual(own ?? 4);
    expect(ticks.slice(150).filter(([{ purpose }]) => purpose === 'search').length).toBeGreaterThan(10);
    const [{ detail }, ...others] = warningsOf(loop);
    const late = ring(70).filter(({ id }) => longestWait(ticks, id) > 4).length;
    expect([Math.abs(Number(detail.match(/(\d+) of 71/)[1]) - late) <= 5, others]).toEqual([true, []]);
  });

  it.each([
    [42, 36],
    [70, 20],
  ])('of %i tracks, the %i most threatening keep it', (count, kept) => {
    const ticks = beamLoop(
      { radar: BEAM },
      ring(count, (n) => n + 1),
      { maxRevisitSeconds: 4 },
    ).run(130);
    for (let id = count - kept; id < count; id++) expect(longestWait(ticks, id)).toBeLessThanOrEqual(4);
  });

  it('two radars keep all that neither could alone', () => {
    const loop = beamLoop({ radar: BEAM, sensors: [{ id: 'a' }, { id: 'b' }] }, ring(16), { maxRevisitSeconds: 1 });
    loop.run(60);
    expect(codesOf(loop.replies)).toEqual([]);
  });

  it("harmless tracks' bounds give way to a threat's goal", () => {
    const scheduling = { priority: 1000, accuracy: 80, accelerationSigma: 30, maxRevisitSeconds: 100 };
    const loop = beamLoop({ radar: BEAM }, [trackAt('threat', 0, 5000, { scheduling }), ...ring(20)], {
      maxRevisitSeconds: 2.05,
    });
    for (let tick = 0; tick < 100; tick++) {
      loop.run(1);
      expect(Math.sqrt(loop.tracks[0].covariance[0][0] + loop.tracks[0].covariance[2][2])).toBeLessThan(80);
    }
  });
});

/** What `work` gives with a claim or a rule, and without it. */
function withAndWithout(name, work) {
  const on = work();
  switches.off.add(name);
  try {
    return [on, work()];
  } finally {
    switches.off.clear();
  }
}

it('a radar that sees only one track chooses before one that sees both', () => {
  const radar = { beamWidthDeg: 2, rangeSigma: 1, azimuthSigmaDeg: 0.01 };
  const sensors = [{ id: 'wide' }, { id: 'narrow', radar: { sector: { centerDeg: 0, widthDeg: 20 } } }];
  const tracks = [trackAt('x', 0, 5000, { sigma: 31 }), trackAt('y', 90, 5000)];
  const seen = () =>
    new Set(beamLoop({ radar, sensors }, tracks).replies[0].looks.flatMap(({ targets }) => targets)).size;
  expect(withAndWithout('fewest-first', seen)).toEqual([2, 1]);
});

it("a dead radar's looks do not count towards a bound", async () => {
  const scenario = scene({
    radar: { beamWidthDeg: 2, detectionProbability: 1 },
    mission: {
      sensors: [{ id: 'live' }, { id: 'dead' }],
      assets: [{ id: 'site', position: [10_000, 0], radius: 1 }],
      dwell: { maxRevisitSeconds: 2 },
    },
    targets: [90, 120, 150].map((bearing) => targetAt(bearing, bearing)),
    fades: [{ sensor: 'dead', detectionProbability: 0 }],
    ticks: 400,
  });
  const longestUnseen = async () => {
    let longest = 0;
    await play(scenario, 'revisit', ({ truth, tracks }) => {
      for (const { measuredOn } of truth.tick > 200 ? tracks : [])
        longest = Math.max(longest, (truth.tick - measuredOn) / 10);
    });
    return longest;
  };
  expect(await longestUnseen()).toBeLessThanOrEqual(2);
  switches.off.add('handover');
  expect(await longestUnseen().finally(() => switches.off.clear())).toBeGreaterThanOrEqual(4);
});

it('goals that cannot all be kept do not end search', () => {
  const settings = {
    radar: { beamWidthDeg: 4 },
    search: { ...SEARCH, missDistance: 3000 },
    targets: { accuracy: 70, accelerationSigma: 30 },
  };
  const loop = beamLoop(
    settings,
    ring(24, (n) => 1 / (n + 1)),
  );
  const ticks = loop.run(250).slice(100);
  expect(ticks.filter(([{ purpose }]) => purpose === 'search').length).toBeGreaterThan(10);
  expect(Math.sqrt(loop.tracks[0].covariance[0][0] + loop.tracks[0].covariance[2][2])).toBeLessThan(70);
});

it('names, once, the tracks that are too faint to be worth a look', () => {
  const tracks = [...ring(20), trackAt('far', 140, 25_000), trackAt('further', 180, 27_000)];
  const loop = beamLoop({ radar: { ...BEAM, referenceRange: 10_000 } }, tracks);
  expect(new Set(loop.run(100).flatMap(([{ targets }]) => targets)).size).toBe(20);
  expect(warningsOf(loop)).toMatchObject([
    { id: 'far', code: 'track-faint' },
    { id: 'further', code: 'track-faint' },
  ]);
});

it('does not say that nothing covers a track or a region until a sensor stays away', () => {
  const loop = beamLoop({ radar: BEAM, search: SEARCH }, [trackAt('a', 90)]);
  for (let tick = 0; tick < 100; tick++) loop.run(1, { platform: { available: tick % 10 >= 3 } });
  expect(codesOf(loop.replies)).toEqual([]);
  loop.run(25, { platform: { available: false } });
  expect(codesOf(loop.replies)).toEqual(['track-out-of-view', 'region-uncovered']);
});
