// A small tracker that lets the service steer its beam.
//   npx tsx examples/tracker.ts [url] [ticks]        API_KEY holds the key, if the service needs one.
import { setTimeout as sleep } from 'node:timers/promises';
import { inverse, Matrix } from 'ml-matrix';
import { SchedulerClient, type Track } from 'radar-scheduler';

const [url = 'http://127.0.0.1:8080', ticks = '300'] = process.argv.slice(2);
const T = 0.1;

// The mission's model: constant velocity, and a radar that measures range, azimuth and range rate.
const F = Matrix.eye(2).kroneckerProduct(
  new Matrix([
    [1, T],
    [0, 1],
  ]),
);
const G = Matrix.eye(2).kroneckerProduct(Matrix.columnVector([(T * T) / 2, T]));
const Q = G.mmul(G.transpose()).mul(0.5 ** 2);
const SIGMAS = [20, (0.5 * Math.PI) / 180, 5];
const R = Matrix.diag(SIGMAS.map((sigma) => sigma * sigma));
const normal = (): number => Math.sqrt(-2 * Math.log(1 - Math.random())) * Math.cos(2 * Math.PI * Math.random());

let time = 0;

function platform(): { state: number[] } {
  const angle = (250 * time) / 30_000;
  return { state: [30_000 * Math.cos(angle), -250 * Math.sin(angle), 30_000 * Math.sin(angle), 250 * Math.cos(angle)] };
}

/** h(a) − h(b), with the azimuth wrapped. */
function difference(a: number[], b: number[]): number[] {
  const [za, zb] = [a, b].map((state) => {
    const [x, vx, y, vy] = state.map((value, k) => value - platform().state[k]);
    const range = Math.hypot(x, y, 5000);
    return [range, Math.atan2(y, x), (x * vx + y * vy) / range];
  });
  return [za[0] - zb[0], Math.atan2(Math.sin(za[1] - zb[1]), Math.cos(za[1] - zb[1])), za[2] - zb[2]];
}

const targets = Object.entries({
  lorry: [100, 3, 40, 7],
  van: [-600, 9, 500, -4],
  car: [900, -12, -300, 5],
  tractor: [-1500, -2, -900, -1],
}).map(([id, state]) => {
  return {
    id,
    truth: Matrix.columnVector(state),
    x: Matrix.columnVector(state),
    P: Matrix.diag([1e4, 25, 1e4, 25]),
    looks: 0,
  };
});
type Target = (typeof targets)[number];

function predict(target: Target): void {
  target.truth = F.mmul(target.truth);
  target.x = F.mmul(target.x);
  target.P = F.mmul(target.P).mmul(F.transpose()).add(Q);
}

function look(target: Target): void {
  const x = target.x.to1DArray();
  const H = new Matrix(
    x.map((_, k) =>
      difference(
        x.map((value, j) => value + Number(j === k)),
        x,
      ),
    ),
  ).transpose();
  const innovation = difference(target.truth.to1DArray(), x).map((value, k) => value + SIGMAS[k] * normal());
  const K = target.P.mmul(H.transpose()).mmul(inverse(H.mmul(target.P).mmul(H.transpose()).add(R)));
  target.x.add(K.mmul(Matrix.columnVector(innovation)));
  target.P.sub(K.mmul(H).mmul(target.P));
  target.looks++;
}

const asTrack = ({ id, x, P }: Target): Track => ({ id, state: x.to1DArray(), covariance: P.to2DArray() });

const stream = new SchedulerClient({ url, key: process.env.API_KEY }).stream('example', {
  label: 'TypeScript example',
  simulated: true,
  // Asked for at the start, and again to resume after a lost connection.
  picture: () => ({ time, platform: platform(), tracks: targets.map(asTrack) }),
  onDisconnect: (cause) => console.error(`Reconnecting: ${cause.message}`),
});

let { next } = await stream.plan();
for (let tick = 1; tick <= Number(ticks); tick++) {
  await sleep(1000 * T);
  time = tick * T;
  targets.forEach(predict);
  const lit = targets.filter(({ id }) => id === next);
  lit.forEach(look);

  const reply = await stream.tick({ time, platform: platform(), tracks: lit.map(asTrack) });
  if (reply.type === 'decision' && reply.action === 'stop') {
    console.log(`${time.toFixed(1)} s: left ${reply.target} after ${reply.dwellTicks} ticks (${reply.reason})`);
  }
  next = reply.next;
}
stream.close();
console.log(`Looks: ${targets.map(({ id, looks }) => `${id} ${looks}`).join(', ')}`);
