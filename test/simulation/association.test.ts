import { readFileSync } from 'node:fs';
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { assign } from '../../src/simulation/association/assignment.js';
import { initiate, predict, update } from '../../src/simulation/association/ekf.js';
import { GnnTracker } from '../../src/simulation/association/gnn.js';
import { Identities } from '../../src/simulation/association/identities.js';
import { Receiver } from '../../src/simulation/association/receiver.js';
import { GroupTraffic } from '../../src/simulation/groups.js';
import { readScenario } from '../../src/simulation/scenario.js';
import { shippedScenarioPath } from '../../src/simulation/shipped.js';
import { Simulation } from '../../src/simulation/simulation.js';
import { mean } from '../../src/simulation/statistics.js';
import { play, pointing, targetAt } from '../support/scenes.js';

const fileOf = (name) => JSON.parse(readFileSync(shippedScenarioPath(name), 'utf8'));
const variant = (name, changes = {}) => readScenario({ ...fileOf(name), ...changes });

const plot = (range, bearingDeg = 0) => ({ range, bearingDeg, rangeSigma: 20, bearingSigmaDeg: 0.2 });
const lookAt = (time, detections, bearingDeg = 0) => {
  return {
    sensor: 'radar',
    time,
    state: [0, 0, 0, 0],
    altitude: 0,
    bearingDeg,
    beamWidthDeg: 2,
    minRange: 0,
    detections,
  };
};

it('assigns at the least cost that trying every pairing finds', () => {
  const random = new Random(1);
  const least = (pairs, row) =>
    row < 0
      ? 0
      : Math.min(
          6 + least(pairs, row - 1),
          ...pairs
            .filter((pair) => pair.row === row)
            .map(
              ({ column, cost }) =>
                cost +
                least(
                  pairs.filter((pair) => pair.column !== column),
                  row - 1,
                ),
            ),
        );
  for (let trial = 0; trial < 200; trial++) {
    const all = Array.from({ length: 20 }, (_, n) => ({ row: n % 4, column: n >> 2, cost: random.integer(0, 9) }));
    const pairs = all.filter(() => random.next() < 0.4);
    const chosen = assign(pairs, 6);
    for (const key of ['row', 'column']) expect(new Set(chosen.map((pair) => pair[key])).size).toBe(chosen.length);
    expect(chosen.reduce((sum, { cost }) => sum + cost - 6, 24)).toBe(least(pairs, 3));
  }
});

it('filters as the matrix equations do, with a numerical Jacobian', () => {
  const look = { ...lookAt(3, []), state: [100, 30, -200, 5], altitude: 900 };
  const detection = { ...plot(8050, 359.9), rangeRate: -12, rangeRateSigma: 3 };
  const first = initiate({ ...look, time: 1 }, plot(8000, 0.2), 30);
  const F = new Matrix([
    [1, 2, 0, 0],
    [0, 1, 0, 0],
    [0, 0, 1, 2],
    [0, 0, 0, 1],
  ]);
  const Q = Matrix.eye(2)
    .kroneckerProduct(
      new Matrix([
        [8 / 3, 2],
        [2, 2],
      ]),
    )
    .mul(0.4);
  const P = F.mmul(new Matrix(first.covariance)).mmul(F.transpose()).add(Q);
  const h = (state) => {
    const [x, vx, y, vy] = state.map((value, k) => value - look.state[k]);
    const range = Math.hypot(x, y, 900);
    return [range, (Math.atan2(x, y) * 180) / Math.PI, (x * vx + y * vy) / range];
  };
  const nudged = (k) => h(first.state.with(k, first.state[k] + 1e-4));
  const H = new Matrix(h(first.state).map((value, row) => [0, 1, 2, 3].map((k) => (nudged(k)[row] - value) / 1e-4)));
  const perS = inverse(
    H.mmul(P)
      .mmul(H.transpose())
      .add(Matrix.diag([400, 0.04, 9])),
  );
  const nu = Matrix.columnVector([8050, -0.1, -12].map((z, row) => z - h(first.state)[row]));
  const K = P.mmul(H.transpose()).mmul(perS);

  const { posterior, distance } = update(predict(first, 3, 0.4), look, detection);
  const close = (values) => values.map((value) => expect.closeTo(value, 2));
  expect(h(first.state).slice(0, 2)).toEqual(close([8000, 0.2]));
  expect(posterior.state).toEqual(close(K.mmul(nu).add(Matrix.columnVector(first.state)).to1DArray()));
  expect(posterior.covariance.flat()).toEqual(close(Matrix.sub(P, K.mmul(H).mmul(P)).to1DArray()));
  expect(distance).toBeCloseTo(nu.dot(perS.mmul(nu)), 3);
});

