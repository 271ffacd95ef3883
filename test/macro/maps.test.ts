import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { weighAssets } from '../../src/missions/assets.js';
import { resolveMission } from '../../src/missions/resolve.js';
import { TangentPlane } from '../../src/model/tangent-plane.js';
import { readRoads } from '../../src/wire/geojson.js';
import { expectClose } from '../support/tracks.js';

const origin = { lat: 50, lon: 10 };
const feature = (type, coordinates, properties = {}) => ({
  type: 'Feature',
  properties,
  geometry: { type, coordinates },
});
const points = (...numbers) => numbers.flatMap((lon, k) => (k % 2 ? [] : [[lon, numbers[k + 1]]]));
const line = (properties, coordinates = points(10, 50, 10.001, 50)) => feature('LineString', coordinates, properties);
const street = line({ highway: 'residential' });
const ring = points(10, 50, 10.001, 50, 10, 50.001, 10, 50);
const read = (features) => readRoads(features, new TangentPlane(origin));
const resolve = (features, places = [origin]) =>
  resolveMission({
    origin: places[0],
    assets: places.map((position, id) => ({ id, position })),
    roads: { geojson: { type: 'FeatureCollection', features } },
  });

function expectSameMap(actual, expected) {
  expect(actual.roads).toEqual(expected.roads);
  expectClose(...[actual, expected].map(({ mission }) => mission.assets.map(({ weight }) => weight)), 1e-9);
}

it.each(['09-highway-as-list', '11-both-directions-make-false-junctions', '12-roundabout-as-polygon'])(
  '%s gives the map of its control',
  (name) => {
    const { input, control } = JSON.parse(readFileSync(new URL(`../cases/${name}.json`, import.meta.url), 'utf8'));
    expectSameMap(resolveMission(input), resolveMission(control));
  },
);

describe('road classes', () => {
  it.each([
    [{ highway: ['primary', 'tertiary_link'] }, 0.7],
    [{ highway: "['primary', 'service']" }, 0.4],
    [{ highway: '[ "steps", "primary" ]' }, 0.05],
    [{ highway: '(2:trunk,secondary)' }, 0.8],
    [{ highway: 'primary;secondary' }, 0.8],
    [{ HIGHWAY: 'Living Street' }, 0.4],
    [{ highway: 'primary', railway: 'tram' }, 0.9],
    [{ highway: ['primary'], railway: 'tram' }, 0.9],
    [{ highway: null, other_tags: '"highway"=>"trunk","lanes"=>"2"' }, 1],
    [{ tags: '{"highway": "trunk"}' }, 1],
    [{ code: 5111, fclass: 'motorway' }, 1],
    [{ fclass: 'track_grade2' }, 0.3],
    [{ type: 'segment', subtype: 'road', class: 'secondary' }, 0.8],
    [{ type: 'footway' }, 0.1],
    [{ MTFCC: 'S1100' }, 1],
    [{ fclass: 'motorway', accessibility: 0.2 }, 0.2],
    [{ class: 'A', type: 3 }, 0.5],
    [{ highway: 'nan', waterway: 'river' }, undefined],
    [{ other_tags: '"railway"=>"rail"' }, undefined],
    [{ fclass: 'river' }, undefined],
    [{ subtype: 'rail', class: 'standard_gauge' }, undefined],
    [{ railway: 'rail', class: 'primary' }, undefined],
  ])('%j has accessibility %s', (properties, expected) => {
    expect(read([street, line(properties)]).ways[1]?.accessibility).toBe(expected);
  });

  it('draw a warning when most roads have none', () => {
    const unnamed = [line({ FRC: 2 }), line({ highway: 'A-road' })];
    expect(resolve([street, ...unnamed]).warnings).toMatchObject([
      { code: 'roads-unclassified', detail: expect.stringContaining('2 of 3') },
    ]);
    expect(resolve([street, line({ accessibility: 1 }), ...unnamed]).warnings).toEqual([]);
  });

  it('do not refuse a map of ferry routes alone', () => {
    expect(resolve([line({ subtype: 'water' })])).toMatchObject({
      roads: { edges: 1 },
      warnings: [{ code: 'roads-unclassified' }],
    });
  });
});

describe('polygons', () => {
  it('add nothing to a closed road that is also written as a line', () => {
    const closed = line({ highway: 'primary' }, ring);
    expectSameMap(resolve([closed, feature('MultiPolygon', [[ring]], { highway: 'primary' })]), resolve([closed]));
  });

  it.each([
    ['a square', [ring], { highway: 'pedestrian', area: 'yes' }],
    ['a service area', [ring], { highway: 'services' }],
    ['land use', [ring], { fclass: 'residential' }],
    ['one with a hole', [ring, ring], { highway: 'pedestrian' }],
    ['one off the plane', [points(0, 0, 1, 0, 0, 1, 0, 0)], { highway: 'primary' }],
    ['a malformed one', [[1, 2]], { highway: 'primary' }],
    ['one with a bad accessibility', [ring], { highway: 'primary', accessibility: 'good' }],
  ])('are skipped if %s', (_, rings, properties) => {
    expect(resolve([feature('Polygon', rings, properties), street]).roads).toEqual({
      nodes: 2,
      edges: 1,
      skippedFeatures: 1,
    });
  });
});

it('a map is the same when some of its streets are also written backwards', () => {
  const random = new Random(4);
  const anywhere = () => [10 + random.integer(0, 9) / 1000, 50 + random.integer(0, 9) / 1000];
  for (let trial = 0; trial < 20; trial++) {
    const streets = Array.from({ length: 12 }, () => Array.from({ length: 5 }, anywhere));
    const backwards = streets.slice(4).map((coordinates) => [...coordinates].reverse());
    const places = streets.map(([, [lon, lat]]) => ({ lon, lat }));
    const [twice, once] = [[...streets, ...backwards], streets].map((all) =>
      resolve(
        all.map((at) => line({}, at)),
        places,
      ),
    );
    expectSameMap(twice, once);
  }
});

describe('a road cut at ±180° is the road uncut', () => {
  const road = (...numbers) => line({ highway: 'primary' }, points(...numbers));
  const places = [179.99, -179.99].map((lon) => ({ lon, lat: -16.8 }));
  const spur = road(179.99, -16.81, 179.99, -16.8, 179.99, -16.79);
  const [west, east] = [points(179.99, -16.8, 180, -16.8), points(-180, -16.8, -179.99, -16.8)];
  const back = (half) => [...half].reverse();

  it.each([
    ['in two', [west, east]],
    ['with both halves leaving the cut', [east, back(west)]],
    ['in both directions', [west, back(west), back(east), east]],
    ['with longitudes past 180', [west, points(180, -16.8, 180.01, -16.8)]],
  ])('%s', (_, halves) => {
    const cut = resolve([spur, feature('MultiLineString', halves, { highway: 'primary' })], places);
    expectSameMap(cut, resolve([spur, road(179.99, -16.8, -179.99, -16.8)], places));
  });
});

it('no assets have no weights, and no use for roads', () => {
  expect(weighAssets([], undefined, undefined).assets).toEqual([]);
  expect(() => weighAssets([], { edges: [{ from: 1, to: 2, accessibility: 1 }] }, undefined)).toThrow(/roads .*assets/);
});
