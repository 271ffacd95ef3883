import { expect, it } from 'vitest';
import { Scheduler } from '../../src/index.js';
import { trainingSettings } from '../../src/micro/training.js';
import { TrainingPool } from '../../src/training/training-pool.js';
import { THOROUGH } from '../support/effort.js';
import { config, FIXED, missionOf, THREE } from '../support/tracks.js';

async function train(threads, settings, run = {}) {
  const pool = new TrainingPool(threads);
  return pool
    .train(trainingSettings(missionOf({ platform: { segments: 3 }, dwell: { maxTicks: 8 }, ...settings })), run)
    .finally(() => pool.close());
}

it.each(THOROUGH ? ['gain', 'quadratic'] : ['gain'])(
  'a seed gives the same %s bank on one thread, on two, and when resumed',
  async (family) => {
    const bank = await train(1, { policy: { family } });
    expect(await train(2, { policy: { family } })).toEqual(bank);
    expect(await train(2, { policy: { family } }, { finished: [bank.segments[1]] })).toEqual(bank);
    expect((await train(2, { policy: { family, seed: 2 } })).segments).not.toEqual(bank.segments);
  },
);

it('the library trains, and takes the bank back only for the same settings', async () => {
  const policyOf = (scheduler) => {
    const manager = scheduler.createManager();
    manager.handle({ type: 'plan', tracks: THREE });
    return manager.handle({ type: 'tick' }).policy;
  };
  const scheduler = new Scheduler(config({ platform: FIXED }));
  expect(policyOf(scheduler)).toBe('provisional');
  const bank = await scheduler.train();
  expect(policyOf(scheduler)).toBe('trained');
  expect(policyOf(new Scheduler(config({ platform: FIXED }), { bank }))).toBe('trained');
  expect(() => new Scheduler(config(), { bank })).toThrow(
    /platform.path is "fixed" in the bank and "orbit" in the mission/,
  );
});