describe('the nearest-neighbour tracker', () => {
  const tracker = () => new GnnTracker(variant('clear').gnn, { q: 0.4, velocitySigma: 30 });
  /** A look a second: x is a hit, - a miss, and . a look elsewhere. Gives the track's standing after each. */
  const history = (looks) => {
    const gnn = tracker();
    const standings = [...looks].map((mark, time) => {
      const [track] = gnn.update(time, [lookAt(time, mark === 'x' ? [plot(8000)] : [], mark === '.' ? 10 : 0)]);
      return track ? (track.tentative ? 't' : 'C') : ' ';
    });
    return standings.join('');
  };

  it.each([
    ['confirms at 3 of 4', 'xx-x', 'tttC'],
    ['gives up when 3 of 4 is out of reach', 'x-x-', 'ttt '],
    ['deletes after 4 misses in a row', 'xxx---x--.--', 'ttCCCCCCCCC '],
    ['lets a tentative track go after 10 s', `x${'.'.repeat(11)}`, `${'t'.repeat(11)} `],
    ['lets a confirmed track go after 20 s', `xxx${'.'.repeat(21)}`, `tt${'C'.repeat(21)} `],
  ])('%s', (_, looks, standings) => expect(history(looks)).toBe(standings));

  it('takes many looks in a tick, and pairs neighbours jointly where the nearest first would cross them', () => {
    const gnn = tracker();
    const looks = [0, 1, 2].map((n) => lookAt(n / 100, [plot(8000), plot(8050)]));
    const tracks = gnn.update(0.1, [...looks, lookAt(0.03, [plot(8030), plot(8085)])]);
    expect(tracks.map(({ tentative, state }) => [tentative, Math.round(state[2])])).toEqual([
      [false, 8008],
      [false, 8059],
    ]);
  });

  it('gives a track its detection from a beam that it was not expected in', () => {
    const looks = [lookAt(0, [plot(8000, 0.9)]), lookAt(1, [plot(8000, 1.4)], 2)];
    expect(tracker().update(1, looks)).toMatchObject([{ id: 't1', time: 1 }]);
  });
});

it('makes false alarms at their rate, and those of a patch only in the part of the beam that is on it', () => {
  const scenario = variant('patch');
  const [radar] = new Simulation(scenario, 0).radars;
  const receiver = new Receiver(scenario, 0);
  const perLook = (bearingDeg) => {
    radar.drive.angleDeg = bearingDeg;
    const found = Array.from({ length: 2000 }, (_, tick) => receiver.report(radar, [], tick, 0).detections).flat();
    expect(
      found.filter((one) => Math.abs(one.bearingDeg - bearingDeg) > 1 || Math.abs(one.range - 12e3) > 8e3),
    ).toEqual([]);
    return found.length / 2000;
  };
  for (const [bearingDeg, rate] of [
    [30, 0.1],
    [10, 2.1],
    [13, 1.1],
  ])
    expect(Math.abs(perLook(bearingDeg) - rate)).toBeLessThan(4 * Math.sqrt(rate / 2000));
});

it('sends groups at their rate and in their shares, with pairs that meet and convoys that keep their gaps', () => {
  const scenario = variant('clear');
  const groups = new Map();
  for (const { id, fixes } of new GroupTraffic(scenario, scenario.groups, 0).arrivals(1880)) {
    const name = String(id).split('.')[0];
    groups.set(name, [...(groups.get(name) ?? []), fixes.map(({ position }) => position)]);
  }
  const ofSize = (size) => [...groups.values()].filter(({ length }) => length === size);
  const gaps = ([a, b]) => a.map(([x, y], second) => Math.hypot(x - b[second][0], y - b[second][1]));
  for (const [size, count] of [
    [1, 100],
    [2, 50],
    [4, 50],
  ])
    expect(Math.abs(ofSize(size).length - count)).toBeLessThan(3 * Math.sqrt(count));
  expect(Math.max(...ofSize(2).map((pair) => Math.min(...gaps(pair))))).toBeLessThan(50);
  expect(Math.min(...ofSize(2).map((pair) => gaps(pair)[0]))).toBeGreaterThan(300);
  expect(
    ofSize(4)
      .flatMap(gaps)
      .filter((gap) => Math.abs(gap - 200) > 1e-6),
  ).toEqual([]);
  const isOutside = ([x, y]) => Math.abs(Math.hypot(x, y) - 12e3) > 8e3 || Math.abs(x) > y;
  expect([...groups.values()].flat(2).filter(isOutside)).toEqual([]);
});

