import { expect, it } from 'vitest';
import { Places } from '../../src/console/mission/places.js';
import { NEW_MISSION, PRESETS, withPreset } from '../../src/console/mission/presets.js';
import { readOrigin, readPosition } from '../../src/console/mission/read-place.js';
import { resolveMission } from '../../src/missions/resolve.js';

const at = (lat, lon) => ({ lat: expect.closeTo(lat, 6), lon: expect.closeTo(lon, 6) });
const SOLENT = at(50 + 47.58 / 60, -1 - 6.5 / 60);

it.each([
  ['50°47.58, -1°06.5', SOLENT],
  ["50°47.58'N 1°06.5'W", SOLENT],
  ["50° 47.58' N, 001° 06.5' W", SOLENT],
  ['N50 47.58 W001 06.5', SOLENT],
  ['n 50°47.58′ w 1°6.5′', SOLENT],
  ['50-47.58N 001-06.5W', SOLENT],
  ['50º47,58’ N; 1º06,5’ W', SOLENT],
  ['1°06.5W 50°47.58N', SOLENT],
  ['50 47.58 −1 06.5', SOLENT],
  ['50°47′34.8″N 1°06′30″W', SOLENT],
  [`50°47'34.8"N/1°6.5'W`, SOLENT],
  ["50°47'34.8''N1°06'30''W", SOLENT],
  ['50:47:34.8, -1:06:30', SOLENT],
  ['51°28.68, -0°00.09', at(51.478, -0.0015)],
  ['-0°30, +0°15', at(-0.5, 0.25)],
  ['60°, 26°', at(60, 26)],
  ['60N 27E', at(60, 27)],
  ['43,7N 7,2E', at(43.7, 7.2)],
  ['lat 60, lon -26.5', at(60, -26.5)],
  ['Longitude: 27 Latitude: 60.5', at(60.5, 27)],
  ['33.86° S, 70.6° W', at(-33.86, -70.6)],
])('%s is degrees, as a position and as an origin', (text, value) => {
  expect([readPosition(text), readOrigin(text)]).toEqual([
    { value, others: [] },
    { value, others: [] },
  ]);
});

it.each([
  ['220, -150', [220, -150], []],
  ['220,150', [220, 150], []],
  ['[60, 26]', [60, 26], []],
  ['1200.5 −300.25', [1200.5, -300.25], []],
  ['1e4 m; 1200,5 m', [10_000, 1200.5], []],
  ['60.532, 26.955', at(60.532, 26.955), [[60.532, 26.955]]],
  ['151.21 -33.86', at(-33.86, 151.21), [[151.21, -33.86]]],
  ['43,7 7,2', at(43.7, 7.2), [[43.7, 7.2]]],
  [
    '1,200, 300',
    '1,200, 300',
    [
      [1.2, 300],
      [1200, 300],
    ],
  ],
])('the position %s is read as %j, and may be %j', (text, value, others) => {
  expect(readPosition(text)).toEqual({ value, others });
});

it.each([
  'here, 3',
  '50°47.58',
  '50° 47.58',
  '50 47.58 N',
  '50°77, 1°06',
  '50.5°30, 1°06',
  '50N 1S',
  '-50N 1E',
  '95N 1E',
  '5047.58N 00106.5W',
  '1 000, 2 000',
  '1, 2, 3',
])('%s is left as text, for the service to refuse', (text) => {
  expect([readPosition(text).value, readOrigin(text).value]).toEqual([text, text]);
});

it('an origin is always in degrees, but may be one number with a decimal comma', () => {
  expect(readOrigin('52, 5')).toEqual({ value: at(52, 5), others: [] });
  expect(readOrigin('43,7')).toEqual({ value: '43,7', others: [at(43, 7)] });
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
