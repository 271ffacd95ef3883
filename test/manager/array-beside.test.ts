import { expect, it } from 'vitest';
import { explain } from '../../src/manager/explain/explain.js';
import { sentencesOf } from '../../src/manager/explain/sentences.js';
import { checker } from '../../src/wire/check.js';
import { ExplanationSchema } from '../../src/wire/schemas/explanation.js';
import { arrayMission, trackAt } from '../support/arrays.js';
import { codesOf } from '../support/beams.js';
import { managerFor } from '../support/manager.js';

const BEARINGS = [-30, -20, -10, 0, 10, 20, 30];

function opened(tracks, plan = {}, array = {}) {
  const desk = managerFor({ assets: [], ...arrayMission({ array }) });
  desk.first = desk.manager.handle({ type: 'plan', time: 0, tracks, ...plan });
  return desk;
}

const known = (rcs) => BEARINGS.map((deg) => trackAt(deg, deg, 80_000, { rcs }));

it("an array's looks that follow the advice agree with it, and are worth as much", () => {
  const desk = opened(known(1), { shadow: true });
  const looked = desk.first.looks.map(({ bearingDeg, seconds }) => ({ bearingDeg, seconds }));
  const [{ agreement, adviceWorth, lookWorth, targets }] = desk.tick({ looked }).shadow;
  expect(looked.length).toBeGreaterThan(3);
  expect(agreement).toBe(1);
  expect(lookWorth / adviceWorth).toBeCloseTo(1, 6);
  expect(targets.toSorted()).toEqual(desk.first.looks.flatMap((look) => look.targets).toSorted());
});

it('a longer look is worth more, and one behind the face nothing', () => {
  const worthOf = (look) => opened(known(1), { shadow: true }).tick({ looked: [look] }).shadow[0].lookWorth;
  expect(worthOf({ target: 0, seconds: 0.016 })).toBeGreaterThan(2 * worthOf({ target: 0, seconds: 0.001 }));
  expect(worthOf({ target: 0 })).toBe(worthOf({ target: 0, seconds: 0.002 }));
  expect(worthOf({ bearingDeg: 180, seconds: 0.016 })).toBe(0);
});

it.each([
  [0.00025, false],
  [0.016, true],
])('looks of %d s that all miss are blamed on the array: %s', (seconds, isBlamed) => {
  // At 80 km, the shorter look gives 0.3 m² an SNR under 1, and the longer one of about 40.
  const desk = opened(known(0.3), { shadow: true });
  const looked = [-10, 0, 10].map((target) => ({ target, seconds }));
  const replies = Array.from({ length: 80 }, () => desk.tick({ looked }));
  expect(codesOf(replies).includes('sensor-silent')).toBe(isBlamed);
});

it("a track that an array passes over is explained by worth for each look's time", () => {
  const tracks = BEARINGS.map((deg) => trackAt(deg, deg, 80_000, { rcs: 1, priority: deg === 30 ? 1 : 50 }));
  const { manager, first } = opened(tracks, {}, { share: 0.1 });
  const explanation = checker(ExplanationSchema)(JSON.parse(JSON.stringify(explain(manager, '30'))));
  const [{ inBeam, look, worth, seconds }] = explanation.sensors;
  expect(inBeam).toBe(false);
  expect(first.looks.map((one) => one.seconds + 0.00025)).toContain(look.seconds);
  expect(look.worth / look.seconds).toBeGreaterThan((10 * worth) / seconds);
  expect(sentencesOf(explanation)[1]).toMatch(/least useful .* in [\d.]+ ms, against .* in [\d.]+ ms .* wins by/);
  expect(sentencesOf(explain(manager, String(first.looks[0].targets[0])))[1]).toContain('goes to this track');
});
