import { expect, it } from 'vitest';
import { explain } from '../../src/manager/explain/explain.js';
import { sentencesOf } from '../../src/manager/explain/sentences.js';
import { checker } from '../../src/wire/check.js';
import { ExplanationSchema } from '../../src/wire/schemas/explanation.js';
import { beamLoop, trackAt } from '../support/beams.js';
import { boat, cameraMission } from '../support/cameras.js';
import { managerFor } from '../support/manager.js';

const BEAM = { radar: { beamWidthDeg: 2, maxRange: 20_000 } };
const SEARCH = {
  regions: [
    {
      id: 'bay',
      polygon: [
        [0, 5000],
        [3000, 5000],
        [3000, 8000],
      ],
      arrivalsPerMinute: 5,
    },
  ],
};
const check = checker(ExplanationSchema);

function asked({ manager }, id) {
  const explanation = check(JSON.parse(JSON.stringify(explain(manager, String(id)))));
  const text = sentencesOf(explanation).join('\n');
  expect(text).not.toMatch(/undefined|NaN|null|∞/);
  return { ...explanation, text };
}

it('gives the factor by which a like track of higher priority wins', () => {
  const { desk } = beamLoop(BEAM, [trackAt(17, 0), trackAt('foe', 90, 10_000, { scheduling: { priority: 8 } })]);
  const { sensors, text, rank } = asked(desk, 17);
  const [{ claims, worth, look, chance, inBeam }] = sensors;
  expect(look).toMatchObject({
    target: 'foe',
    why: 'error',
    promised: false,
    worth: desk.manager.intake.planner.first.worth,
  });
  expect([inBeam, rank, claims[0].why]).toEqual([false, 2, 'error']);
  expect(look.worth / worth).toBeCloseTo(8, 2);
  expect(chance).toBeGreaterThan(0.5);
  expect(chance).toBeLessThanOrEqual(0.9);
  expect(text).toMatch(
    /The next look goes to track "foe", for the claim "error"\. That is worth .* so it wins by a factor of 8\./,
  );
  expect(asked(desk, 'foe').text).toContain('The next look goes to this track, for the claim "error".');
});

it('says when a promise goes first, when a track is out of view, and when it is shunned', () => {
  const tracks = [
    trackAt('vague', 0, 10_000, { sigma: 100 }),
    trackAt('bound', 90, 10_000, { sigma: 1, scheduling: { maxRevisitSeconds: 0.1 } }),
    trackAt('far', 180, 30_000),
    trackAt('shunned', 270, 10_000, { scheduling: { priority: 0 } }),
  ];
  const { desk } = beamLoop(BEAM, tracks);
  expect(asked(desk, 'vague').text).toContain(
    'goes to track "bound", for the promise "revisit-bound". A promise goes before any worth.',
  );
  expect(asked(desk, 'bound').sensors[0].claims[0]).toEqual({ why: 'revisit-bound' });
  expect(asked(desk, 'far').text).toContain('cannot see it: it is beyond maxRange (20000 m).');
  expect(asked(desk, 'shunned').text).toMatch(/left alone[^]*No claim wants a look at it/);
  expect(explain(desk.manager, 'nobody')).toBeUndefined();
});

it("explains the thesis's queue and a camera", () => {
  const thesis = managerFor();
  const { queue } = thesis.plan();
  expect(asked(thesis, queue[2].id)).toMatchObject({
    rank: 3,
    threat: queue[2].threat,
    sensors: [{ look: { target: queue[0].id } }],
  });
  expect(asked(thesis, queue[2].id).text).toContain('The strategy queue chooses by its own order');

  const camera = managerFor({ ...cameraMission(), assets: [] });
  camera.manager.handle({
    type: 'plan',
    platform: { bearingDeg: 0 },
    tracks: [boat('a', 0), boat('b', 20), boat('c', 40)],
  });
  camera.ticks(50);
  expect(asked(camera, 'c').text).toMatch(/track "b".* This track is number 1 of the views to come/);
  expect(asked(camera, 'a').text).toContain('A camera last showed it');
});

it("leaves the state of the thesis's queue as it was", () => {
  const desk = managerFor();
  desk.plan();
  desk.ticks(12);
  const before = structuredClone(desk.manager.snapshot());
  for (const id of ['a', 'b', 'c']) asked(desk, id);
  expect(structuredClone(desk.manager.snapshot())).toEqual(before);
});

it.each([
  [BEAM, { strategy: 'queue' }],
  [{ radar: { beamWidthDeg: 4, slewRateDeg: 90, delayTicks: 2 }, dwell: { minTicks: 2 } }, { maxRevisitSeconds: 0.6 }],
  [
    {
      ...BEAM,
      sensors: [{ id: 'a' }, { id: 'b', radar: { beamHeightDeg: 4 } }],
      search: SEARCH,
      targets: { accuracy: 45 },
    },
    {},
  ],
])('changes no reply by being asked (%#)', (settings, plan) => {
  const tracks = [0, 20, 21, 100, 200, 300].map((deg) => trackAt(deg, deg));
  const [quiet, questioned] = [0, 1].map(() => beamLoop(settings, tracks, plan));
  for (const loop of [quiet, questioned]) loop.dark.add(100);
  for (let tick = 0; tick < 60; tick++) {
    asked(questioned.desk, tracks[tick % 6].id);
    for (const loop of [quiet, questioned]) loop.run(1);
  }
  expect(questioned.replies).toEqual(quiet.replies);
});
