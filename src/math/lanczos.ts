import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

const BASIS = 32;
const RESTARTS = 40;
const TOLERANCE = 1e-11;

/** Writes M x to `out`. */
type Product = (x: Float64Array, out: Float64Array) => void;

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let n = 0; n < a.length; n++) sum += a[n] * b[n];
  return sum;
}

function addScaled(to: Float64Array, factor: number, vector: Float64Array): void {
  for (let n = 0; n < to.length; n++) to[n] += factor * vector[n];
}

/** Scales to unit length and returns the length it had. */
function normalize(vector: Float64Array): number {
  const length = Math.sqrt(dot(vector, vector));
  if (length > 0) for (let n = 0; n < vector.length; n++) vector[n] /= length;
  return length;
}

/**
 * The largest eigenvalue of a symmetric non-negative matrix and its non-negative eigenvector, by restarted Lanczos
 * iteration. Power iteration crawls on road maps, whose leading eigenvalues lie close together.
 *
 * With `valueTolerance` it stops as soon as a restart raises the value by less than that fraction, which is long
 * before the vector has settled.
 */
export function principalEigenpair(
  size: number,
  multiply: Product,
  valueTolerance = -1,
): { value: number; vector: Float64Array } {
  const basis = Array.from({ length: Math.min(BASIS, size) + 1 }, () => new Float64Array(size));
  const vector = new Float64Array(size).fill(1 / Math.sqrt(size));
  let value = 0;

  for (let restart = 0, residual = Infinity; restart < RESTARTS && residual > TOLERANCE * value; restart++) {
    // T = Vᵀ M V is tridiagonal, with α on the diagonal and β beside it.
    const T = Matrix.zeros(basis.length, basis.length);
    basis[0].set(vector);
    let beta = 0;
    let k = 0;
    do {
      const next = basis[k + 1];
      multiply(basis[k], next);
      const alpha = dot(next, basis[k]);
      addScaled(next, -alpha, basis[k]);
      if (k > 0) addScaled(next, -beta, basis[k - 1]);
      beta = normalize(next);
      T.set(k, k, alpha)
        .set(k, k + 1, beta)
        .set(k + 1, k, beta);
      k++;
    } while (k < basis.length - 1 && beta > TOLERANCE * T.get(0, 0));

    const ritz = new EigenvalueDecomposition(T.subMatrix(0, k - 1, 0, k - 1), { assumeSymmetric: true });
    const coordinates = ritz.eigenvectorMatrix.getColumn(k - 1);
    const settled = ritz.realEigenvalues[k - 1] - value < valueTolerance * value;
    value = ritz.realEigenvalues[k - 1];
    residual = settled ? 0 : Math.abs(beta * coordinates[k - 1]);
    vector.fill(0);
    coordinates.forEach((coordinate, index) => addScaled(vector, coordinate, basis[index]));
    for (let n = 0; n < size; n++) vector[n] = Math.abs(vector[n]);
    normalize(vector);
  }
  return { value, vector };
}
