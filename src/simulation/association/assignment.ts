import { linearSumAssignment } from 'linear-sum-assignment';

/** Two things that may be paired, and the cost of that. */
export interface Pair<Row, Column> {
  row: Row;
  column: Column;
  cost: number;
}

/** The groups of pairs that compete, through a row or a column in common. */
function clusters<P extends Pair<unknown, unknown>>(pairs: P[]): P[][] {
  const left = new Set(pairs);
  const found: P[][] = [];
  for (const first of left) {
    left.delete(first);
    const cluster = [first];
    for (const { row, column } of cluster) {
      for (const other of left) {
        if (other.row !== row && other.column !== column) continue;
        left.delete(other);
        cluster.push(other);
      }
    }
    found.push(cluster);
  }
  return found;
}

function solve<P extends Pair<unknown, unknown>>(cluster: P[], limit: number): P[] {
  const rows = [...new Set(cluster.map(({ row }) => row))];
  const columns = [...new Set(cluster.map(({ column }) => column))];
  if (rows.length === 1 || columns.length === 1) return [cluster.reduce((a, b) => (b.cost < a.cost ? b : a))];
  const size = Math.max(rows.length, columns.length);
  const costs = Array.from({ length: size }, () => new Array<number>(size).fill(limit));
  for (const { row, column, cost } of cluster) costs[rows.indexOf(row)][columns.indexOf(column)] = cost;
  const { rowAssignments } = linearSumAssignment(costs, { maximaze: false });
  return cluster.filter(({ row, column }) => rowAssignments[rows.indexOf(row)] === columns.indexOf(column));
}

/** The pairs, none sharing a row or a column, that cost least in all when a row left unpaired costs `limit`. */
export function assign<P extends Pair<unknown, unknown>>(pairs: P[], limit: number): P[] {
  return clusters(pairs.filter(({ cost }) => cost < limit)).flatMap((cluster) => solve(cluster, limit));
}
