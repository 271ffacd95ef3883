import { largestEigenvalue, principalEigenvector } from '../../math/lanczos.js';
import type { RoadGraph } from './graph.js';

/** λ(A) / λ(A + d·11ᵀ) of the thesis's own 14-node example, kept for maps of every size. */
const ROAD_SHARE = 0.75;

const VALUE_TOLERANCE = 1e-6;

/** The best ω for eigenvalues within ±ROAD_SHARE. A step then shrinks the error by √(ω − 1), or 0.45. */
const OMEGA = 2 / (1 + Math.sqrt(1 - ROAD_SHARE ** 2));
/** Enough to take the error below rounding. */
const STEPS = 52;

/** m = (I − B)⁻¹ 1 with B = 0.75 A / λ(A), by second-order Richardson steps: m⁺ = ω (1 + B m) + (1 − ω) m⁻. */
function sizeMatchedVector(graph: RoadGraph): Float64Array {
  const value = largestEigenvalue(graph.nodeCount, (x, out) => graph.multiply(x, out, 0), VALUE_TOLERANCE);
  const scale = ROAD_SHARE / value;
  const product = new Float64Array(graph.nodeCount);
  let m = new Float64Array(graph.nodeCount).fill(1);
  let before = m.slice();
  for (let step = 0; step < STEPS; step++) {
    graph.multiply(m, product, 0);
    for (let n = 0; n < m.length; n++) before[n] = OMEGA * (1 + scale * product[n]) + (1 - OMEGA) * before[n];
    [m, before] = [before, m];
  }
  return m;
}

/** The principal eigenvector of max(Aᵢⱼ, offRoad). One more product makes every element strictly positive. */
function offRoadVector(graph: RoadGraph, offRoad: number): Float64Array {
  const vector = principalEigenvector(graph.nodeCount, (x, out) => graph.multiply(x, out, offRoad));
  const m = new Float64Array(graph.nodeCount);
  graph.multiply(vector, m, offRoad);
  return m;
}

/** Eigenvector centrality (3.31) of every node, summing to 1. Off-road travel joins the parts of a broken map. */
export function centrality(graph: RoadGraph, offRoad?: number): Float64Array {
  const m = offRoad === undefined ? sizeMatchedVector(graph) : offRoadVector(graph, offRoad);
  const total = m.reduce((sum, element) => sum + element, 0);
  return m.map((element) => element / total);
}
