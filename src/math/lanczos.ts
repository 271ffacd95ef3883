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

/** w ← w − α u − β v, in one pass. Returns |w|. */
function deflate(w: Float64Array, alpha: number, u: Float64Array, beta: number, v: Float64Array): number {
  let squares = 0;
  for (let n = 0; n < w.length; n++) {
    const rest = w[n] - alpha * u[n] - beta * v[n];
    w[n] = rest;
    squares += rest * rest;
  }
  return Math.sqrt(squares);
}

function normalize(vector: Float64Array, length: number): void {
  const factor = 1 / length;
  if (length > 0) for (let n = 0; n < vector.length; n++) vector[n] *= factor;
}

/**
 * The non-negative principal eigenvector of a symmetric non-negative matrix, by restarted Lanczos iteration.
 * Power iteration crawls on road maps, whose leading eigenvalues lie close together.
 */
export function principalEigenvector(size: number, multiply: Product): Float64Array {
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
      beta = deflate(next, alpha, basis[k], beta, basis[Math.max(k - 1, 0)]);
      normalize(next, beta);
      T.set(k, k, alpha)
        .set(k, k + 1, beta)
        .set(k + 1, k, beta);
      k++;
    } while (k < basis.length - 1 && beta > TOLERANCE * T.get(0, 0));

    const ritz = new EigenvalueDecomposition(T.subMatrix(0, k - 1, 0, k - 1), { assumeSymmetric: true });
    const coordinates = ritz.eigenvectorMatrix.getColumn(k - 1);
    value = ritz.realEigenvalues[k - 1];
    residual = Math.abs(beta * coordinates[k - 1]);
    vector.fill(0);
    coordinates.forEach((coordinate, index) => addScaled(vector, coordinate, basis[index]));
    for (let n = 0; n < size; n++) vector[n] = Math.abs(vector[n]);
    normalize(vector, Math.sqrt(dot(vector, vector)));
  }
  return vector;
}

/** The top eigenvalue of the non-negative tridiagonal T, by bisection: x is above it when all pivots of xI − T are positive. */
function topOfTridiagonal(alphas: number[], betas: number[]): number {
  let [low, high] = [0, Math.max(...alphas) + 2 * Math.max(...betas)];
  for (let halving = 0; halving < 60; halving++) {
    const x = (low + high) / 2;
    let pivot = 1;
    for (let k = 0; k < alphas.length && pivot > 0; k++) pivot = x - alphas[k] - betas[k] ** 2 / pivot;
    if (pivot > 0) high = x;
    else low = x;
  }
  return high;
}

/**
 * The largest eigenvalue alone, which needs no basis and so no restarts. It stops when `BASIS` more steps raise the
 * value by less than the fraction `tolerance`, long before a vector would have settled.
 */
export function largestEigenvalue(size: number, multiply: Product, tolerance: number): number {
  let [previous, current, next] = [0, 1 / Math.sqrt(size), 0].map((element) => new Float64Array(size).fill(element));
  const alphas: number[] = [];
  const betas = [0];
  for (let k = 0, value = 0; k < BASIS * RESTARTS; k++) {
    multiply(current, next);
    alphas[k] = dot(next, current);
    betas[k + 1] = deflate(next, alphas[k], current, betas[k], previous);
    if (betas[k + 1] <= TOLERANCE * alphas[0]) break;
    normalize(next, betas[k + 1]);
    [previous, current, next] = [current, next, previous];
    if ((k + 1) % BASIS !== 0) continue;
    const before = value;
    value = topOfTridiagonal(alphas, betas);
    if (value - before < tolerance * value) break;
  }
  return topOfTridiagonal(alphas, betas);
}
