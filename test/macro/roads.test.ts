import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { RoadGraph } from '../../src/macro/roads/graph.js';
import { largestEigenvalue } from '../../src/math/lanczos.js';
import { PairIndex } from '../../src/math/pair-index.js';
import { Random } from '../../src/math/random.js';
import { resolveMission } from '../../src/missions/resolve.js';
import { TangentPlane } from '../../src/model/tangent-plane.js';
import { expectClose, reference } from '../support/tracks.js';

const onNodes = (nodes) => nodes.map((node) => ({ id: node, position: [0, 0], node }));
const centralities = (config) => resolveMission(config).mission.assets.map(({ centrality }) => centrality);
const summingToOne = (values) => values.map((value) => value / values.reduce((a, b) => a + b));

describe('centrality', () => {
  it("matches the reference for the thesis's 14 nodes", () => {
    const { edges, offRoad, centrality } = reference('centrality');
    const assets = onNodes(centrality.map((_, n) => String(n + 1)));
    expectClose(centralities({ assets, roads: { edges, offRoad } }), centrality, 1e-9);
  });

  it.each([undefined, 0.3, 0.001])('matches dense algebra on a map in two parts, with offRoad %s', (offRoad) => {
    const random = new Random(8);
    const nodes = [...Array(90).keys()];
    const A = Matrix.zeros(90, 90);
    const edges = nodes
      .filter((n) => n % 60 > 0)
      .map((to) => ({ from: random.integer(to < 60 ? 0 : 60, to - 1), to, accessibility: random.uniform(0.1, 1) }));
    for (const { from, to, accessibility } of edges) A.set(from, to, accessibility).set(to, from, accessibility);
    const dense = new EigenvalueDecomposition(A.to2DArray().map((row) => row.map((a) => Math.max(a, offRoad ?? 0))));
    const katz = () =>
      solve(Matrix.eye(90).sub(Matrix.mul(A, 0.75 / dense.realEigenvalues[89])), Matrix.ones(90, 1)).to1DArray();
    const expected = summingToOne(offRoad ? dense.eigenvectorMatrix.getColumn(89) : katz());
    expectClose(centralities({ assets: onNodes(nodes), roads: { edges, offRoad } }), expected, 1e-7);
  });

  it.each([2, 5, 30, 150])('finds λ = 4 cos(π / (n + 1)) for a grid of side %i', (side) => {
    const graph = new RoadGraph();
    for (let node = graph.addNode(); node < side * side - 1;) {
      node = graph.addNode();
      if (node % side > 0) graph.connect(node - 1, node, 1);
      if (node >= side) graph.connect(node - side, node, 1);
    }
    const value = largestEigenvalue(graph.nodeCount, (x, out) => graph.multiply(x, out, 0), 1e-6);
    expectClose(value, 4 * Math.cos(Math.PI / (side + 1)), 1e-7);
  });

  it('is the same for a star whatever the scale of its accessibilities', () => {
    const star = (accessibility) => {
      const edges = [...Array(100).keys()].map((to) => ({ from: 'hub', to, accessibility }));
      return centralities({ assets: onNodes(['hub', 0]), roads: { edges } });
    };
    for (const accessibility of [1e-3, 1e-6]) expectClose(star(accessibility), star(1), 1e-9);
  });

  it('weighs assets by importance times centrality', () => {
    const edges = [
      { from: 1, to: 2, accessibility: 1 },
      { from: 2, to: 3, accessibility: 1 },
    ];
    const [a, b] = resolveMission({
      assets: onNodes([1, 2]).map((asset) => ({ ...asset, importance: asset.id })),
      roads: { edges },
    }).mission.assets;
    expect(a.weight + b.weight).toBeCloseTo(1, 14);
    expect(b.weight / a.weight).toBeCloseTo((2 * b.centrality) / a.centrality, 12);
    expect(b.centrality).toBeGreaterThan(a.centrality);
  });
});

it('pairs are numbered as a Map with text keys numbers them, even those that share a slot', () => {
  const [random, index, expected] = [new Random(3), new PairIndex(), new Map()];
  for (let n = 0; n < 3000; n++) {
    const pair = [0, 1].map(() => random.integer(-5, 5) + 2 ** 32 * random.integer(-1, 1));
    if (!expected.has(String(pair))) expected.set(String(pair), expected.size);
    expect(index.numberOf(...pair)).toBe(expected.get(String(pair)));
  }
});

