import { describe, expect, it } from 'vitest';
import { suggestion } from '../../src/wire/check.js';
import { refuseWrongContainer } from '../../src/wire/containers.js';
import { parseJson } from '../../src/wire/json.js';

const feature = { type: 'Feature', properties: {}, geometry: null };
const featureText = JSON.stringify(feature);

describe('a JSON error gives its place and cause', () => {
  it.each([
    ['{\n  "a": 1,\n}', /line 3, column 1: a trailing comma/],
    ['{"a": [1, 2,\r\n  ]}', /line 2, column 3: a trailing comma/],
    ['{"a": 1, // why\n"b": 2}', /line 1, column 10: a comment/],
    ['/* why */ {}', /line 1, column 1: a comment/],
    ['{\n# why\n}', /line 2, column 1: a comment/],
    ['{"a": "//,]", "b": [NaN, -Infinity,]}', /column 36: a trailing comma/],
    ["{'a': 1}", /column 2: a single quote/],
    ['{"a": None}', /column 7: "None" is not expected/],
    ['{"a": 1 "b": 2}', /column 9: a comma/],
    ['{"a": "C:\\maps"}', /column 7: .*backslash/],
    ['{"a": [1,', /column 10: the text ends/],
    ['{"a": 1}\n{"a": 2}', /line 2, column 1: more text follows/],
    [`${featureText}\n${featureText}\n`, /line 2, column 1: .*GeoJSONSeq.*FeatureCollection/],
    [`\x1e${featureText}\n`, /line 1, column 1: .*GeoJSONSeq/],
    [`{"roads": {"geojson": ${featureText}\n${featureText}}}`, /line 2, column 1: .*GeoJSONSeq/],
    [' \n', /there is no text/],
  ])('%j', (text, message) => expect(() => parseJson(text)).toThrow(message));

  it('wherever JSON.parse finds one in a text that has lost a character', () => {
    const whole = '{"a": [1.5e3, -0.1, true, null], "b\\n": {"c": "\\u00e9"}}';
    for (let at = 0; at < whole.length; at++) {
      const text = whole.slice(0, at) + whole.slice(at + 1);
      try {
        JSON.parse(text);
      } catch {
        expect(() => parseJson(text)).toThrow(/line 1, column \d+/);
      }
    }
  });
});

describe('a wrong container is told what is wanted', () => {
  const overpass = { version: 0.6, elements: [{ type: 'way', id: 1, nodes: [1, 2] }] };
  const columns = { id: { 0: 'a', 1: 'b' }, state: { 0: [1, 2, 3, 4], 1: [1, 2, 3, 4] } };
  const collection = { type: 'FeatureCollection', features: [feature] };

  it.each([
    ['mission', overpass, /document is raw Overpass JSON, but must be a mission.*osmtogeojson/],
    ['mission', collection, /FeatureCollection, but must be a mission/],
    ['mission', { assets: columns }, /assets is a table .*list of assets.*orient="records"/],
    ['mission', { roads: collection }, /roads is a GeoJSON FeatureCollection, but must be {"geojson"/],
    ['mission', { roads: { geojson: overpass } }, /geojson is raw Overpass.*FeatureCollection.*osmtogeojson/],
    ['mission', { roads: { geojson: [feature] } }, /geojson is a bare list/],
    ['mission', { roads: { edges: { columns: ['from'], data: [[1]] } } }, /edges is .*"split".*list of edges/],
    ['tracks', columns, /document is a table .*schedule request.*orient="records"/],
    ['tracks', { tracks: columns }, /tracks is a table .*list of tracks/],
    ['tracks', [feature], /GeoJSON Features, but must be a schedule request/],
  ])('%s %#', (kind, value, message) => expect(() => refuseWrongContainer(value, kind)).toThrow(message));

  it('but a track may carry the keys of one', () => {
    const track = { ...feature, id: 1, state: [1, 2, 3, 4], covariance: [1, 1, 1, 1] };
    for (const value of [{ tracks: track }, { tracks: [track] }, [track]]) {
      expect(() => refuseWrongContainer(value, 'tracks')).not.toThrow();
    }
  });
});

describe('a key is suggested', () => {
  const keys = ['time', 'layout', 'tracks', 'tickSeconds', 'lat'];

  it.each([
    ['tmie', 'time'],
    ['Track', 'tracks'],
    ['timestamp', 'time'],
    ['tick_seconds', 'tickSeconds'],
    ['latitude', 'lat'],
  ])('for %s', (typed, meant) => expect(suggestion(typed, keys)).toBe(`did you mean "${meant}"?`));

  it.each(['0', '', 'id', 'name', 'type', 'alt', 'state', 'targets'])('not for %j', (typed) => {
    expect(suggestion(typed, keys)).toBe(`the choices are ${keys.join(', ')}`);
  });
});
