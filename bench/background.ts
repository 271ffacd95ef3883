import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { EXAMPLE_MISSION } from '../src/store/document.js';
import { LIMITS } from '../src/wire/limits.js';
import { drawCase, NOTORIOUS, type Case } from '../test/support/limits.js';
import { madeUpTown } from '../test/support/roads.js';
import { figure, median, quantile, times, type Row } from './measure.js';
import { path, startService, using, type Server } from './servers.js';
import { connect, openStream } from './stream-client.js';
import { assets, bytes, FIXED, PLATFORM, tracks } from './workloads.js';

function train(server: Server, family: string, seed: number): Promise<unknown> {
  return server.send('PUT', 'trained?wait=true', { ...EXAMPLE_MISSION, policy: { family, seed } });
}

export async function training(): Promise<Row[]> {
  const seconds = (threads: number, family: string, count: number): Promise<number> =>
    using(startService({ TRAINING_THREADS: String(threads) }), async (server) => {
      const each: number[] = [];
      for (let seed = 0; seed < count; seed++) {
        // Idle threads end, so each figure includes starting them.
        await sleep(1500);
        each.push(...(await times(1, () => train(server, family, seed))));
      }
      return median(each) / 1000;
    });
  const [two, one, quadratic] = [
    await seconds(2, 'gain', 3),
    await seconds(1, 'gain', 1),
    await seconds(2, 'quadratic', 1),
  ];
  return [
    {
      work: 'The default bank on two threads',
      measured: `${figure(two)} s`,
      baseline: `one thread: ${figure(one)} s`,
      target: '< 3 s',
      met: two < 3,
    },
    {
      work: 'A quadratic bank on two threads',
      measured: `${figure(quadratic)} s`,
      target: '< 60 s',
      met: quadratic < 60,
    },
  ];
}

/** Latencies of another client's ticks for as long as `work` takes. It has its own process, and its own pauses. */
async function ticksDuring({ url }: Server, work: () => Promise<unknown>): Promise<number[]> {
  const probe = fork(path('tick-probe.ts'), [url]);
  try {
    await once(probe, 'message');
    await work();
    probe.send('stop');
    return (await once(probe, 'message'))[0];
  } finally {
    probe.kill();
  }
}

const summary = (latencies: number[]): string =>
  `p99 ${figure(quantile(latencies, 0.99))} ms, longest ${figure(quantile(latencies, 1))} ms`;

const DRAWN = 40;

/** Stores the mission, and asks for a schedule, looks and a stream's ticks. A refusal is as good as an answer. */
async function useCase(server: Server, { mission, picture, ticks }: Case): Promise<void> {
  const send = (method: string, route: string, body?: object): Promise<unknown> =>
    server.send(method, route, body).catch((error: Error) => {
      if (!error.message.includes('"status":400')) throw error;
    });
  if (!(await send('PUT', 'drawn', mission))) return;
  await send('POST', 'drawn/schedule', { tracks: picture.tracks });
  await send('POST', 'drawn/looks', { ...picture, ticks });
  const stream = await connect(server, 'drawn');
  await stream.ask(bytes({ type: 'plan', ...picture }));
  await times(ticks, () => stream.ask(bytes({ type: 'tick' })));
  stream.close();
  await send('DELETE', 'drawn');
}

export function interference(): Promise<Row[]> {
  const many = bytes({ tracks: tracks(10_000) });
  return using(startService(), async (server) => {
    await server.send('PUT', 'dense?wait=true', { assets: assets(100), platform: FIXED });
    const baseline = `idle: ${summary(await ticksDuring(server, () => sleep(3000)))}`;
    const row = async (work: string, load: () => Promise<unknown>): Promise<Row> => {
      const latencies = await ticksDuring(server, load);
      return {
        work: `Ticks while ${work}`,
        measured: summary(latencies),
        baseline,
        target: 'longest < 100 ms',
        met: quantile(latencies, 1) < 100,
      };
    };
    const atTheLimits = async (): Promise<void> => {
      const most = tracks(20_000);
      const [mostBody, mostPlan] = [
        bytes({ tracks: most }),
        bytes({ type: 'plan', strategy: 'allocation', platform: PLATFORM, tracks: most }),
      ];
      const broken = bytes({
        type: 'plan',
        tracks: most.map((track) => ({ ...track, covariance: [1, 0, 1, 1], state: [0, 99, 0, 0] })),
      });
      const largest = Buffer.alloc(LIMITS.frameBytes, ' ');
      bytes({ type: 'tick', tracks: most }).copy(largest);
      const stream = await openStream(server, [], 'dense');
      await server.send('POST', 'dense/schedule', mostBody);
      for (const frame of [mostPlan, bytes({ type: 'tick' }), largest, broken]) await stream.ask(frame);
      stream.close();
    };
    return [
      await row('a bank trains', () => times(3, (seed) => train(server, 'gain', seed))),
      await row('10,000 tracks are scheduled', () => times(20, () => server.send('POST', 'example/schedule', many))),
      await row('20,000 tracks × 100 assets are scheduled and streamed', atTheLimits),
      await row(`${DRAWN} missions drawn from the whole of the limits, and the worst known, are used`, async () => {
        const drawn = Array.from({ length: DRAWN }, (_, seed) => drawCase(seed));
        for (const one of [...Object.values(NOTORIOUS), ...drawn]) await useCase(server, one);
      }),
    ];
  });
}

export function roads(): Promise<Row[]> {
  const origin = { lat: 52, lon: 5 };
  const body = bytes({ ...EXAMPLE_MISSION, origin, roads: { geojson: madeUpTown(317, origin, 0) } });
  return using(startService(), async (server) => {
    await sleep(1500);
    let ms = NaN;
    const latencies = await ticksDuring(
      server,
      async () => ([ms] = await times(1, () => server.send('PUT', 'example', body))),
    );
    const { peak } = server.memory();
    return [
      {
        work: `A map of 100,489 nodes (${Math.round(body.length / 2 ** 20)} MB of GeoJSON)`,
        measured: `${figure(ms / 1000)} s, peak ${Math.round(peak)} MB`,
        target: '< 5 s, < 1 GB',
        met: ms < 5000 && !(peak >= 1000),
      },
      {
        work: 'Ticks meanwhile',
        measured: summary(latencies),
        target: 'longest < 100 ms',
        met: quantile(latencies, 1) < 100,
      },
    ];
  });
}
