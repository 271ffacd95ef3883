// A second opinion: the model written straight from its equations with ml-matrix, sharing no code with src.
import { determinant, inverse, Matrix } from 'ml-matrix';

export const F = (T = 0.1) =>
  new Matrix([
    [1, T, 0, 0],
    [0, 1, 0, 0],
    [0, 0, 1, T],
    [0, 0, 0, 1],
  ]);

export function predict(P, T = 0.1, sigma = 0.5) {
  const G = new Matrix([
    [(T * T) / 2, 0],
    [T, 0],
    [0, (T * T) / 2],
    [0, T],
  ]);
  return F(T)
    .mmul(new Matrix(P))
    .mmul(F(T).transpose())
    .add(G.mmul(G.transpose()).mul(sigma * sigma));
}

export const move = ([x, vx, y, vy], T = 0.1) => [x + T * vx, vx, y + T * vy, vy];

function measure([x, vx, y, vy], [px, pvx, py, pvy], altitude) {
  const range = Math.hypot(x - px, y - py, altitude);
  return [range, Math.atan2(y - py, x - px), ((x - px) * (vx - pvx) + (y - py) * (vy - pvy)) / range];
}

/** By central differences. */
export function jacobian(state, platform, altitude = 5000) {
  const columns = [0, 1, 2, 3].map((k) => {
    const [up, down] = [0.5, -0.5].map((step) => measure(state.with(k, state[k] + step), platform, altitude));
    return up.map((value, row) => (row === 1 ? Math.sin(value - down[row]) : value - down[row]));
  });
  return new Matrix(columns).transpose();
}

export function update(P, H, share = 1) {
  const R = Matrix.diag([20 ** 2, ((0.5 * Math.PI) / 180) ** 2, 5 ** 2]).div(share);
  const PHt = P.mmul(H.transpose());
  return Matrix.sub(P, PHt.mmul(inverse(H.mmul(PHt).add(R))).mmul(PHt.transpose()));
}

export const logDet = (P) => Math.log(determinant(new Matrix(P)));

/** Γ for assets of {position, radius, weight} under the default threat settings. */
export function threat(assets, x, vx, y, vy) {
  let sum = 0;
  for (const { position, radius, weight } of assets) {
    const dx = position[0] - x;
    const dy = position[1] - y;
    const rho = Math.sqrt(dx * dx + dy * dy + radius * radius);
    sum += (weight * Math.exp(Math.max(-40, Math.min(40, (dx * vx + dy * vy) / rho)) / 10)) / rho;
  }
  return sum;
}
