import { createInterface } from 'node:readline';
import { serve } from '../feeds/serve.js';

/** Two axes that each make for their goal at `speed` a second. */
export function motor(start, speed) {
  let [at, goal, then] = [start, start, performance.now()];
  const read = () => {
    const reach = (speed * (performance.now() - then)) / 1000;
    then = performance.now();
    return (at = at.map((angle, n) => angle + Math.max(Math.min(goal[n] - angle, reach), -reach)));
  };
  const isMoving = () => read().some((angle, n) => Math.abs(angle - goal[n]) > 1e-9);
  return { read, isMoving, go: (to) => (read(), (goal = to ?? at)) };
}

/**
 * Answers as Hamlib's rotctld does. Set `mood` to `mute`, `refusing` or `unreadable`, or `delay` to milliseconds.
 * `travel` and `tilt` are the limits in force, and `built` the model's own. `replies` replaces the answer to a command,
 * and null is silence.
 */
export async function mockRotator({
  travel = [0, 360],
  tilt = [0, 90],
  built = travel,
  start = [10, 0],
  speed = 200,
  port = 0,
  model = 1,
  offset = [0, 0],
  southZero = false,
  pastLimit = 'RPRT -1',
  replies = {},
} = {}) {
  const rotator = { heard: [], mood: 'willing', delay: 0, ...motor(start, speed) };
  const limits = (low, high, spans, [turned, tilted]) =>
    [`${low} Azimuth: ${spans[0][0] + turned}`, `${high} Azimuth: ${spans[0][1] + turned}`]
      .concat(`${low} Elevation: ${spans[1][0] + tilted}`, `${high} Elevation: ${spans[1][1] + tilted}`)
      .join('\n');
  const flip = (bearing) => (southZero ? bearing + (bearing >= 180 ? -180 : 180) : bearing);
  const answer = (line) => {
    const [command, ...angles] = line.split(' ');
    if (command in replies) return replies[command];
    const state = `Rotor Model: ${model}\n${limits('Minimum', 'Maximum', [travel, tilt], offset)}`;
    if (command === '+\\dump_state') return `dump_state:\n${state}\nSouth Zero: ${Number(southZero)}\nRPRT 0`;
    if (command === '+\\dump_caps') return `dump_caps:\n${limits('Min', 'Max', [built, tilt], [0, 0])}\nRPRT 0`;
    if (command === 'p') {
      const [bearing, elevation] = rotator.read();
      if (rotator.mood === 'unreadable') return 'RPRT -5';
      return `${(flip(bearing) - offset[0]).toFixed(2)}\n${(elevation - offset[1]).toFixed(2)}`;
    }
    const [bearing, elevation] = [flip(Number(angles[0]) + offset[0]), Number(angles[1]) + offset[1]];
    const isWithin = bearing >= travel[0] && bearing <= travel[1] && elevation >= tilt[0] && elevation <= tilt[1];
    if (command !== 'S' && (!isWithin || rotator.mood === 'refusing')) return pastLimit;
    rotator.go(command === 'S' ? undefined : [model > 600 && bearing < 0 ? bearing + 360 : bearing, elevation]);
    return 'RPRT 0';
  };
  const server = await serve((socket) => {
    createInterface(socket)
      .on('error', () => {})
      .on('line', (line) => {
        rotator.heard.push(line);
        if (rotator.mood === 'mute' || replies[line] === null) return;
        setTimeout(() => socket.write(`${answer(line)}\n`), rotator.delay);
      });
  }, port);
  const orders = () =>
    rotator.heard.filter((line) => line.startsWith('P')).map((line) => line.split(' ').slice(1).map(Number));
  return Object.assign(rotator, server, { orders, url: `rotctld://127.0.0.1:${server.port}` });
}
