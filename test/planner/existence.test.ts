import { describe, expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { shippedScenario } from '../../src/simulation/experiments/experiment.js';
import { runScenario } from '../../src/simulation/run.js';
import { beamLoop, codesOf, trackAt } from '../support/beams.js';
import { runs } from '../support/effort.js';
import { managerFor } from '../support/manager.js';
import { diagonal } from '../support/tracks.js';

const POLYGON = [
  [-4000, 5000],
  [4000, 5000],
  [4000, 12_000],
  [-4000, 12_000],
];
const SEARCHING = {
  radar: { beamWidthDeg: 2, rangeRateSigma: 1e6 },
  search: { regions: [{ id: 'bay', polygon: POLYGON, arrivalsPerMinute: 6 }] },
};

/** From one detection: a place, and no velocity. */
const newTrack = (id, bearing, range, more) =>
  trackAt(id, bearing, range, { speed: 0, covariance: diagonal([900, 900, 900, 900]), ...more });
const existenceOf = ({ manager: { tracks } }, id) => tracks.evidence[tracks.rowOf(id)].existence;

describe('what a track says', () => {
  const heard = (fields) => {
    const { desk } = beamLoop(SEARCHING, []);
    const { warnings = [] } = desk.tick({ tracks: [newTrack('n', 0, 8000, fields)] });
    return { ...existenceOf(desk, 'n'), warnings };
  };

  it('is read under our names and MATLAB’s', () => {
    expect(heard({ IsConfirmed: false })).toEqual(heard({ tentative: true }));
    expect(heard({ IsConfirmed: 1 })).toEqual(heard({ tentative: false }));
    expect(heard({ tentative: false }).chance).toBeGreaterThan(heard({ tentative: true }).chance);
    expect(heard({ existence: 0.02 }).chance).toBe(0.02);
    expect(heard({ tentative: null, existence: [] })).toEqual(heard({}));
  });

  it.each([{ tentative: 'yes' }, { IsConfirmed: 2 }, { existence: 80 }, { existence: '0.5' }])(
    'draws a warning, and is ignored, if it is %j',
    (fields) => {
      expect(heard(fields)).toEqual({
        ...heard({}),
        warnings: [expect.objectContaining({ id: 'n', code: 'existence-unusable' })],
      });
    },
  );

  it('decides between two tracks that are otherwise alike', () => {
    const tracks = [
      trackAt('doubtful', 0, 9000, { sigma: 40, existence: 0.05 }),
      trackAt('sure', 30, 9000, { existence: 0.95 }),
    ];
    expect(beamLoop({ radar: { beamWidthDeg: 2 } }, tracks).replies[0].next).toBe('sure');
  });
});

it.each([{}, { tentative: true }])('breaks off its search to confirm a new track, with %j', (fields) => {
  const loop = beamLoop(SEARCHING, []);
  loop.run(60);
  loop.run(1, { tracks: [newTrack('new', 10, 8000, fields)] });
  expect(loop.run(3).flat()).toContainEqual(expect.objectContaining({ why: 'confirm', targets: ['new'] }));
});

/** Every second tick begins a false track in the beam, which the tracker drops after 2 s. */
function amongFalseTracks(fields) {
  const [loop, random, live] = [beamLoop(SEARCHING, []), new Random(33), []];
  const ticks = Array.from({ length: 300 }, (_, tick) => {
    const { bearingDeg } = loop.replies.at(-1).looks[0];
    const tracks = tick % 2 ? [] : [newTrack(tick, bearingDeg, random.uniform(6500, 12_000), fields)];
    const dropped = tracks.length > 0 && live.push(tick) > 10 ? [live.shift()] : [];
    return loop.run(1, { tracks, dropped })[0];
  });
  return { loop, searches: ticks.filter(([{ purpose }]) => purpose === 'search').length };
}

it.each([{}, { tentative: true }])(
  'measures a stream of false tracks, goes on searching and blames no sensor, with %j',
  (fields) => {
    const { loop, searches } = amongFalseTracks(fields);
    const { falseTracks, looks } = loop.desk.manager.intake.sensors.beams[0].falseAlarms;
    expect(Math.abs(falseTracks / looks - 0.5)).toBeLessThan(0.07);
    // Each false track takes a look or two.
    expect(searches).toBeGreaterThan(300 - 1.6 * 150);
    expect(codesOf(loop.replies)).toEqual([]);
    expect(loop.desk.manager.intake.timeouts.confirmed.seconds).toBeUndefined();
  },
);

it('leaves false tracks of little priority to search', () => {
  expect(amongFalseTracks({ scheduling: { priority: 0.01 } }).searches).toBeGreaterThan(270);
});

async function follow(scenario, run, onTick) {
  const { mission } = scenario;
  const desk = managerFor();
  desk.active = { mission, policy: desk.active.policy };
  const warnings = [];
  const connect = (simulation) => ({
    plan: () => desk.manager.handle({ type: 'plan', ...simulation.picture() }),
    tick: desk.tick,
  });
  await runScenario(scenario, run, connect, ({ truth }, reply) => {
    warnings.push(...(reply.warnings ?? []).map((warning) => ({ ...warning, at: truth.time })));
    onTick?.(desk.manager);
  });
  return warnings;
}

it('names the patch that makes false tracks, and no place where they are even', async () => {
  const clutterIn = async (name) =>
    (await follow({ ...shippedScenario(name), ticks: 400 }, 0)).filter(({ code }) => code === 'clutter');
  const [{ detail }] = await clutterIn('patch');
  const [x, y] = JSON.parse(detail.match(/\[.*?\]/)[0]);
  expect(Math.abs(Math.hypot(x, y) - 7000)).toBeLessThan(1200);
  expect(await clutterIn('clutter')).toEqual([]);
});

it.each(['clear', 'clutter'])('names a radar that dies in %s, though its tracks are soon deleted', async (name) => {
  for (let run = 0; run < runs(5); run++) {
    const scenario = {
      ...shippedScenario(name),
      ticks: 800,
      fades: [{ detectionProbability: 0, fromSeconds: 50 }],
    };
    const { at } = (await follow(scenario, run)).find(({ code }) => code === 'sensor-silent');
    expect(at).toBeGreaterThan(50);
  }
});
