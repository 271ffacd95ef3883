import { setTimeout as sleep } from 'node:timers/promises';
import { alternating, figure, median, quantile, times, type Row } from './measure.js';
import { startService, using, type Server } from './servers.js';
import { openStream, tickFrame, type Stream } from './stream-client.js';
import { bytes, PLATFORM, tracks } from './workloads.js';

/** Long enough for a new spare thread to have started. */
const SETTLE_MS = 2000;

/** The first heavy message of a light stream, and the same message once the stream lives on its thread. */
async function move(server: Server): Promise<Row> {
  const [four, many] = [tracks(4), tickFrame(tracks(1000))];
  await sleep(SETTLE_MS);
  const stream = await openStream(server, four);
  const [first, ...later] = await times(10, () => stream.ask(many)).finally(stream.close);
  return {
    work: 'The tick that adds 1,000 tracks and moves its stream',
    measured: `${figure(first)} ms`,
    baseline: `once moved: ${figure(median(later))} ms`,
    target: '< 100 ms',
    met: first < 100,
  };
}

async function twoStreams(server: Server): Promise<Row> {
  const [scene, plan] = [tracks(2000), bytes({ type: 'plan' })];
  const both = [await openStream(server, scene), await openStream(server, scene)];
  await sleep(SETTLE_MS);
  const [one, two] = await alternating([both.slice(0, 1), both], 5, async (streams: Stream[]) => {
    const [elapsed] = await times(1, () => Promise.all(streams.map((stream) => times(25, () => stream.ask(plan)))));
    return (streams.length * 25 * 1000) / elapsed;
  });
  for (const stream of both) stream.close();
  return {
    work: 'Plans of 2,000 tracks on two streams',
    measured: `${figure(two)}/s (${figure(two / one)} ×)`,
    baseline: `one stream: ${figure(one)}/s`,
    target: '≥ 1.5 ×',
    met: two >= 1.5 * one,
  };
}

/** `revisit` ranks 10,000 tracks every 1,000 ticks or so. Each tick updates the track under the beam. */
async function revisit(server: Server): Promise<Row> {
  const scene = tracks(10_000);
  const sharpened = new Map(scene.map((track) => [track.id, { ...track, covariance: [100, 1, 100, 1] }]));
  const stream = await openStream(server, []);
  let reply = await stream.ask(bytes({ type: 'plan', strategy: 'revisit', platform: PLATFORM, tracks: scene }));
  let { next } = JSON.parse(String(reply));
  const ticks = { ranking: [] as number[], plain: [] as number[] };
  for (let tick = 0; tick < 3100; tick++) {
    const frame = bytes({ type: 'tick', tracks: [sharpened.get(next)] });
    const [ms] = await times(1, async () => (reply = await stream.ask(frame)));
    const decision = JSON.parse(String(reply));
    ticks[decision.queue ? 'ranking' : 'plain'].push(ms);
    next = decision.next;
  }
  stream.close();
  const longest = quantile([...ticks.ranking, ...ticks.plain], 1);
  return {
    work: '`revisit`, 10,000 tracks, 3 assets: longest of 3,100 ticks',
    measured: `${figure(longest)} ms`,
    baseline: `median: ${figure(median(ticks.plain))} ms; ${ticks.ranking.length} that rank: ${ticks.ranking.map(figure).join(', ')} ms`,
    target: '< 100 ms',
    met: longest < 100,
  };
}

export async function heavy(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const benchmark of [move, twoStreams, revisit]) rows.push(await using(startService(), benchmark));
  return rows;
}
