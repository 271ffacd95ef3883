import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';

/** Primitive polynomials (degree, inner coefficients) and first direction numbers of Sobol dimensions 2 to 4. */
const SOBOL = [
  { degree: 1, inner: 0, start: [1] },
  { degree: 2, inner: 1, start: [1, 3] },
  { degree: 3, inner: 1, start: [1, 3, 1] },
];

function directionNumbers(bits: number): number[][] {
  const first = Array.from({ length: bits }, () => 1);
  const rest = SOBOL.map(({ degree, inner, start }) => {
    const m = [...start];
    for (let k = degree; k < bits; k++) {
      m[k] = m[k - degree] ^ (m[k - degree] << degree);
      for (let j = 1; j < degree; j++) if ((inner >> (degree - 1 - j)) & 1) m[k] ^= m[k - j] << j;
    }
    return m;
  });
  return [first, ...rest].map((m) => m.map((value, k) => value << (bits - 1 - k)));
}

/** Φ⁻¹(u), by Newton's method on the series Φ(z) = ½ + φ(z) (z + z³/3 + z⁵/15 + …). */
function normalQuantile(u: number): number {
  let z = 0;
  for (let step = 1; Math.abs(step) > 1e-10; z += step) {
    let series = 0;
    for (let term = z, k = 3; Math.abs(term) > 1e-17; k += 2) {
      series += term;
      term *= (z * z) / k;
    }
    step = (u - 0.5) * Math.sqrt(2 * Math.PI) * Math.exp((z * z) / 2) - series;
  }
  return z;
}

/**
 * 2^bits low-discrepancy points of the 4-dimensional standard normal, four numbers each, whitened so that their own
 * covariance is I. They come in opposite pairs, which makes their mean and skew exactly 0.
 */
export function normalPoints(bits: number): Float64Array {
  const count = 2 ** (bits - 1);
  const quantiles = Array.from({ length: count }, (_, cell) => normalQuantile((cell + 0.5) / count));
  const directions = directionNumbers(bits - 1);
  // Unshifted, the first point is the extreme of all four axes at once. Any digital shift keeps the net a net.
  const shifts = [1, 2, 3, 4].map((axis) => Math.floor(((axis * Math.SQRT2) % 1) * count));

  const points = new Matrix(count, 4);
  for (let n = 0; n < count; n++) {
    directions.forEach((direction, axis) => {
      let cell = shifts[axis];
      for (let k = 0; k < direction.length; k++) if ((n >> k) & 1) cell ^= direction[k];
      points.set(n, axis, quantiles[cell]);
    });
  }
  const covariance = points.transpose().mmul(points).div(count);
  const root = new CholeskyDecomposition(covariance).lowerTriangularMatrix;
  const half = points.mmul(inverse(root).transpose()).to1DArray();
  return Float64Array.from([...half, ...half.map((value) => -value)]);
}
