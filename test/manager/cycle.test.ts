import { describe, expect, it } from 'vitest';
import { startDwell } from '../../src/micro/dwell.js';
import { Policy } from '../../src/micro/policy.js';
import { managerFor, activeFor } from '../support/manager.js';
import * as oracle from '../support/oracle.js';
import { expectClose, expectFinite, FIXED, packed, PLATFORM, THREE, track } from '../support/tracks.js';

/** With no updates the gain stays high, so only caps end a dwell. */
const EAGER = { dwell: { operatingCost: 0, maxTicks: 10 } };
const stops = (decisions) => decisions.filter(({ action }) => action === 'stop');

describe('Protocol 1', () => {
  it('caps each later dwell at its time ratio of the first, then plans again', () => {
    // At this pd, a dwell with no update is no sign that the target has gone.
    const desk = managerFor({ ...EAGER, radar: { detectionProbability: 0.3 } });
    const { queue, next } = desk.plan();
    const lengths = queue.map(({ timeRatio }) => Math.ceil(10 * timeRatio));
    const decisions = desk.ticks(lengths.reduce((a, b) => a + b));
    expect(next).toBe(queue[0].id);
    expect(lengths[2]).toBeLessThan(10);
    expect(stops(decisions)).toMatchObject(
      queue.map(({ id }, n) => ({
        target: id,
        dwellTicks: lengths[n],
        reason: lengths[n] < 10 ? 'time-ratio' : 'max-ticks',
      })),
    );
    expect(decisions.filter((decision) => decision.queue)).toEqual([decisions.at(-1)]);
    expect(decisions.at(-1).next).toBe(decisions.at(-1).queue[0].id);
  });

  it('shares no queue with its caller: either may change its own', () => {
    const [desk, twin] = [managerFor(EAGER), managerFor(EAGER)];
    const [mine, untouched] = [desk.plan().queue, twin.plan().queue];
    const asSent = structuredClone(untouched);
    for (const entry of mine.reverse()) entry.timeRatio = 0;
    const decisions = desk.ticks(90);
    expect(decisions).toEqual(twin.ticks(90));
    expect(untouched).toEqual(asSent);
    const threats = decisions.flatMap(({ queue }) => (queue ? [queue[0].threat] : []));
    expect(new Set(threats).size).toBeGreaterThan(2);
  });

  it('holds every dwell to minTicks', () => {
    const desk = managerFor({ dwell: { operatingCost: 100, minTicks: 3 } });
    desk.plan();
    const dwell = ['continue min-ticks', 'continue min-ticks', 'stop policy'];
    expect(desk.ticks(6).map(({ action, reason }) => `${action} ${reason}`)).toEqual([...dwell, ...dwell]);
  });

  it('stops when the gain, worked out independently, falls to the operating cost', () => {
    const desk = managerFor();
    let [{ state, covariance: P }, platform] = [THREE[0], PLATFORM.state];
    desk.dwell({ target: 'a', tracks: THREE[0] });
    const actions = [];
    while (actions.at(-1) !== 'stop') {
      [state, platform] = [oracle.move(state), oracle.move(platform)];
      P = oracle.update(oracle.predict(P), oracle.jacobian(state, platform));
      const missed = oracle.predict(P);
      const hit = oracle.update(missed, oracle.jacobian(oracle.move(state), oracle.move(platform)));
      const gain = oracle.logDet(P) - 0.9 * oracle.logDet(hit) - 0.1 * oracle.logDet(missed);
      const decision = desk.tick({ platform: { state: platform }, tracks: track('a', state, P.to2DArray()) });
      expectClose(decision, { score: gain, threshold: 0.2, action: gain > 0.2 ? 'continue' : 'stop' }, 1e-6);
      actions.push(decision.action);
    }
    expect(actions.length).toBeGreaterThan(3);
    expect(desk.tick()).toMatchObject({ action: 'stop', reason: 'idle', next: null });
  });

  it('takes in a new id at the next plan, skips a dropped one, and stops on losing the lead', () => {
    const desk = managerFor(EAGER);
    const [first, second, third] = desk.plan().queue.map(({ id }) => id);
    expect(desk.tick({ tracks: track('new'), dropped: second })).toMatchObject({ action: 'continue', next: first });
    expect(desk.tick({ dropped: [first] })).toMatchObject({
      action: 'stop',
      reason: 'track-lost',
      target: first,
      next: third,
    });
    expect(
      desk
        .tick()
        .queue.map(({ id }) => id)
        .sort(),
    ).toEqual([third, 'new']);
  });

  it.each(['queue', 'allocation', 'uncertainty', 'revisit'])(
    'idles with no tracks under %s, and plans as soon as one appears',
    (strategy) => {
      const desk = managerFor();
      expect(desk.plan({ strategy, tracks: [] })).toEqual({ type: 'plan', queue: [], next: null, segment: 0 });
      for (let round = 0; round < 2; round++) {
        expect(desk.tick()).toMatchObject({ action: 'stop', reason: 'idle', target: null, next: null });
        expect(desk.tick({ tracks: track(0) })).toMatchObject({ next: 0, queue: [{ id: 0 }] });
        expect(desk.tick({ dropped: [0] })).toMatchObject({ reason: 'track-lost', target: 0, next: null });
      }
    },
  );
});

