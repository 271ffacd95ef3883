import { RoadGraph } from './graph.js';

/** A road on the plane. */
export interface Way {
  /** Indices into the map's vertices. Ways that share a vertex are joined there. */
  vertices: number[];
  accessibility: number;
}

/** Marks road ends, and vertices without exactly two neighbours. A road drawn twice thus has no more nodes than once. */
function findNodes(ways: Way[], vertexCount: number): Uint8Array {
  const isNode = new Uint8Array(vertexCount);
  const neighbours = new Int32Array(2 * vertexCount).fill(-1);
  for (const { vertices } of ways) {
    isNode[vertices[0]] = isNode[vertices[vertices.length - 1]] = 1;
    for (let k = 1; k < vertices.length - 1; k++) {
      const at = 2 * vertices[k];
      const low = Math.min(vertices[k - 1], vertices[k + 1]);
      const high = Math.max(vertices[k - 1], vertices[k + 1]);
      const branches = neighbours[at] >= 0 && (neighbours[at] !== low || neighbours[at + 1] !== high);
      if (branches || low === high) isNode[vertices[k]] = 1;
      neighbours[at] = low;
      neighbours[at + 1] = high;
    }
  }
  return isNode;
}

/** Drawn roads as a graph whose nodes are the junctions and road ends. */
export class RoadMap {
  readonly graph = new RoadGraph();
  private readonly nodeVertices: number[] = [];

  /** `points` holds x and y of each vertex. */
  constructor(
    private readonly points: number[],
    private readonly ways: Way[],
  ) {
    const isNode = findNodes(ways, points.length / 2);
    const nodes = new Int32Array(isNode.length).fill(-1);
    for (const { vertices, accessibility } of ways) {
      let previous = -1;
      for (const vertex of vertices) {
        if (!isNode[vertex]) continue;
        if (nodes[vertex] < 0) {
          nodes[vertex] = this.graph.addNode();
          this.nodeVertices.push(vertex);
        }
        if (previous >= 0) this.graph.connect(previous, nodes[vertex], accessibility);
        previous = nodes[vertex];
      }
    }
  }

  nearestNode([x, y]: number[]): number {
    let nearest = 0;
    let least = Infinity;
    this.nodeVertices.forEach((vertex, node) => {
      const distance2 = (this.points[2 * vertex] - x) ** 2 + (this.points[2 * vertex + 1] - y) ** 2;
      if (distance2 < least) {
        least = distance2;
        nearest = node;
      }
    });
    return nearest;
  }

  /** Distance to the nearest point of any road, between its vertices too. */
  distanceToRoad([x, y]: number[]): number {
    const { points } = this;
    let least = Infinity;
    for (const { vertices } of this.ways) {
      for (let k = 1; k < vertices.length; k++) {
        const ax = points[2 * vertices[k - 1]] - x;
        const ay = points[2 * vertices[k - 1] + 1] - y;
        const dx = points[2 * vertices[k]] - x - ax;
        const dy = points[2 * vertices[k] + 1] - y - ay;
        const along = Math.max(0, Math.min(1, -(ax * dx + ay * dy) / (dx * dx + dy * dy) || 0));
        least = Math.min(least, (ax + along * dx) ** 2 + (ay + along * dy) ** 2);
      }
    }
    return Math.sqrt(least);
  }
}
