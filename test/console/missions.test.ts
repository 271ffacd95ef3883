import { expect, it } from 'vitest';
import { missionOf, SCENES } from '../../src/console/live/scenes.js';
import { draftOf } from '../../src/console/mission/defaults.js';
import { withValue } from '../../src/console/mission/draft.js';
import { withRegion, withSensor } from '../../src/console/mission/edits.js';
import { NEW_MISSION, PRESETS, withPreset } from '../../src/console/mission/presets.js';
import { refusalOf, whereIs } from '../../src/console/mission/refusal.js';
import { usableStrategies } from '../../src/console/mission/strategies.js';
import { wordsFor } from '../../src/console/mission/words.js';
import { strategyNameFor } from '../../src/manager/strategies.js';
import { completeConfig } from '../../src/missions/config.js';
import { resolveMission } from '../../src/missions/resolve.js';
import { BEAM_SETTINGS } from '../../src/wire/schemas/mission.js';
import { STRATEGY_NAMES } from '../../src/wire/schemas/stream.js';

const presets = PRESETS.map((preset) => [preset.name, withPreset(NEW_MISSION, preset)]);
const triangle = [
  [0, 0],
  [900, 0],
  [0, 900],
];

it.each([
  ...presets,
  ['two radars', withSensor(NEW_MISSION, [0, 9000])],
  ['search', withRegion(Object.fromEntries(presets)['3-D radar'], triangle)],
  ['a goal', { targets: { accuracy: 100 } }],
  ["a sensor's own view", { sensors: [{ id: 'a', radar: { view: { seconds: 1 } } }] }],
])('%s: the service takes it with no warning, under just the strategies that are offered', (_name, config) => {
  const { mission, warnings } = resolveMission(JSON.parse(JSON.stringify(config)));
  expect(warnings).toEqual([]);
  for (const strategy of STRATEGY_NAMES) {
    const plan = expect(() => strategyNameFor({ strategy }, mission));
    (usableStrategies(config).includes(strategy) ? plan.not : plan).toThrow();
  }
});

const asSent = (value) => JSON.parse(JSON.stringify(value));

it.each([...presets, ...[...SCENES].map(([id, scene]) => [id, missionOf(scene)])])(
  '%s is the same mission once its defaults have been taken out',
  (_name, config) => {
    const stored = completeConfig(asSent(config));
    expect(completeConfig(asSent(draftOf(stored)))).toEqual(stored);
  },
);

it('a stored mission is edited as it was typed', () => {
  const typed = {
    assets: [{ id: 'a', position: [0, 0] }],
    threat: { speedScale: 7 },
    sensors: [{ id: 's', radar: { rangeSigma: 20 } }],
  };
  expect(asSent(draftOf(completeConfig(asSent(typed))))).toEqual(typed);
});

it.each([
  [['radar', 'tickSeconds'], '0,5', 'Tick: Type a number from 0.001 to 600. Use a dot for decimals, and no commas.'],
  [['radar', 'detectionProbability'], 90, 'Chance of detection: Type a number above 0, up to 1.'],
  [['radar', 'delayTicks'], 1.5, /^Delay: Type a whole number from 0 to \d+\.$/],
  [['radar', 'travelDeg'], [1, 2, 3], 'End stops: Type two angles within ±720, such as -180, 450.'],
  [['radar'], { minRange: 9000, maxRange: 8000 }, 'Least range: It must be less than Greatest range (8000).'],
  [['platform', 'radius'], -1, 'Orbit radius: Type a number, 1 or more.'],
  [['assets', 0, 'position'], [1, 2, 3], /^Asset 1, Position: Type metres east and north/],
  [
    ['assets', 0, 'position'],
    { lat: 1, lon: 2 },
    'Asset 1, Position: It is in degrees, but the mission has no origin.',
  ],
  [['assets', 0, 'id'], undefined, /^Asset 1, Name: Type a name/],
  [['origin'], { lat: 91, lon: 0 }, /^Origin: Type a latitude and a longitude/],
  [['layout'], ['x'], /^layout: Type 4 to \d+ names/],
])('%j of %j is answered with what to type', (path, value, words) => {
  const draft = withValue(NEW_MISSION, path, value);
  const complaint = () => {
    try {
      resolveMission(asSent(draft));
    } catch (error) {
      return refusalOf(error, draft, true).faults.map(({ path, text }) => `${whereIs(path)}: ${text}`)[0];
    }
  };
  expect(complaint()).toMatch(words);
});

it('every setting of a beam has plain words', () => {
  const paths = Object.entries(BEAM_SETTINGS).flatMap(([key, { properties }]) =>
    properties ? Object.keys(properties).map((part) => [key, part]) : [[key]],
  );
  expect(paths.filter((path) => !wordsFor(['sensors', 0, 'radar', ...path]))).toEqual([]);
});