describe('a stream', () => {
  const scoreAfter = (...ticks) => {
    const desk = managerFor(EAGER);
    desk.plan({ time: 100 });
    return ticks.map((fields) => desk.tick(fields)).at(-1).score;
  };

  it('predicts across a gap as it would tick by tick', () => {
    expectClose(scoreAfter({ time: 100.8 }), scoreAfter(...Array(8).fill({})), 1e-9);
    expect(scoreAfter({ time: 100.8 })).not.toBeCloseTo(scoreAfter({}), 4);
  });

  it('lets a known track coast when its update is rejected', () => {
    const desk = managerFor(EAGER);
    const { next } = desk.plan({ time: 100 });
    expect(desk.tick({ tracks: track(next, [null, 0, 0, 0]) })).toMatchObject({
      score: scoreAfter({}),
      rejected: [{ id: next, code: 'not-finite' }],
    });
  });

  it.each([
    ['time-reversed', { type: 'tick', time: 99, tracks: track('x'), dropped: ['a'] }],
    ['unknown-target', { type: 'dwell', target: 'nobody', time: 500, tracks: [track('x')] }],
    ['unknown-target', { type: 'dwell', allocation: { a: 1, nobody: 0 } }],
    ['invalid-request', { type: 'dwell', allocation: { a: 1, b: -0.1 } }],
    ['invalid-request', { type: 'dwell', allocation: { a: 0 } }],
    ['invalid-request', { type: 'dwell', target: 'a', allocation: { a: 1 } }],
    ['invalid-request', { type: 'plan', strategy: 'best' }],
    ['invalid-request', { type: 'tick', platform: { state: [0, null, 0, 0] } }],
    ['invalid-request', { type: 'tock' }],
    ['layout-required', { type: 'tick', tracks: [track('x'), track('y', [1, 2, 3, 4, 5, 6])] }],
  ])('answers %s and changes nothing (%#)', (code, message) => {
    const [troubled, calm] = [managerFor(EAGER), managerFor(EAGER)];
    for (const desk of [troubled, calm]) desk.plan({ time: 100 });
    expect(troubled.manager.handle({ ...message, seq: 4 })).toMatchObject({ type: 'error', code, seq: 4 });
    expect(troubled.ticks(30)).toEqual(calm.ticks(30));
  });

  it('needs a start, and a platform unless that is fixed', () => {
    expect(managerFor().tick()).toMatchObject({ code: 'not-started' });
    expect(managerFor().plan({ platform: undefined })).toMatchObject({ code: 'platform-required' });
    expect(managerFor({ platform: FIXED }).plan({ platform: undefined })).toMatchObject({ type: 'plan', segment: 0 });
  });

  it('drops a track after maxSilentLooks looks with no update, and never for time alone', () => {
    const desk = managerFor({ dwell: { operatingCost: 0, maxSilentLooks: 3 } });
    desk.dwell({ target: 'a', time: 0 });
    const decisions = [
      desk.tick(),
      desk.tick({ time: 1e6, tracks: track('a', [0, 1, 0, 1], [9, 1, 9, 1]) }),
      ...desk.ticks(3),
    ];
    expect(decisions.map(({ reason }) => reason)).toEqual(['policy', 'policy', 'policy', 'policy', 'track-lost']);
    expect(decisions[4].warnings).toMatchObject([{ id: 'a', code: 'track-silent' }]);
    desk.ticks(500);
    expect(desk.plan({ tracks: undefined }).queue).toHaveLength(2);
  });

  it('warns of a platform far off its path, and decides even for a track straight below it', () => {
    const desk = managerFor();
    const above = { platform: { state: [130, 5.5, 84, 8.1], altitude: 0 } };
    expect(desk.dwell({ target: 'a', ...above }).warnings).toMatchObject([{ code: 'platform-off-path' }]);
    expectFinite(desk.ticks(3));
  });

  it("uses each segment's own parameters", () => {
    const desk = managerFor({ platform: { segments: 4 } });
    const segments = [1, 2, 3, 0].map((theta) => ({ parameters: [theta, 0, 0] }));
    desk.active = { ...desk.active, policy: new Policy(desk.active.mission, { family: 'gain', segments }) };
    desk.dwell({ target: 'a' });
    expect(desk.tick()).toMatchObject({ segment: 0, action: 'continue', policy: 'trained' });
    expect(desk.tick({ platform: { state: [0, 250, -30_000, 0] } })).toMatchObject({
      segment: 3,
      action: 'stop',
      score: 0,
    });
  });

  it('takes up a replaced mission at its next dwell, and ranks anew if the assets changed', () => {
    const desk = managerFor(EAGER);
    desk.plan();
    desk.active = activeFor({
      assets: [{ id: 'moved', position: [2100, 1900] }],
      dwell: { operatingCost: 0.01, maxTicks: 2 },
    });
    const decisions = desk.ticks(12);
    expect(decisions[9]).toMatchObject({ dwellTicks: 10, threshold: 0, next: 'c' });
    expect(decisions[9].queue[0].asset).toBe('moved');
    expect(decisions[11]).toMatchObject({ dwellTicks: 2, threshold: 0.01, reason: 'max-ticks' });
  });
});

