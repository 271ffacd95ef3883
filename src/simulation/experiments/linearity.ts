import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { Look, LOOK_ROW } from '../../model/measurement.js';
import { range, type Finding } from './experiment.js';

// (B.14) and (B.15)
const STATES = {
  a: [100, 3, 40, 7],
  b: [-20, -4, 200, 1],
  c: [50, 2, 95, 10],
  d: [-70, 5, -50, -6],
  e: [150, -15, 10, 0],
};
const PLATFORM = Float64Array.of(-35_000, 100, -15_000, 20, 10_203.2);
const TICK_SECONDS = 0.1;
const SHOWN = [10, 50, 100];

function jacobian(state: number[], tick: number): Matrix {
  const look = new Look();
  look.aim(Float64Array.from(state), 0, PLATFORM, tick * TICK_SECONDS);
  return new Matrix(range(3).map((row) => look.rows.subarray(row * LOOK_ROW, row * LOOK_ROW + 4)));
}

const norm = (matrix: Matrix): number => new SingularValueDecomposition(matrix, { autoTranspose: true }).norm2;

export function linearity(): Finding {
  const ticks = range(101);
  const series = Object.entries(STATES).map(([name, state]) => ({
    label: `state ${name}`,
    values: ticks.map((tick) => norm(jacobian(state, tick).sub(jacobian(state, 0))) / norm(jacobian(state, tick))),
  }));
  return {
    title: 'Linearity (B.2)',
    table: [
      ['drift after ticks', ...SHOWN.map(String)],
      ...series.map(({ label, values }) => [label, ...SHOWN.map((tick) => values[tick].toFixed(4))]),
    ],
    notes: ['Drift is (B.12), in the spectral norm. Table A.1 prints 0.008 to 0.012 after 100 ticks.'],
    plots: [{ title: 'Drift of the Jacobian', xLabel: 'tick', yLabel: '‖H − H₀‖ / ‖H‖', x: ticks, series }],
    claims: [
      {
        claim: 'The Jacobian drifts under 0.012 in 100 ticks',
        holds: series.every(({ values }) => Math.max(...values) < 0.012),
      },
    ],
  };
}
