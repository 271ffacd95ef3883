// A round-robin scheduler has the radar, and radar-scheduler runs in its shadow and records the run.
//   node examples/shadow.mjs run.jsonl.gz
import console from 'node:console';
import process from 'node:process';
import { Scheduler } from 'radar-scheduler';

const [TICK, NOISE, MEASURED] = [0.1, 0.5 ** 2, 30 ** 2];
const mission = {
  assets: [{ id: 'port', position: [0, 2000], radius: 500 }],
  platform: { path: 'fixed', position: [0, 0], altitude: 20 },
  radar: { beamWidthDeg: 2 },
};

// A stand-in for your tracker: twenty boats on straight courses, each with one Kalman covariance for both axes.
const boats = Array.from({ length: 20 }, (_, id) => {
  const [east, north, range, speed] = [Math.sin(id), Math.cos(id), 3000 + 300 * id, id % 4 ? 3 : -12];
  return { id, state: [range * east, speed * east, range * north, speed * north], P: [1e4, 0, 25] };
});

function predict(boat) {
  const [[x, vx, y, vy], [p, c, v]] = [boat.state, boat.P];
  boat.state = [x + TICK * vx, vx, y + TICK * vy, vy];
  boat.P = [p + 2 * TICK * c + TICK ** 2 * v, c + TICK * v, v + NOISE * TICK];
}

function detect(boat) {
  const [p, c, v] = boat.P;
  const S = p + MEASURED;
  boat.P = [p - (p * p) / S, c - (p * c) / S, v - (c * c) / S];
}

function trackOf({ id, state, P: [p, c, v] }) {
  return {
    id,
    state,
    covariance: [
      [p, c, 0, 0],
      [c, v, 0, 0],
      [0, 0, p, c],
      [0, 0, c, v],
    ],
  };
}

const manager = new Scheduler(mission).createManager({ record: process.argv[2] ?? 'run.jsonl.gz' });
manager.handle({ type: 'plan', shadow: true, time: 0, tracks: boats.map(trackOf) });
let agreed = 0;
for (let tick = 1; tick <= 600; tick++) {
  boats.forEach(predict);
  const boat = boats[tick % boats.length]; // your scheduler's choice
  const bearingDeg = (Math.atan2(boat.state[0], boat.state[2]) * 180) / Math.PI;
  detect(boat);
  const reply = manager.handle({ type: 'tick', time: tick / 10, platform: { bearingDeg }, tracks: [trackOf(boat)] });
  agreed += reply.shadow[0].agreement;
}
await manager.close();
console.log(`Round robin looked where it was advised to on ${agreed} ticks of 600.`);
