import { expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { boat, SITE } from '../support/cameras.js';
import { diagonal, randomTracks, THREE, track } from '../support/tracks.js';
import { played, streamOf } from '../support/watch.js';

const square = (id, west, side) => ({
  id,
  polygon: [
    [west, 0],
    [west + side, 0],
    [west + side, side],
    [west, side],
  ],
  arrivalsPerMinute: 30,
});

const TWO = {
  radar: { beamWidthDeg: 2 },
  sensors: [{ id: 'east' }, { id: 'south', platform: { position: [0, -20_000] } }],
  search: { regions: [square('near', 0, 8000), square('far', -20_000, 3000)] },
};

it('a viewer who comes later gets the troubles, and none of the ticks that nobody watched', () => {
  const { send, frame } = streamOf();
  send({ type: 'tick' }, false);
  expect(frame()).toMatchObject({ health: { troubles: [{ kind: 'error', code: 'not-started' }] } });
  expect(frame().sensors).toBeUndefined();
  send({ type: 'plan', tracks: THREE, platform: { state: [10_000, 0, 0, 0] } });
  send({ type: 'tick' });
  const bad = track('a', undefined, diagonal([1, -1, 1, 1]));
  for (let n = 0; n < 9; n++)
    send({ type: 'tick', tracks: [bad, track('b', [n, 0, 0, 0]), track('c', [n, 1, 0, 0])] }, false);
  const { health, sensors, ticks, strategy } = frame();
  expect(health.troubles).toContainEqual(expect.objectContaining({ kind: 'rejection', id: 'a', count: 9 }));
  expect(health).toMatchObject({ longestUnseen: { id: 'a', seconds: 1 }, recent: { ticks: 0 } });
  expect([sensors[0].offPath, ticks, strategy]).toEqual([20_000, [], 'queue']);
});

it('shares by purpose and by track are those of the looks that the last ticks were told to make', () => {
  const { send, frame } = streamOf(TWO);
  const replies = [send({ type: 'plan', tracks: THREE })];
  while (replies.length <= 320) replies.push(send({ type: 'tick', tracks: THREE.slice(replies.length % 3) }));
  const { sensors, tracks, health, ticks, strategy } = frame();
  expect([strategy, health.recent.ticks, ticks.length]).toEqual(['revisit', 270, 200]);
  const made = replies.slice(-271, -1).map(({ looks }) => looks);
  expect(ticks.at(-1).looks.map(({ purpose }) => purpose)).toEqual(made.at(-1).map(({ purpose }) => purpose));
  sensors.forEach(({ look, shares }, index) => {
    expect(look).toEqual(replies.at(-1).looks[index]);
    for (const [purpose, share] of Object.entries(shares)) {
      expect(share).toBeCloseTo(made.filter((looks) => looks[index].purpose === purpose).length / 270, 9);
    }
  });
  const looks = made.flat().filter(({ purpose }) => purpose !== 'idle');
  for (const { id, lookShare } of tracks) {
    expect(lookShare).toBeCloseTo(looks.filter(({ targets }) => targets.includes(id)).length / looks.length, 2);
  }
});

it('the coarse grid is small, holds the unfound targets, and is thin where the beam has been', () => {
  const { manager, send, frame } = streamOf({ ...TWO, sensors: undefined, search: { ...TWO.search, cellSize: 80 } });
  const [{ point }] = send({ type: 'plan', tracks: [] }).looks;
  send({ type: 'tick' });
  const { search } = frame();
  expect(search.flatMap(({ unseen }) => unseen).length).toBeLessThanOrEqual(1600);
  const sum = (values) => values.reduce((total, value) => total + value, 0);
  const shown = sum(search.map(({ unseen, cellSize }) => (sum(unseen) * cellSize ** 2) / 1e6));
  expect(shown / sum(manager.intake.planner.grid.undetected)).toBeCloseTo(1, 1);
  const { corner, cellSize, columns, unseen } = search[point[0] < 0 ? 1 : 0];
  const [column, row] = point.map((metres, axis) => Math.floor((metres - corner[axis]) / cellSize));
  expect(unseen[row * columns + column]).toBeLessThan(0.8 * Math.max(...unseen));
});

it('a shared tick counts for each track by its share', () => {
  const { send, frame } = streamOf();
  send({ type: 'dwell', tracks: THREE, allocation: { a: 3, b: 1 } });
  send({ type: 'tick' });
  const { tracks, strategy } = frame();
  expect([tracks.map(({ lookShare }) => lookShare), strategy]).toEqual([[0.75, 0.25, 0], undefined]);
});

it("a frame of many tracks is bounded, and has each sensor's main target", () => {
  const { send, frame } = streamOf({ ...TWO, search: undefined, targets: { accuracy: 50 } });
  send({ type: 'plan', tracks: randomTracks(new Random(1), 1500) });
  const { outsideGoal } = send({ type: 'tick' });
  const { tracks, sensors, health } = frame();
  expect([tracks.length <= 1003, health.outsideGoal]).toEqual([true, outsideGoal]);
  for (const { look, targetCount } of sensors) {
    expect([look.targets.length, targetCount > 20]).toEqual([20, true]);
    expect(tracks.find(({ id }) => id === look.targets[0])).toMatchObject({ accuracy: 50 });
  }
});

it('gives the heights of the tracks that have one', () => {
  const { send, frame } = streamOf();
  send({ type: 'plan', tracks: [{ ...THREE[0], altitude: 300, climb: -10 }, THREE[1]] });
  send({ type: 'tick' });
  expect(frame().tracks.map(({ altitude, climb }) => [altitude, climb])).toEqual([
    [299, -10],
    [undefined, undefined],
  ]);
});

it.each([
  ['follows', {}],
  ['follows', { reportDelaySeconds: 0.3, reportStepDeg: 1 }],
  ['lags', { speedFactor: 0.5 }],
  ['stalled', { jam: { fromSeconds: 3 } }],
  ['unreported', { reports: false }],
])('says that a drive %s when it has %j', (state, faults) => {
  const { frames } = played('slew', 100, { drives: [faults] });
  const states = frames.slice(-2).map(({ sensors }) => sensors[0].drive);
  expect(states).toEqual([state, state]);
});

it('gives the dark sector that a sensor has learnt, within the true one', () => {
  const [west, east] = played('wedge', 300).frames.at(-1).sensors;
  const [[from, to]] = west.darkSectors;
  expect([from > 32.5, to < 43.5, to - from > 5, east.darkSectors]).toEqual([true, true, true, undefined]);
});

it('gives no hit rate for a passive feed, whose looks are only taken to succeed', () => {
  const { send, frame } = streamOf({ platform: SITE, radar: { beamWidthDeg: 2 } });
  send({ type: 'plan', strategy: 'revisit', passive: true, tracks: [boat('a', 0), boat('b', 30)] });
  for (let n = 0; n < 50; n++) send({ type: 'tick' });
  const { sensors, health } = frame();
  expect([sensors[0].hitRate, health.detections, health.passive]).toEqual([undefined, undefined, true]);
});

it('marks a tentative track, and a place whose tracks come to nothing', () => {
  const { send, frame } = streamOf({ platform: SITE, radar: { beamWidthDeg: 2 } });
  send({ type: 'plan', strategy: 'revisit', tracks: [boat('real', 30)] });
  for (let n = 0; n < 40; n++) {
    const ghost = { ...track(`ghost-${n}`, [500, 0, 2500, 0]), tentative: true, existence: 0.1 };
    send({ type: 'tick', tracks: [boat('real', 30), ghost], complete: true });
  }
  const { tracks, clutter, sensors } = frame();
  expect(tracks.map(({ tentative, existence }) => [tentative, existence > 0.5])).toEqual([
    [undefined, true],
    [true, false],
  ]);
  expect(clutter).toMatchObject([{ position: [500, 2500] }]);
  expect(sensors[0].falseTracksPerLook).toBeGreaterThan(0.5);
});
