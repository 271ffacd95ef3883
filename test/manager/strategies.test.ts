import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { activeFor, managerFor } from '../support/manager.js';
import { diagonal, expectClose, FIXED, randomTracks, THREE, track } from '../support/tracks.js';

describe('an allocation dwell', () => {
  it('scales its shares to sum to 1 and leads with the largest, whatever the ids', () => {
    const tracks = [track(0), track('__proto__'), track('idle')];
    const reply = managerFor().dwell({ tracks, allocation: JSON.parse('{"0": 1, "__proto__": 3}') });
    expect(reply.target).toBe('__proto__');
    expect(JSON.stringify(reply.allocation)).toBe('{"0":0.25,"__proto__":0.75}');
  });

  it('is a queue dwell when one target has it all', () => {
    const [shared, single] = [managerFor(), managerFor()];
    shared.dwell({ allocation: { b: 5, a: 0 } });
    single.dwell({ target: 'b' });
    expect(shared.ticks(3)).toEqual(single.ticks(3));
  });

  it('trades a share for looksPerTick', () => {
    const dwell = { beta: { lead: 1, others: 0 } };
    const [half, whole] = [managerFor({ dwell, radar: { looksPerTick: 2 } }), managerFor({ dwell })];
    half.dwell({ allocation: { a: 1, b: 1 } });
    whole.dwell({ target: 'a' });
    expectClose(half.tick().score, whole.tick().score, 1e-12);
  });
});

it("allocation shares every tick by the queue's shares", () => {
  const desk = managerFor({ dwell: { operatingCost: 0, maxTicks: 2, beta: { others: 0 } } });
  const plan = desk.plan({ strategy: 'allocation' });
  const [during, after] = desk.ticks(2);
  const shares = ({ queue }) => Object.fromEntries(queue.map(({ id, share }) => [id, share]));
  expectClose(
    [plan.allocation, during.allocation, after.allocation],
    [shares(plan), shares(plan), shares(after)],
    1e-12,
  );
});

it('uncertainty leads with the largest ln|P|, whatever the threat', () => {
  const desk = managerFor({ dwell: { maxTicks: 1 } });
  const vague = (one, variance) => ({ ...one, covariance: diagonal([variance, 25, variance, 25]) });
  expect(desk.plan({ strategy: 'uncertainty', tracks: THREE.with(2, vague(THREE[2], 2e4)) }).next).toBe('c');
  expect(desk.tick({ tracks: [vague(THREE[2], 10), vague(THREE[1], 3e4)] }).next).toBe('b');
});

describe('revisit', () => {
  /** A detection that leaves the covariance much as it was. */
  const seen = (one, tick) => ({ ...one, covariance: one.covariance.map((row) => row.map((p) => p * 0.998 ** tick)) });

  /** The ticks between looks at each target. */
  function waits(desk, tracks, fields, ticks) {
    const replies = [desk.plan({ strategy: 'revisit', tracks, ...fields })];
    const last = new Map(tracks.map(({ id }) => [id, 0]));
    let longest = 0;
    for (let tick = 1; tick <= ticks; tick++) {
      const { next } = replies.at(-1);
      longest = Math.max(longest, tick - Math.min(...last.values()));
      last.set(next, tick);
      replies.push(
        desk.tick({
          tracks: seen(
            tracks.find(({ id }) => id === next),
            tick,
          ),
        }),
      );
    }
    return { longest, warnings: replies.flatMap(({ warnings = [] }) => warnings), replies };
  }

  it('keeps any bound that one round fits into, without a warning', () => {
    const property = fc.property(
      fc.integer({ min: 1, max: 12 }),
      fc.integer({ min: 1, max: 3 }),
      fc.nat(15),
      (count, minTicks, spare) => {
        const bound = count * minTicks + spare;
        const { longest, warnings } = waits(
          managerFor({ dwell: { minTicks } }),
          randomTracks(new Random(count, spare), count),
          { maxRevisitSeconds: bound / 10 },
          200,
        );
        expect(longest).toBeLessThanOrEqual(bound);
        expect(warnings).toEqual([]);
      },
    );
    fc.assert(property, { seed: 3, numRuns: 150 });
  });

  it('waits longer than that when there is no bound', () => {
    expect(waits(managerFor(), randomTracks(new Random(1), 10), {}, 200).longest).toBeGreaterThan(50);
  });

  it("warns once of a mission's bound that cannot be met, and keeps it for the most threatening", () => {
    const desk = managerFor({ dwell: { maxRevisitSeconds: 0.5 } });
    const { replies, warnings } = waits(desk, randomTracks(new Random(1), 10), {}, 100);
    expect(warnings).toMatchObject([{ code: 'revisit-bound-unmet' }]);
    const { id } = replies[0].queue.reduce((a, b) => (b.threat > a.threat ? b : a));
    for (let tick = 0; tick < 95; tick++) expect(replies.slice(tick, tick + 5).map(({ next }) => next)).toContain(id);
  });

  it('goes on when a replaced mission puts a radar with no beam on a path', () => {
    const desk = managerFor({ platform: FIXED, dwell: { maxTicks: 1 } });
    desk.plan({ strategy: 'revisit', platform: undefined });
    desk.active = activeFor();
    for (const reply of desk.ticks(3)) expect(reply).toMatchObject({ next: expect.any(String) });
  });

  it('does not stare at a target that has stopped answering', () => {
    const desk = managerFor();
    const tracks = [track('gone'), track('there', [500, 0, 500, 0])];
    let reply = desk.plan({ strategy: 'revisit', tracks });
    const looks = Array.from(
      { length: 40 },
      (_, n) => (reply = desk.tick({ tracks: reply.next === 'there' ? seen(tracks[1], n + 1) : [] })).target,
    );
    expect(looks[0]).toBe('gone');
    expect(looks.filter((id) => id === 'there').length).toBeGreaterThan(25);
  });
});