describe('the covariances had there been no measurements', () => {
  const weighed = (alpha) => activeFor({ dwell: { alpha, operatingCost: 0, maxTicks: 4 } });
  const quadratic = () => {
    const { mission } = weighed({ lead: 0, others: 0 });
    const parameters = Array.from({ length: 16 }, (_, k) => (k < 4 ? 1 : 0.01 * k));
    return { mission, policy: new Policy(mission, { family: 'quadratic', segments: [{ parameters }] }) };
  };

  it.each([
    ["the lead's alpha", weighed({ lead: 0.5, others: 0 })],
    ["the others' alpha", weighed({ lead: 0, others: 0.5 })],
    ['a quadratic bank', quadratic()],
  ])('are right from the first dwell in which %s makes them count', (_name, orders) => {
    const desk = managerFor({ dwell: { operatingCost: 0, maxTicks: 4 } });
    desk.dwell({ target: THREE[1].id });
    desk.ticks(3);
    desk.active = orders;
    desk.dwell({ target: THREE[0].id, tracks: undefined });
    const { score } = desk.ticks(2).at(-1);

    // No track was updated, so each is its own P̄.
    const coasted = THREE.map(({ state, covariance }) => ({
      state: oracle.move(state, 0.5),
      covariance: [1, 2, 3, 4, 5].reduce((P) => oracle.predict(P).to2DArray(), covariance),
    }));
    const expected = startDwell(packed(coasted), [1, 0, 0], desk.manager.tracks.platform);
    expectClose(score, orders.policy.score(expected, 0), 1e-9);
  });
});
