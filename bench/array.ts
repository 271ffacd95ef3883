// A phased array in process, beside four turning beams. A tick's time covers decoding its message, deciding and
// writing the reply.
import { Scheduler, type Decision, type MissionConfig, type Track } from '../dist/index.js';
import { Random } from '../src/math/random.js';
import { EXAMPLE_MISSION } from '../src/store/document.js';
import { figure, fitPower, median, type Row } from './measure.js';

const MIDDLE = { path: 'fixed' as const, position: [0, 0], altitude: 0 };

/** The mission of the `beams` benchmark. */
const FOUR_BEAMS: MissionConfig = {
  ...EXAMPLE_MISSION,
  radar: { beamWidthDeg: 2 },
  sensors: [0, 1, 2, 3].map((n) => {
    const position = [Math.cos, Math.sin].map((axis) => 30_000 * axis((Math.PI * n) / 2));
    return { id: `s${n}`, platform: { path: 'fixed', position } };
  }),
};

/** An array in the midst of the same tracks. A look takes it about a millisecond. */
function arrayOf(share: number, beamWidthDeg = 2): MissionConfig {
  const array = { lookSeconds: [0.00025, 0.016], referenceSeconds: 0.002, overheadSeconds: 0.00025, share };
  return { ...EXAMPLE_MISSION, platform: MIDDLE, radar: { beamWidthDeg, referenceRange: 15_000, array } };
}

/** Returns a function that plays one tick, with an update of every track in a beam, and gives its milliseconds and looks. */
function stream(mission: MissionConfig, count: number): () => number[] {
  const random = new Random(count);
  const starts = Array.from({ length: count }, () => [1e4, 15, 1e4, 15].map((limit) => random.uniform(-limit, limit)));
  let time = 0;
  const track = (id: number): Track => {
    const [x, vx, y, vy] = starts[id];
    const variance = random.uniform(40, 80) ** 2;
    const snr = mission.radar?.array && { snrDb: random.uniform(15, 30) };
    return { id, state: [x + time * vx, vx, y + time * vy, vy], covariance: [variance, 1, variance, 1], ...snr };
  };
  const manager = new Scheduler(mission).createManager();
  let reply = manager.handle({ type: 'plan', strategy: 'revisit', tracks: starts.map((_, id) => track(id)) });
  return () => {
    time += 0.1;
    const { looks = [] } = reply as Decision;
    const tracks = [...new Set(looks.flatMap(({ targets }) => targets as number[]))].map(track);
    const startedAt = performance.now();
    reply = manager.handle({ type: 'tick', tracks });
    JSON.stringify(reply);
    return [performance.now() - startedAt, looks.length, tracks.length];
  };
}

/** The median milliseconds, looks and updates of each. They take their ticks in turn, so that noise hits all alike. */
function medians(streams: (() => number[])[], ticks: number): number[][] {
  const played = Array.from({ length: ticks }, () => streams.map((tick) => tick())).slice(ticks / 3);
  return streams.map((_, n) => [0, 1, 2].map((column) => median(played.map((tick) => tick[n][column]))));
}

function growth(what: string, points: number[][]): Row {
  const { power, error } = fitPower(points.map(([size, time]) => [size, time]));
  const work = `Growth of an array's tick from ${figure(points[0][0])} to ${figure(points.at(-1)![0])} ${what}`;
  return {
    work,
    measured: `power ${power.toFixed(2)} ± ${error.toFixed(2)}`,
    target: '≤ n log n',
    met: power - error <= 1.13,
  };
}

export async function array(): Promise<Row[]> {
  const [[ours, looks, updates], [beams, , lit]] = medians([stream(arrayOf(1), 1000), stream(FOUR_BEAMS, 1000)], 600);
  const counts = [500, 1000, 2000, 4000];
  const byTracks = medians(
    counts.map((count) => stream(arrayOf(1), count)),
    45,
  );
  const byLooks = medians(
    [0.125, 0.25, 0.5, 1].map((share) => stream(arrayOf(share), 1000)),
    60,
  );
  return [
    {
      work: `An array's tick with 1,000 tracks, ${looks} looks and ${updates} updates`,
      measured: `median ${figure(ours)} ms, ${(ours / beams).toFixed(1)} times the baseline`,
      baseline: `${figure(beams)} ms for 4 turning beams, with ${lit} updates`,
      target: '≤ 3 times',
      met: ours <= 3 * beams,
    },
    growth(
      'tracks',
      counts.map((count, n) => [count, byTracks[n][0]]),
    ),
    growth(
      'looks',
      byLooks.map(([time, count]) => [count, time]),
    ),
  ];
}
