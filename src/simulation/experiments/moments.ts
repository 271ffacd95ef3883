import { autoMoments } from '../../macro/auto-moments.js';
import { taylorMoments } from '../../macro/taylor-moments.js';
import { Moments, threatAt, threatField, type ThreatField } from '../../macro/threat.js';
import { Random } from '../../math/random.js';
import { EXAMPLE_MISSION } from '../../store/document.js';
import { resolveMission } from '../../missions/resolve.js';
import { mean } from '../statistics.js';
import { range, type Finding } from './experiment.js';

/** Position σ in metres. Velocity σ is a fifth of it, as in section 5.1. */
const SIGMAS = [10, 20, 30, 40, 50];

const METHODS: Record<string, (field: ThreatField, track: Float64Array, out: Moments) => void> = {
  taylor1: (field, track, out) => taylorMoments(field, track, 0, 1, out),
  taylor2: (field, track, out) => taylorMoments(field, track, 0, 2, out),
  auto: (field, track, out) => autoMoments(field, track, 0, out),
};

/** Mean and standard deviation of Γ, by plain sampling in antithetic pairs. */
function sample(field: ThreatField, state: number[], sigmas: number[], pairs: number, random: Random): number[] {
  const point = new Float64Array(8);
  let sum = 0;
  let squares = 0;
  for (let pair = 0; pair < pairs; pair++) {
    for (let k = 0; k < 4; k++) {
      point[k] = state[k] + sigmas[k] * random.normal();
      point[4 + k] = 2 * state[k] - point[k];
    }
    for (const at of [0, 4]) {
      const threat = threatAt(field, point, at);
      sum += threat / (2 * pairs);
      squares += (threat * threat) / (2 * pairs);
    }
  }
  return [sum, Math.sqrt(squares - sum * sum)];
}

export function moments(quick: boolean): Finding {
  const field = threatField(resolveMission(structuredClone(EXAMPLE_MISSION)).mission);
  const random = new Random(33);
  const states = range(quick ? 6 : 40).map(() => [100, 4, 100, 4].map((limit) => random.uniform(-limit, limit)));
  const pairs = quick ? 20_000 : 50_000;
  const names = Object.keys(METHODS);

  // errors[σ][method][mean or standard deviation], in per cent
  const errors = SIGMAS.map((sigma) => {
    const sigmas = [sigma, sigma / 5, sigma, sigma / 5];
    const [p, v] = sigmas.map((value) => value * value);
    const truths = states.map((state) => sample(field, state, sigmas, pairs, random));
    return names.map((name) => {
      const found = states.map((state) => {
        const out = new Moments();
        METHODS[name](field, Float64Array.of(...state, p, 0, 0, 0, v, 0, 0, p, 0, v), out);
        return [out.mean, Math.sqrt(out.variance)];
      });
      return [0, 1].map(
        (moment) => 100 * mean(found.map((value, n) => Math.abs(value[moment] / truths[n][moment] - 1))),
      );
    });
  });

  const titles = ['mean', 'standard deviation'];
  const plots = titles.map((title, moment) => ({
    title: `Error in the ${title} of the threat`,
    xLabel: 'position σ (m)',
    yLabel: 'mean error (%)',
    x: SIGMAS,
    series: names.map((label, method) => ({ label, values: errors.map((row) => row[method][moment]) })),
  }));
  const rows = plots.flatMap(({ series }, moment) =>
    series.map(({ label, values }) => [`${titles[moment]}, ${label}`, ...values.map((value) => value.toFixed(2))]),
  );
  return {
    title: 'Moments (3.3)',
    table: [['error (%) at position σ', ...SIGMAS.map((sigma) => `${sigma} m`)], ...rows],
    notes: [
      `${states.length} tracks against ${2 * pairs} samples each, with velocity σ a fifth of position σ and the default threat settings.`,
    ],
    plots,
    claims: [
      {
        claim: 'Second order is nearer to sampling than first, in mean and in standard deviation',
        holds: errors.every(([first, second]) => second[0] < first[0] && second[1] < first[1]),
      },
    ],
  };
}
