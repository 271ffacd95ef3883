import { expect, it } from 'vitest';
import { Places, readOrigin, readPosition } from '../../src/console/mission/places.js';
import { NEW_MISSION, PRESETS, withPreset } from '../../src/console/mission/presets.js';
import { resolveMission } from '../../src/missions/resolve.js';

it.each([
  ['220, -150', [220, -150], undefined],
  ['[60, 26]', [60, 26], undefined],
  ['1200.5 −300.25', [1200.5, -300.25], undefined],
  ['60.532, 26.955', { lat: 60.532, lon: 26.955 }, true],
  ['151.21 -33.86', { lat: -33.86, lon: 151.21 }, true],
  ['60°, 26°', { lat: 60, lon: 26 }, true],
  ['lat 60, lon -26.5', { lat: 60, lon: -26.5 }, undefined],
  ['33.86° S, 70.6° W', { lat: -33.86, lon: -70.6 }, undefined],
  ['here, 3', ['here', 3], undefined],
])('the position %s is read as %j', (text, value, guessed) => {
  expect(readPosition(text)).toEqual({ value, guessed });
});

it('an origin is always in degrees', () => {
  expect(readOrigin('52, 5')).toEqual({ lat: 52, lon: 5 });
});

it.each([0, 60.5, -75])('a place in degrees stays in degrees when it is dragged, at latitude %d', (lat) => {
  const origin = { lat, lon: 27 };
  const places = new Places(origin);
  const moved = places.like(origin, [40_000, -25_000]);
  expect(moved).toHaveProperty('lat');
  expect(places.inMetres(moved)).toEqual([expect.closeTo(40_000, 0), expect.closeTo(-25_000, 0)]);
});

it.each(PRESETS)('the preset $name is a mission with no warnings', (preset) => {
  expect(resolveMission(structuredClone(withPreset(NEW_MISSION, preset))).warnings).toEqual([]);
});
