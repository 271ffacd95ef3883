import { describe, expect, it } from 'vitest';
import { Scheduler } from '../../src/library/scheduler.js';
import { boat, cameraMission, SITE, watchWith } from '../support/cameras.js';

const BOATS = [boat('a', 0), boat('b', 40), boat('c', 80)];
const start = (mission = cameraMission()) => watchWith(mission, BOATS, { platform: { bearingDeg: 0 } }).run(1);

describe("an operator's orders", () => {
  it('hold a camera on a track until it is released', () => {
    const stream = start();
    expect(stream.tick({ hold: { track: 'c' } }).looks[0]).toMatchObject({ purpose: 'slew', held: true });
    expect(stream.run(60).order()).toEqual(['a', 'c']);
    expect(stream.tick()).toMatchObject({ action: 'continue', next: 'c', looks: [{ purpose: 'view', held: true }] });
    expect(stream.tick({ release: true }).looks[0].held).toBeUndefined();
    // The view of "a" was cut short, so it is still to be shown.
    expect(stream.run(9).order().slice(2)).toEqual(['b', 'a']);
  });

  it('mark a track as done, which ends its view or hold, until it is held again', () => {
    const stream = start();
    stream.tick({ done: 'a', hold: { track: 'b' } });
    stream.run(5).tick({ done: ['b'] });
    expect(stream.run(30).order()).toEqual(['a', 'b', 'c']);
    stream.tick({ hold: { track: 'a' } });
    stream.tick({ release: 'radar' });
    expect(
      stream
        .run(30)
        .order()
        .filter((id) => id === 'a').length,
    ).toBeGreaterThan(2);
  });

  it('end with their track, and do not pass to another that takes its id', () => {
    const stream = start();
    stream.tick({ hold: { track: 'a' }, done: 'b' });
    expect(stream.tick({ dropped: ['a', 'b'] }).warnings).toMatchObject([{ id: 'a', code: 'hold-ended' }]);
    stream.tick({ tracks: [BOATS[1]] });
    expect(stream.run(10).order()).toContain('b');
  });

  it('outlast a new plan, and a spell out of view', () => {
    const stream = start(cameraMission({ maxRange: 3000 }));
    stream.send({ type: 'plan', tracks: BOATS, hold: { track: 'b' } });
    stream.tick({ tracks: [boat('b', 40, { range: 3500, sigma: 4 })] });
    expect(stream.run(2).last[0]).toMatchObject({ purpose: 'idle', held: true });
    stream.send({ type: 'plan', tracks: BOATS });
    expect(stream.run(3).last[0]).toMatchObject({ purpose: 'view', targets: ['b'], held: true });
  });

  it('take a track from the other camera', () => {
    const stream = watchWith(cameraMission({}, { sensors: [{ id: 'left' }, { id: 'right' }] }), BOATS).run(1);
    const [track] = stream.last[0].targets;
    expect(stream.tick({ hold: { track } }).looks.map(({ held }) => held)).toEqual([true, undefined]);
    stream.tick({ hold: { track, sensor: 'right' } });
    const later = stream.run(20).looks.slice(12);
    expect(later.some(([left]) => left.held || left.targets.includes(track))).toBe(false);
    expect(stream.last[1]).toMatchObject({ targets: [track], held: true });
  });

  it('are warned of for an unknown track, and refused for an unknown camera or a mission with none', () => {
    const stream = start();
    expect(stream.tick({ hold: { track: 'x' }, done: 7 }).warnings.map(({ id }) => id)).toEqual([7, 'x']);
    expect(stream.tick({ release: 'eye' }).detail).toBe('/release is not a camera of this mission, which has "radar"');
    const radar = new Scheduler({ platform: SITE }).createManager();
    expect(radar.handle({ type: 'plan', tracks: BOATS, done: 'a' }).detail).toMatch(/^\/done needs a camera/);
  });
});

describe('standing orders', () => {
  const TWO = cameraMission({}, { sensors: [{ id: 'left' }, { id: 'right' }] });

  it('come with a reply only when they have changed', () => {
    const stream = start();
    expect(stream.tick().standingOrders).toBeUndefined();
    const holds = [{ sensor: 'radar', track: 'c' }];
    expect(stream.tick({ hold: { track: 'c' }, done: 'a' }).standingOrders).toEqual({ holds, done: ['a'] });
    expect(stream.tick().standingOrders).toBeUndefined();
    expect(stream.tick({ dropped: ['a', 'c'] }).standingOrders).toEqual({ holds: [], done: [] });
  });

  it("are taken over by a new stream from its first look, and give way to the plan's own", () => {
    const holds = [
      { sensor: 'left', track: 'c' },
      { sensor: 'right', track: 'b' },
    ];
    const standingOrders = { holds, done: ['a'] };
    const stream = watchWith(TWO, BOATS, { standingOrders });
    expect(stream.last.map(({ held }) => held)).toEqual([true, true]);
    expect([stream.run(10).order(0), stream.order(1)]).toEqual([['c'], ['b']]);
    expect(watchWith(TWO, BOATS, { standingOrders, release: 'left' }).run(10).order(0)).not.toContain('a');
    expect(watchWith(TWO, BOATS, { standingOrders, release: 'left' }).last[0].held).toBeUndefined();
  });

  it('that name a track or a camera that has gone are warned of, and not refused', () => {
    const holds = [
      { sensor: 'left', track: 'x' },
      { sensor: 'gone', track: 'b' },
    ];
    const { warnings } = watchWith(TWO, BOATS, { standingOrders: { holds, done: ['y'] } });
    expect(warnings.map(({ id, code }) => [id, code])).toEqual([
      ['x', 'hold-ended'],
      ['b', 'hold-ended'],
    ]);
  });
});