describe('the scores of identity', () => {
  /** Each string is a second: the tracks on the targets at x = 0 and 300, and one far from both. */
  const figures = (...seconds) => {
    const identities = new Identities(100);
    const followed = [0, 300].map((x) => ({ target: { state: [x, 0, 0, 0] }, losses: 0 }));
    for (const one of followed) identities.arrive(one, 0);
    const tracks = { a: {}, b: {}, c: {} };
    seconds.forEach((names, time) => {
      const placed = [...names].flatMap((name, k) =>
        tracks[name] ? Object.assign(tracks[name], { estimate: [300 * k, 0, 0, 0] }) : [],
      );
      identities.pair(followed, placed, time);
    });
    return identities.figures();
  };
  const held = (names) => Array(5).fill(names);

  it.each([
    ['nothing for a flicker', [...held('ab'), 'ba', 'a-', ...held('ab')], {}],
    ['two swaps for an exchange', [...held('ab'), ...held('ba')], { swaps: 2 }],
    ['a break for a new track', [...held('ab'), ...held('ac')], { breaks: 1 }],
    ['one break for a gap and then a new track', [...held('ab'), ...held('a-'), ...held('ac')], { breaks: 1 }],
    ['a false track', held('abc'), { falseTracks: 1 }],
    ['the wait, also of a target still waiting', ['--', '--', 'a-', 'a-', 'a-'], { secondsToConfirm: 3 }],
  ])('count %s', (_, seconds, expected) => {
    expect(figures(...seconds)).toEqual({ falseTracks: 0, swaps: 0, breaks: 0, secondsToConfirm: 0, ...expected });
  });
});

describe('a simulation that associates', () => {
  const lone = (changes = {}, radar = {}) => {
    const { mission } = fileOf('clear');
    Object.assign(mission.radar, { detectionProbability: 1, ...radar });
    return variant('clear', { mission, groups: undefined, targets: [targetAt('a', 10, 9000, -30)], ...changes });
  };

  it.each([
    ['flagged', [[true], [true], [false]]],
    ['unflagged', [[undefined], [undefined], [undefined]]],
    ['withheld', [[], [], [undefined]]],
  ])('sends tentative tracks %s', (tentative, flags) => {
    const simulation = new Simulation(lone({ habits: { tentative } }), 0);
    expect(flags.map(() => simulation.tick(pointing(10)).tracks.map((track) => track.tentative))).toEqual(flags);
  });

  it("tells of a late detection when it is heard, with the look's time", () => {
    const simulation = new Simulation(lone({}, { delayTicks: 2 }), 0);
    const sent = [10, 20, 20].map((bearingDeg) => simulation.tick(pointing(bearingDeg)).tracks);
    expect(sent).toMatchObject([[], [], [{ time: 0.1 }]]);
  });

  it.each([1e6, 2])('has errors as large as its covariances say, with a rangeRateSigma of %d', (rangeRateSigma) => {
    const ratios = [];
    const scenario = lone({ ticks: 100, warmupTicks: 0 }, { rangeRateSigma });
    for (let run = 0; run < 40; run++) {
      const simulation = new Simulation(scenario, run);
      for (let tick = 0; tick < 41; tick++) simulation.tick(pointing(tick % 5 ? 30 : 10));
      const [{ state, covariance }] = simulation.picture().tracks;
      const error = Matrix.columnVector(state.map((value, k) => value - simulation.truth.targets[0].state[k]));
      ratios.push(error.dot(inverse(new Matrix(covariance)).mmul(error)) / 4);
    }
    expect(Math.abs(mean(ratios) - 1)).toBeLessThan(0.35);
  });

  it('keeps the scan its share in a storm, and confirms sooner than a plain scan does', async () => {
    const baselines = { 'scan-and-confirm': { scanShare: 0.25 } };
    const short = (name) => variant(name, { ticks: 300, warmupTicks: 100, baselines });
    expect((await play(short('storm'), 'scan-and-confirm')).timePercent.search).toBeCloseTo(25, -0.5);
    const [confirming, plain] = await Promise.all(
      ['scan-and-confirm', 'scan'].map((name) => play(short('clear'), name)),
    );
    expect(confirming.secondsToConfirm).toBeLessThan(0.7 * plain.secondsToConfirm);
  });

  it.each([
    [{ tracker: 'ekf' }, /falseAlarms.*needs "tracker": "gnn"/],
    [{ loss: { distance: 100 } }, /loss.*does not apply/],
    [{ gnn: { confirmHits: 5 } }, /confirmLooks/],
    [{ groups: { perMinute: 1, convoyShare: 0.9 } }, /more than 1/],
    [{ groups: { perMinute: 1, speeds: [9, 1] } }, /speeds/],
    [{ mission: { radar: { beamWidthDeg: 2 } } }, /search.*is required/],
    [{ falseAlarms: { patches: [{ perLook: 1, bearingsDeg: [0, 1], ranges: [1, 2], sensor: 'x' }] } }, /sensor/],
  ])('refuses %j', (changes, message) => expect(() => variant('clutter', changes)).toThrow(message));
});
