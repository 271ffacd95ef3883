import type { Detection, Estimate, LookReport } from './messages.js';

// An extended Kalman filter over [x, vx, y, vy]. It shares no code with the scheduler's, so that it can judge that.

const RADIANS = Math.PI / 180;

/** One measured number: its row of H, z − h(ŝ), and its variance. */
interface Row {
  h: number[];
  innovation: number;
  variance: number;
}

const dot = (a: number[], b: number[]): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];

/** Constant velocity, with white acceleration of spectral density `q` on each axis. */
export function predict({ time: from, state, covariance }: Estimate, time: number, q: number): Estimate {
  const t = time - from;
  const step = ([x, vx, y, vy]: number[]): number[] => [x + t * vx, vx, y + t * vy, vy];
  // P ← F P Fᵀ + Q
  const P = covariance.map(step);
  for (const axis of [0, 2]) {
    for (let k = 0; k < 4; k++) P[axis][k] += t * P[axis + 1][k];
    P[axis][axis] += (q * t ** 3) / 3;
    P[axis][axis + 1] += (q * t * t) / 2;
    P[axis + 1][axis] += (q * t * t) / 2;
    P[axis + 1][axis + 1] += q * t;
  }
  return { time, state: step(state), covariance: P };
}

function rowsOf(state: number[], look: LookReport, detection: Detection): Row[] {
  const [dx, dvx, dy, dvy] = state.map((value, k) => value - look.state[k]);
  const ground2 = Math.max(dx * dx + dy * dy, 1);
  const range = Math.sqrt(ground2 + look.altitude ** 2);
  const [ux, uy] = [dx / range, dy / range];
  const turn = detection.bearingDeg * RADIANS - Math.atan2(dx, dy);
  const rows = [
    { h: [ux, 0, uy, 0], innovation: detection.range - range, variance: detection.rangeSigma ** 2 },
    {
      h: [dy / ground2, 0, -dx / ground2, 0],
      innovation: Math.atan2(Math.sin(turn), Math.cos(turn)),
      variance: (detection.bearingSigmaDeg * RADIANS) ** 2,
    },
  ];
  if (detection.rangeRate === undefined) return rows;
  const rate = ux * dvx + uy * dvy;
  const h = [(dvx - rate * ux) / range, ux, (dvy - rate * uy) / range, uy];
  return [...rows, { h, innovation: detection.rangeRate - rate, variance: detection.rangeRateSigma! ** 2 }];
}

/** Takes the rows one at a time, which is exact because R is diagonal. `distance` is νᵀ S⁻¹ ν. */
function correct(prior: Estimate, rows: Row[]): { posterior: Estimate; distance: number } {
  let { covariance } = prior;
  let shift = [0, 0, 0, 0];
  let distance = 0;
  for (const { h, innovation, variance } of rows) {
    const Ph = covariance.map((row) => dot(row, h));
    const S = dot(h, Ph) + variance;
    const left = innovation - dot(h, shift);
    distance += (left * left) / S;
    shift = shift.map((value, i) => value + (Ph[i] * left) / S);
    covariance = covariance.map((row, i) => row.map((value, j) => value - (Ph[i] * Ph[j]) / S));
  }
  const state = prior.state.map((value, i) => value + shift[i]);
  return { posterior: { time: prior.time, state, covariance }, distance };
}

export function update(prior: Estimate, look: LookReport, detection: Detection): ReturnType<typeof correct> {
  return correct(prior, rowsOf(prior.state, look, detection));
}

/** The estimate from one detection, of a target whose velocity has this σ on each axis. */
export function initiate(look: LookReport, detection: Detection, velocitySigma: number): Estimate {
  const ground = Math.sqrt(Math.max(detection.range ** 2 - look.altitude ** 2, 1));
  const [east, north] = [Math.sin(detection.bearingDeg * RADIANS), Math.cos(detection.bearingDeg * RADIANS)];
  const along = ((detection.rangeSigma * Math.max(detection.range, 1)) / ground) ** 2;
  const across = (ground * detection.bearingSigmaDeg * RADIANS) ** 2;
  const xy = (along - across) * east * north;
  const state = [look.state[0] + ground * east, 0, look.state[2] + ground * north, 0];
  const covariance = [
    [along * east ** 2 + across * north ** 2, 0, xy, 0],
    [0, velocitySigma ** 2, 0, 0],
    [xy, 0, along * north ** 2 + across * east ** 2, 0],
    [0, 0, 0, velocitySigma ** 2],
  ];
  const rangeRate = rowsOf(state, look, detection).slice(2);
  return correct({ time: look.time, state, covariance }, rangeRate).posterior;
}
