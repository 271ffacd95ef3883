import { describe, expect, it } from 'vitest';
import { Manager } from '../../src/manager/manager.js';
import { checker } from '../../src/wire/check.js';
import { REPLIES } from '../../src/wire/schemas/stream.js';
import { AT_ORIGIN, beamLoop, codesOf, trackAt } from '../support/beams.js';
import { boat, cameraMission, watchWith } from '../support/cameras.js';
import { managerFor } from '../support/manager.js';

const BEARINGS = [0, 60, 120, 180, 240, 300];
const TRACKS = BEARINGS.map((deg) => trackAt(deg, deg, 10_000, { sigma: 20, speed: 0 }));
const SEARCH = {
  regions: [
    {
      id: 'bay',
      polygon: [
        [0, 5000],
        [3000, 5000],
        [3000, 8000],
      ],
      arrivalsPerMinute: 50,
    },
  ],
};

function shadowed(settings, plan = { shadow: true }) {
  const desk = managerFor({ assets: [], platform: AT_ORIGIN, targets: { accelerationSigma: 0.05 }, ...settings });
  desk.first = desk.manager.handle({ type: 'plan', strategy: 'revisit', time: 0, tracks: TRACKS, ...plan });
  return desk;
}

/** A fresh detection of a track. */
const detected = (deg, tick) => trackAt(deg, deg, 10_000 + 5 * (tick % 7), { sigma: 10 + (tick % 7), speed: 0 });

/** A round robin that takes no advice, and detects whatever it looks at. */
const roundRobin = (desk, ticks) =>
  Array.from({ length: ticks }, (_, tick) => {
    const bearingDeg = BEARINGS[(5 * tick) % 6];
    return desk.tick({ platform: { bearingDeg }, tracks: [detected(bearingDeg, tick)] });
  });

