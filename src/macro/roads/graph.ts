/** An undirected road network as an edge list. Of parallel roads, the most accessible counts. */
export class RoadGraph {
  nodeCount = 0;
  readonly from: number[] = [];
  readonly to: number[] = [];
  readonly accessibility: number[] = [];
  private readonly edges = new Map<number, number>();

  addNode(): number {
    return this.nodeCount++;
  }

  connect(a: number, b: number, accessibility: number): void {
    // The index of the pair {a, b} in a triangular table.
    const high = Math.max(a, b);
    const key = (high * (high + 1)) / 2 + Math.min(a, b);
    const edge = this.edges.get(key);
    if (edge !== undefined) {
      this.accessibility[edge] = Math.max(this.accessibility[edge], accessibility);
      return;
    }
    this.edges.set(key, this.from.length);
    this.from.push(a);
    this.to.push(b);
    this.accessibility.push(accessibility);
  }

  /** out = M x for Mᵢⱼ = max(Aᵢⱼ, floor), as a rank-one term plus a sparse product. */
  multiply(x: Float64Array, out: Float64Array, floor: number): void {
    let sum = 0;
    if (floor > 0) for (let n = 0; n < x.length; n++) sum += x[n];
    out.fill(floor * sum);
    const { from, to, accessibility } = this;
    for (let edge = 0; edge < from.length; edge++) {
      const excess = accessibility[edge] - floor;
      if (excess <= 0) continue;
      const a = from[edge];
      const b = to[edge];
      out[a] += excess * x[b];
      if (a !== b) out[b] += excess * x[a];
    }
  }
}
