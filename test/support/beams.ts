import { Matrix, inverse } from 'ml-matrix';
import { managerFor } from './manager.js';
import { diagonal } from './tracks.js';

export const RAD = Math.PI / 180;
export const AT_ORIGIN = { path: 'fixed', position: [0, 0], altitude: 0 };

/** Degrees from one bearing clockwise to another, within ±180. */
export const turn = (from, to) => ((((to - from) % 360) + 540) % 360) - 180;

/** A track at a bearing and a range from the origin, moving straight away from it. */
export function trackAt(id, bearingDeg, range = 10_000, { sigma = 30, speed = 10, ...rest } = {}) {
  const [sin, cos] = [Math.sin(bearingDeg * RAD), Math.cos(bearingDeg * RAD)];
  const state = [range * sin, speed * sin, range * cos, speed * cos];
  return { id, state, covariance: diagonal([sigma ** 2, 1, sigma ** 2, 1]), ...rest };
}

export const codesOf = (replies) => replies.flatMap(({ warnings = [] }) => warnings.map(({ code }) => code));

function predict(track, T, sigma) {
  const F = new Matrix([
    [1, T, 0, 0],
    [0, 1, 0, 0],
    [0, 0, 1, T],
    [0, 0, 0, 1],
  ]);
  const G = new Matrix([
    [(T * T) / 2, 0],
    [T, 0],
    [0, (T * T) / 2],
    [0, T],
  ]).mul(sigma);
  track.state = F.mmul(Matrix.columnVector(track.state)).to1DArray();
  track.covariance = F.mmul(new Matrix(track.covariance)).mmul(F.transpose()).add(G.mmul(G.transpose())).to2DArray();
}

function update(track, [x0, y0], radar) {
  const [dx, dy] = [track.state[0] - x0, track.state[2] - y0];
  const r = Math.hypot(dx, dy);
  const H = new Matrix([
    [dx / r, 0, dy / r, 0],
    [dy / r / r, 0, -dx / r / r, 0],
    [0, dx / r, 0, dy / r],
  ]);
  const R = Matrix.diag([radar.rangeSigma ** 2, (radar.azimuthSigmaDeg * RAD) ** 2, radar.rangeRateSigma ** 2]);
  const information = inverse(new Matrix(track.covariance)).add(H.transpose().mmul(inverse(R)).mmul(H));
  track.covariance = inverse(information).to2DArray();
}

/**
 * A stream on fixed sensors with no assets, in a loop with a covariance-only tracker that detects whatever is truly in
 * a beam. `offsets` puts a target's true bearing that many degrees from its track's, and `dark` ones give no echo.
 */
export function beamLoop(settings, tracks, plan = {}) {
  const desk = managerFor({ assets: [], platform: AT_ORIGIN, ...settings });
  const loop = {
    desk,
    tracks: structuredClone(tracks),
    offsets: {},
    dark: new Set(),
    replies: [desk.manager.handle({ type: 'plan', strategy: 'revisit', time: 0, tracks, ...plan })],
    /** Plays ticks, and returns the looks that were made on each. */
    run(count, fields = {}) {
      return Array.from({ length: count }, () => {
        const { looks, allocation = {} } = loop.replies.at(-1);
        const { sensors, radar, targets } = desk.active.mission;
        const time = loop.replies.length * radar.tickSeconds;
        const seen = loop.tracks.filter((track) => {
          predict(track, radar.tickSeconds, track.scheduling?.accelerationSigma ?? targets.accelerationSigma);
          const by = sensors.filter(
            (sensor, index) =>
              !loop.dark.has(track.id) && (track.id in allocation || sees(sensor, looks[index], track)),
          );
          for (const sensor of by) update(track, sensor.platform.position, sensor.radar);
          if (by.length > 0) delete loop.offsets[track.id];
          return by.length > 0;
        });
        late.push(seen.map((track) => ({ ...track, time })));
        const due = late.length > (radar.delayTicks ?? 0) ? late.shift() : [];
        loop.replies.push(desk.tick({ time, ...fields, tracks: due.concat(fields.tracks ?? []) }));
        return looks;
      });
    },
  };
  const late = [];
  function sees({ radar, platform }, { bearingDeg, targets }, { id, state }) {
    if (radar.beamWidthDeg === undefined) return targets[0] === id;
    const bearing = Math.atan2(state[0] - platform.position[0], state[2] - platform.position[1]) / RAD;
    return (
      bearingDeg !== null && Math.abs(turn(bearingDeg, bearing + (loop.offsets[id] ?? 0))) <= radar.beamWidthDeg / 2
    );
  }
  return loop;
}