describe('GeoJSON roads', () => {
  const origin = { lat: 60, lon: 27 };
  const point = ([east, north]) => [27 + east / 100, 60 + north / 100];
  const place = (at) => ({ lon: point(at)[0], lat: point(at)[1] });
  const feature = (type, coordinates, properties = {}) => ({
    type: 'Feature',
    properties,
    geometry: { type, coordinates },
  });
  const way = (points, properties) => feature('LineString', points.map(point), properties);
  const mission = (features, places) => ({
    origin,
    assets: places.map((at, id) => ({ id, position: place(at) })),
    roads: { geojson: { type: 'FeatureCollection', features } },
  });

  it('give the graph that an edge list would, and count what they skip', () => {
    const features = [
      way(
        [
          [0, 0],
          [1, 0],
          [1, 0],
          [2, 0],
          [4, 0],
        ],
        { highway: 'primary_link' },
      ),
      feature(
        'MultiLineString',
        [
          [
            [2, 0],
            [2, 1],
          ].map(point),
          [
            [7, 7],
            [8, 8],
          ].map(point),
        ],
        { highway: 'footway', accessibility: '0.65' },
      ),
      way(
        [
          [4, 0],
          [4, 3],
        ],
        { tags: { highway: 'service' } },
      ),
      way(
        [
          [0, 0],
          [2, 1],
        ],
        { waterway: 'river' },
      ),
      feature('Point', point([1, 0])),
      { type: 'Feature', properties: null, geometry: null },
    ];
    const drawn = resolveMission(
      mission(features, [
        [0, 0],
        [2, 0],
        [2, 1],
        [4, 3],
        [8, 8],
      ]),
    );
    const edges = [
      ['a', 'b', 0.9],
      ['b', 'c', 0.9],
      ['b', 'd', 0.65],
      ['e', 'f', 0.65],
      ['c', 'g', 0.4],
    ].map(([from, to, accessibility]) => ({ from, to, accessibility }));
    expect(drawn.roads).toEqual({ nodes: 7, edges: 5, skippedFeatures: 3 });
    expectClose(
      drawn.mission.assets.map(({ centrality }) => centrality),
      centralities({ assets: onNodes([...'abdgf']), roads: { edges } }),
      1e-9,
    );
    expect(drawn.warnings).toEqual([]);
  });

  it('warn of an asset far from every road, but not of one beside a long road far from its ends', () => {
    const { warnings } = resolveMission(
      mission(
        [
          way(
            [
              [0, 0],
              [40, 0],
            ],
            { highway: 'trunk' },
          ),
        ],
        [
          [20, 0.1],
          [20, 3],
        ],
      ),
    );
    expect(warnings).toMatchObject([{ id: 1, code: 'asset-far-from-roads' }]);
  });

  it.each([
    [
      [
        feature('LineString', [
          [60, 27],
          [60.1, 27],
        ]),
      ],
      /features\/0\/geometry\/coordinates .*\[lon, lat\]/,
    ],
    [
      [
        way(
          [
            [0, 0],
            [1, 1],
          ],
          { accessibility: 7 },
        ),
      ],
      /features\/0\/properties\/accessibility/,
    ],
    [[feature('Point', [27, 60])], /holds no road/],
  ])('name what is wrong with them (%#)', (features, message) => {
    expect(() => resolveMission(mission(features, [[0, 0]]))).toThrow(message);
  });
});

describe('the tangent plane', () => {
  it('agrees with the closed form on WGS84', () => {
    const [a, e2, rad] = [6_378_137, 0.00669437999014, Math.PI / 180];
    const [phi0, phi, dLambda] = [50.78 * rad, 51.2 * rad, 0.7 * rad];
    const [N0, N] = [phi0, phi].map((p) => a / Math.sqrt(1 - e2 * Math.sin(p) ** 2));
    const east = N * Math.cos(phi) * Math.sin(dLambda);
    const north =
      N * (Math.sin(phi) * Math.cos(phi0) - Math.cos(phi) * Math.sin(phi0) * Math.cos(dLambda)) +
      e2 * (N0 * Math.sin(phi0) - N * Math.sin(phi)) * Math.cos(phi0);
    expectClose(new TangentPlane({ lat: 50.78, lon: -1.2 }).project({ lat: 51.2, lon: -0.5 }), [east, north], 1e-9);
  });

  it('works across the date line', () => {
    expect(new TangentPlane({ lat: 0, lon: 179.99 }).project({ lat: 0, lon: -179.99 })[0]).toBeCloseTo(2226.39, 1);
  });
});
