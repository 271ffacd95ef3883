import { setTimeout as sleep } from 'node:timers/promises';
import { alternating, figure, median, quantile, times, type Row } from './measure.js';
import { startBare, startService, using, withBoth, type Server } from './servers.js';
import { openStream, openStreams, detections } from './stream-client.js';
import { tracks } from './workloads.js';

export function tick(): Promise<Row[]> {
  const four = tracks(4);
  return withBoth(async (servers) => {
    const pair = await Promise.all(
      servers.map(async (server) => ({ ...(await openStream(server, four)), frame: detections(four) })),
    );
    for (const { ask, frame } of pair) await times(10_000, () => ask(frame()));
    const [ours, bare] = await alternating(pair, 50, async ({ ask, frame }) =>
      median(await times(500, () => ask(frame()))),
    );
    for (const { close } of pair) close();
    const [ourRate, bareRate] = await alternating(servers, 7, async (server) => {
      const streams = await openStreams(server, Array(50).fill(four));
      const frames = streams.map(() => detections(four));
      const [elapsed] = await times(1, () =>
        Promise.all(streams.map(({ ask }, n) => times(500, () => ask(frames[n]())))),
      );
      for (const stream of streams) stream.close();
      return (50 * 500 * 1000) / elapsed;
    });
    return [
      {
        work: 'A tick that updates 4 tracks, median',
        measured: `${figure(ours)} ms (${figure(ours / bare)} ×)`,
        baseline: `${figure(bare)} ms`,
        target: '≤ 1.5 ×',
        met: ours <= 1.5 * bare,
      },
      {
        work: 'The same on 50 connections',
        measured: `${figure(ourRate)}/s (${figure(ourRate / bareRate)} ×)`,
        baseline: `${figure(bareRate)}/s`,
        target: '≥ 0.6 ×',
        met: ourRate >= 0.6 * bareRate,
      },
    ];
  });
}

const STREAMS = 1000;
const SECONDS = 30;
const WARM_UP_TICKS = 50;

/** Ticks go out on time whether or not the last was answered, each updating the track under the beam. */
async function soak(server: Server): Promise<{ lost: number; p99: number; memory: number[]; load: number }> {
  // Each stream has a scene of its own. With one scene for all, all would plan on the same tick.
  const scenes = Array.from({ length: STREAMS }, (_, seed) => tracks(20, seed));
  const frames = scenes.map((scene) => new Map(scene.map((track) => [track.id, detections([track])])));
  const streams = await openStreams(server, scenes);
  const lit = scenes.map(([first]) => first.id);
  // The client shares the machine with the server, so it reads no more of a reply than it needs.
  const follow = (index: number, reply: Buffer): string =>
    (lit[index] = /"next":"(\w+)/.exec(reply.toString('latin1', 0, 200))![1]);
  await Promise.all(
    streams.map((stream, index) =>
      times(WARM_UP_TICKS, async () => follow(index, await stream.ask(frames[index].get(lit[index])!()))),
    ),
  );

  const total = STREAMS * 10 * SECONDS;
  const latencies: number[] = [];
  const memory: number[] = [];
  const cpuBefore = server.cpuSeconds();
  const startedAt = performance.now();
  for (let sent = 0; sent < total; await sleep(1)) {
    const due = Math.min(((performance.now() - startedAt) * total) / (1000 * SECONDS), total);
    for (; sent < due; sent++) {
      const [index, sentAt] = [sent % STREAMS, performance.now()];
      void streams[index].ask(frames[index].get(lit[index])!()).then((reply) => {
        latencies.push(performance.now() - sentAt);
        follow(index, reply);
      });
      if ((sent + 1) % (total / 3) === 0) memory.push(server.memory().now);
    }
  }
  await sleep(1000);
  const load = (server.cpuSeconds() - cpuBefore) / SECONDS;
  for (const stream of streams) stream.close();
  return { lost: total - latencies.length, p99: quantile(latencies, 0.99), memory, load };
}

export async function streams(): Promise<Row[]> {
  const ours = await using(startService(), soak);
  const bare = await using(startBare(), soak);
  const [measured, baseline] = [ours, bare].map(({ lost, p99 }) => `${lost} lost, p99 ${figure(p99)} ms`);
  const [ourMemory, bareMemory] = [ours, bare].map(({ memory }) => `${memory.map(Math.round).join(', ')} MB`);
  return [
    {
      work: '1,000 streams at 10 ticks/s for 30 s',
      measured,
      baseline,
      target: 'none lost; p99 < 50 ms',
      met: ours.lost === 0 && ours.p99 < 50,
    },
    {
      work: 'Their share of one core',
      measured: `${Math.round(100 * ours.load)}%`,
      baseline: `${Math.round(100 * bare.load)}%`,
    },
    { work: 'Their memory at 10, 20 and 30 s', measured: ourMemory, baseline: bareMemory },
  ];
}