describe('in shadow', () => {
  it.each([{}, { slewRateDeg: 30 }, { travelDeg: [-180, 180] }])(
    'no drive or sensor is blamed for overruling the advice (%o)',
    (drive) => {
      const radar = { beamWidthDeg: 2, ...drive };
      expect(codesOf(roundRobin(shadowed({ radar }, {}), 100))).toContain('beam-off-bearing');
      const desk = shadowed({ radar });
      expect(codesOf(roundRobin(desk, 100)).filter((code) => code !== 'motion-mismatch')).toEqual([]);
      expect(desk.manager.tracks.evidence.map(({ misses }) => misses)).toEqual([0, 0, 0, 0, 0, 0]);
    },
  );

  it('a miss counts against the track that was really looked at, and only its wait ends', () => {
    const desk = shadowed({ radar: { beamWidthDeg: 2 } });
    const advised = desk.first.next;
    const other = BEARINGS.find((deg) => deg !== advised);
    const reply = desk.tick({ platform: { bearingDeg: other } });
    expect(checker(REPLIES.decision)(reply).shadow).toMatchObject([
      { sensor: 'radar', agreement: 0, targets: [other] },
    ]);
    const { ids, evidence, waited } = desk.manager.tracks;
    expect(ids.filter((_, row) => waited[row] === 0)).toEqual([other]);
    // An update may be late.
    for (let tick = 0; tick < 12; tick++) desk.tick({ looked: [] });
    expect(ids.filter((_, row) => evidence[row].misses > 0)).toEqual([other]);
  });

  it.each([
    ['a fan', { radar: { beamWidthDeg: 3 } }],
    ['a slow drive', { radar: { beamWidthDeg: 3, slewRateDeg: 200 } }],
    [
      'two radars that search',
      { radar: { beamWidthDeg: 3, delayTicks: 2 }, sensors: [{ id: 'a' }, { id: 'b' }], search: SEARCH },
    ],
    ['a pencil beam', { radar: { beamWidthDeg: 3, beamHeightDeg: 3 } }],
    ['no beam width', { radar: { maxRange: 50_000 } }],
  ])('a client that follows the advice gets the looks of one that is steered: %s', (_, settings) => {
    const [steered, follower] = [{}, { shadow: true }].map((plan) => beamLoop(settings, TRACKS, plan));
    for (const loop of [steered, follower]) loop.dark.add(60);
    for (let tick = 0; tick < 60; tick++) {
      const looked = follower.replies.at(-1).looks.map(({ sensor, bearingDeg, elevationDeg }) => ({
        sensor,
        bearingDeg,
        elevationDeg: elevationDeg ?? undefined,
      }));
      const [[ours], [theirs]] = [steered.run(1), follower.run(1, { looked })];
      expect(theirs, `tick ${tick}`).toMatchObject(
        ours.map(({ targets, bearingDeg }) => ({ targets, bearingDeg: expect.closeTo(bearingDeg, 3) })),
      );
      for (const { agreement, adviceWorth, lookWorth } of follower.replies.at(-1).shadow) {
        expect(agreement).toBe(1);
        expect(lookWorth).toBeCloseTo(adviceWorth, 0);
      }
    }
  });

  it('prices both sides as the chooser does, and no bearing beats the advice', () => {
    const worths = [...BEARINGS, 30].map((bearingDeg) => {
      const desk = shadowed({
        radar: { beamWidthDeg: 2 },
        assets: [{ id: 'a', position: [8000, 4000], radius: 3000 }],
      });
      const chosen = desk.manager.intake.planner.first.worth;
      const [{ adviceWorth, lookWorth }] = desk.tick({ platform: { bearingDeg } }).shadow;
      expect(adviceWorth / chosen).toBeCloseTo(1, 9);
      return lookWorth / adviceWorth;
    });
    expect(worths.map((part) => Math.round(100 * part) === 100)).toEqual([
      false,
      true,
      false,
      false,
      false,
      false,
      false,
    ]);
    expect(Math.max(...worths)).toBeLessThan(1.001);
    expect(worths.at(-1)).toBe(0);
  });

  it('takes several looks, a look by its track, and none', () => {
    const desk = shadowed({ radar: { beamWidthDeg: 2 } });
    const [one] = shadowed({ radar: { beamWidthDeg: 2 } }).tick({ looked: { target: 60 } }).shadow;
    const advised = desk.first.next;
    const [many] = desk.tick({
      looked: [{ target: advised }, { bearingDeg: 240 }, { bearingDeg: 240 }, { target: 120 }],
    }).shadow;
    expect(many).toMatchObject({ agreement: 0.25, targets: [advised, 240, 120] });
    expect(many.lookWorth / one.lookWorth).toBeCloseTo(3, 2);
    const idle = desk.tick({ looked: [] });
    expect([idle.shadow, idle.warnings]).toMatchObject([[{ agreement: 0, lookWorth: 0, targets: [] }], undefined]);
  });

  it('learns nothing, and says so, when it is not told where the beam was', () => {
    const desk = shadowed({ radar: { beamWidthDeg: 2 } });
    const replies = desk.ticks(50);
    expect(codesOf(replies)).toEqual(['shadow-unreported']);
    expect(replies.at(-1).shadow).toEqual([]);
    expect(desk.manager.tracks.evidence.map(({ misses }) => misses)).toEqual([0, 0, 0, 0, 0, 0]);
    expect(shadowed({ radar: { beamWidthDeg: 2 } }).tick({ looked: [{ target: '60' }] }).warnings[0].detail).toContain(
      '"60", which was not',
    );
  });

  it('gives a mission with no beam looks, and goes back to steering at the next plan', () => {
    const desk = shadowed({}, { shadow: true, strategy: undefined });
    expect(desk.tick({ platform: { bearingDeg: 119.5 } }).shadow).toMatchObject([{ targets: [120] }]);
    desk.manager.handle({ type: 'plan' });
    expect(Object.keys(desk.tick())).not.toEqual(expect.arrayContaining(['shadow']));
  });

  it('counts a track as shown when another has held the camera on it', () => {
    const stream = watchWith(
      cameraMission({ slewRateDeg: 1000 }),
      [boat('a', 0, { priority: 100 }), boat('b', 90, { priority: 10 }), boat('c', 180)],
      { shadow: true },
    );
    stream.run(3.5, () => ({ platform: { bearingDeg: 90, elevationDeg: -0.5 } }));
    expect(stream.tick({ platform: { bearingDeg: 90 } }).shadow).toMatchObject([{ agreement: 0, targets: ['b'] }]);
    stream.run(6, () => ({
      platform: { bearingDeg: stream.last[0].bearingDeg, elevationDeg: stream.last[0].elevationDeg },
    }));
    expect(stream.order()).toEqual(['a', 'c']);
    expect(stream.warnings).toEqual([]);
  });

  it('moves between threads whole', () => {
    const [stays, moves] = [0, 1].map(() => shadowed({ radar: { beamWidthDeg: 2 }, search: SEARCH }));
    for (const desk of [stays, moves]) roundRobin(desk, 10);
    moves.manager = Manager.restore(structuredClone(moves.manager.snapshot()), () => moves.active);
    expect(roundRobin(moves, 10)).toEqual(roundRobin(stays, 10));
    expect(moves.manager.intake.shadow.totals.get('radar').ticks).toBe(20);
  });

  it.each([
    [{}, { type: 'tick', looked: [] }, '/looked needs a plan with "shadow": true'],
    [{}, { type: 'plan', shadow: true, strategy: 'queue' }, '/shadow applies only to the revisit strategy'],
    [{ shadow: true }, { type: 'tick', looked: [{ elevationDeg: 1 }] }, '/looked/0 must have bearingDeg or target'],
    [
      { shadow: true },
      { type: 'tick', looked: [{ sensor: 'x', target: 0 }] },
      '/looked/0/sensor must be one of "radar"',
    ],
  ])('refuses what it cannot use (%#)', (plan, message, detail) => {
    expect(shadowed({}, plan).manager.handle(message)).toMatchObject({ type: 'error', detail });
  });
});
