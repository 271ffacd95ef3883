import { principalEigenpair } from '../../math/lanczos.js';
import type { RoadGraph } from './graph.js';

/** λ(A) / λ(A + d·11ᵀ) of the thesis's own 14-node example, kept for maps of every size. */
const ROAD_SHARE = 0.75;

const VALUE_TOLERANCE = 1e-6;

/** ROAD_SHARE to this power is below rounding. */
const SERIES_TERMS = 128;

/** m = (I − 0.75 A / λ(A))⁻¹ 1, summed as a geometric series. */
function sizeMatchedVector(graph: RoadGraph): Float64Array {
  const { value } = principalEigenpair(graph.nodeCount, (x, out) => graph.multiply(x, out, 0), VALUE_TOLERANCE);
  const m = new Float64Array(graph.nodeCount).fill(1);
  const product = new Float64Array(graph.nodeCount);
  for (let term = 0; term < SERIES_TERMS; term++) {
    graph.multiply(m, product, 0);
    for (let n = 0; n < m.length; n++) m[n] = 1 + (ROAD_SHARE / value) * product[n];
  }
  return m;
}

/** The principal eigenvector of max(Aᵢⱼ, offRoad). One more product makes every element strictly positive. */
function offRoadVector(graph: RoadGraph, offRoad: number): Float64Array {
  const { vector } = principalEigenpair(graph.nodeCount, (x, out) => graph.multiply(x, out, offRoad));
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
