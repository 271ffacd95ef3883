import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readScenario } from '../../src/simulation/scenario.js';
import { Simulation } from '../../src/simulation/simulation.js';
import { COASTING, SENDS } from '../../src/simulation/world.js';
import { STRATEGY_NAMES } from '../../src/wire/schemas/stream.js';
import { THOROUGH } from '../support/effort.js';
import { play, scene, targetAt } from '../support/scenes.js';
import { config } from '../support/tracks.js';

const targets = [targetAt('a', 0, 10_000, 10), targetAt('b', 90, 10_000, 10)];
const ids = ({ tracks }) => tracks.map(({ id }) => id);

describe('a tracker with habits', () => {
  /** The messages after a look that detects `a`, and then one that misses it. */
  function hitThenMiss(habits) {
    const simulation = new Simulation(scene({ targets, habits }), 0);
    const hit = simulation.tick({ next: 'a' });
    simulation.truth.targets[0].darkUntil = Infinity;
    return [hit, simulation.tick({ next: 'a' })];
  }

  it('tells of a miss in its own way', () => {
    expect(hitThenMiss({})[1].tracks).toEqual([]);
    const [
      {
        tracks: [measured],
      },
      {
        tracks: [predicted],
      },
    ] = hitThenMiss({ coasting: 'predicted' });
    expect(predicted.state[2]).toBeCloseTo(measured.state[2] + 0.1 * measured.state[3], 9);
    expect(predicted.covariance[1][1]).toBeGreaterThan(measured.covariance[1][1]);
    expect(hitThenMiss({ coasting: 'flagged' })[1].tracks).toEqual([{ ...predicted, coasted: true }]);
    expect(hitThenMiss({ coasting: 'repeated' })[1].tracks).toEqual([{ ...measured, time: 0.1 }]);
    expect(ids(hitThenMiss({ sends: 'all' })[1])).toEqual(['a', 'b']);
  });

  it.each([{}, { sends: 'complete' }])(
    'with %j gives a listener its very list, through false tracks and switches',
    (way) => {
      const habits = { ...way, falseTracks: { perMinute: 120, seconds: 1 }, idSwitchesPerMinute: 300 };
      const traffic = { count: 3, meanLifeSeconds: 2 };
      const simulation = new Simulation(scene({ traffic, habits, loss: { unseenSeconds: 1 } }), 0);
      const known = new Set(ids(simulation.picture()));
      const all = new Set();
      for (let tick = 0; tick < 300; tick++) {
        const message = simulation.tick({ next: simulation.tracks[0]?.id ?? null });
        if (message.complete) known.clear();
        for (const id of message.dropped ?? []) expect(known.delete(id)).toBe(true);
        for (const id of ids(message)) [known, all].forEach((set) => set.add(id));
        expect([...known].sort()).toEqual(ids(simulation.picture()).sort());
      }
      expect([...all].join()).toMatch(/false-/);
      expect([...all].join()).toMatch(/v\d+\.3/);
    },
  );

  it('hears nothing of a target while it is dark', () => {
    const habits = { dark: { perMinute: 6, seconds: 2 } };
    const simulation = new Simulation(scene({ targets: targets.slice(0, 1), habits }), 0);
    const heard = Array.from({ length: 1000 }, () => simulation.tick({ next: 'a' }).tracks.length).join('');
    const silences = heard.match(/0+(?=1)/g).map(({ length }) => length);
    expect(Math.min(...silences)).toBeGreaterThanOrEqual(20);
    expect(silences.length).toBeGreaterThan(3);
  });
});

// A track is starved if it waits longer than this, and twice as long as any does under a well-behaved tracker. Waits
// of just over 6 s do occur under `revisit`, while it rebuilds a track that has come back from the dark.
const STARVED_SECONDS = 10;

/** The longest wait for a look, in seconds, of a target that has not been dark since it was last detected. */
async function longestAnsweringWait(settings, strategy) {
  const scenario = readScenario({ mission: config(), ticks: 600, traffic: { count: 5, halfWidth: 1000 }, ...settings });
  let longest = 0;
  await play(scenario, strategy, ({ followed, truth }) => {
    for (const { target, track, lastLook } of followed)
      if (target.darkUntil <= track.measuredOn / 10) longest = Math.max(longest, (truth.tick - lastLook) / 10);
  });
  return longest;
}

it.each(STRATEGY_NAMES)('%s starves no answering track under any mix of habits', async (strategy) => {
  const episodes = fc.record({ perMinute: fc.integer({ min: 1, max: 4 }), seconds: fc.integer({ min: 2, max: 60 }) });
  const mixes = fc.record(
    {
      coasting: fc.constantFrom(...COASTING),
      sends: fc.constantFrom(...SENDS),
      reportsDrops: fc.boolean(),
      accelerationSigma: fc.constantFrom(0.05, 5),
      falseTracks: episodes,
      idSwitchesPerMinute: fc.integer({ min: 1, max: 6 }),
      dark: episodes,
    },
    { requiredKeys: [] },
  );
  const property = fc.asyncProperty(fc.nat(1000), mixes, async (seed, habits) => {
    const wait = await longestAnsweringWait({ seed, habits }, strategy);
    // The control has the same filter and ids, and reports well. To a scheduler a switched id is just a new track.
    const { accelerationSigma, idSwitchesPerMinute } = habits;
    const control = { seed, habits: { accelerationSigma, idSwitchesPerMinute } };
    const limit = wait > STARVED_SECONDS ? 2 * (await longestAnsweringWait(control, strategy)) : STARVED_SECONDS;
    expect(wait).toBeLessThanOrEqual(limit);
  });
  await fc.assert(property, { seed: 1, numRuns: THOROUGH ? 100 : 4, endOnFailure: true });
});
