export interface Bounds {
  west: number;
  east: number;
  south: number;
  north: number;
}

export function boundsOf(polygon: number[][]): Bounds {
  const xs = polygon.map(([x]) => x);
  const ys = polygon.map(([, y]) => y);
  return { west: Math.min(...xs), east: Math.max(...xs), south: Math.min(...ys), north: Math.max(...ys) };
}

/** The shoelace formula, about the first corner so that a distant origin costs no digits. */
export function polygonArea([[x0, y0], ...corners]: number[][]): number {
  let twice = 0;
  for (let k = 1; k < corners.length; k++) {
    twice += (corners[k - 1][0] - x0) * (corners[k][1] - y0) - (corners[k][0] - x0) * (corners[k - 1][1] - y0);
  }
  return Math.abs(twice) / 2;
}
