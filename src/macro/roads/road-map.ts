import { RoadGraph } from './graph.js';

/** A road on the plane. */
export interface Way {
  /** Indices into the map's vertices. Ways that share a vertex are joined there. */
  vertices: number[];
  accessibility: number;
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
    const uses = new Uint32Array(points.length / 2);
    for (const { vertices } of ways) {
      for (const vertex of vertices) uses[vertex]++;
      uses[vertices[0]]++;
      uses[vertices[vertices.length - 1]]++;
    }

    const nodes = new Int32Array(uses.length).fill(-1);
    for (const { vertices, accessibility } of ways) {
      let previous = -1;
      for (const vertex of vertices) {
        if (uses[vertex] < 2) continue;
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
