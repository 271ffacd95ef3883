import { Matrix } from 'ml-matrix';
import type { RadarSettings } from '../model/mission.js';
import { turn } from './drive.js';

const DEGREE = Math.PI / 180;

/** The rotation by `degrees` that takes the axis `from` towards the axis `to`. The axes are ahead, right and up. */
function rotation(from: number, to: number, degrees: number): Matrix {
  const [cos, sin] = [Math.cos(degrees * DEGREE), Math.sin(degrees * DEGREE)];
  return Matrix.eye(3).set(from, from, cos).set(to, to, cos).set(to, from, sin).set(from, to, -sin);
}

function turned(by: Matrix, bearingDeg: number, elevationDeg: number): number[] {
  const line = by.mmul(rotation(0, 1, bearingDeg)).mmul(rotation(0, 2, elevationDeg));
  const [ahead, right, up] = line.getColumn(0);
  return [
    bearingDeg + turn(bearingDeg, Math.atan2(right, ahead) / DEGREE),
    Math.atan2(up, Math.hypot(ahead, right)) / DEGREE,
  ];
}

/** A mount that is not level. Its drives are simulated in level angles, and its orders and reports are in its own. */
export class Lean {
  private readonly attitude: Matrix;

  constructor({ pitchDeg = 0, rollDeg = 0 }: RadarSettings) {
    this.attitude = rotation(0, 2, pitchDeg).mmul(rotation(2, 1, rollDeg));
  }

  /** Each returns [bearing, elevation]. */
  toLevel(bearingDeg: number, elevationDeg: number): number[] {
    return turned(this.attitude, bearingDeg, elevationDeg);
  }

  toOwn(bearingDeg: number, elevationDeg: number): number[] {
    return turned(this.attitude.transpose(), bearingDeg, elevationDeg);
  }
}
