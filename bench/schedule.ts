import autocannon from 'autocannon';
import { EXAMPLE_MISSION } from '../src/store/document.js';
import { alternating, figure, fitPower, median, times, type Row } from './measure.js';
import { startService, using, withBoth } from './servers.js';
import { assets, bytes, FIXED, tracks } from './workloads.js';

export function schedule(): Promise<Row[]> {
  const hundred = tracks(100);
  const body = bytes({ tracks: hundred });
  return withBoth(async (servers) => {
    const [ours] = await alternating([servers[0]], 5, async ({ send }) =>
      median(await times(500, () => send('POST', 'example/schedule', body))),
    );

    await servers[0].send('PUT', 'taylor?wait=true', {
      ...EXAMPLE_MISSION,
      platform: FIXED,
      threat: { moments: 'taylor2' },
    });
    const [ourRate, bareRate] = await alternating(servers, 3, async ({ url }) => {
      const headers = { 'content-type': 'application/json' };
      const result = await autocannon({
        url: `${url}/v1/missions/taylor/schedule`,
        method: 'POST',
        headers,
        body,
        connections: 10,
        duration: 1,
      });
      if (result.non2xx + result.errors > 0) throw new Error('Some requests failed.');
      return result['2xx'] / result.duration;
    });
    return [
      {
        work: 'Schedule 100 tracks, 3 assets, `auto`, median',
        measured: `${figure(ours)} ms`,
      },
      {
        work: 'The same with `taylor2`, on 10 connections',
        measured: `${figure(ourRate)}/s (${figure(ourRate / bareRate)} ×)`,
        baseline: `${figure(bareRate)}/s`,
      },
    ];
  });
}

/** Each size gets a new process, so that its peak memory is its own. */
export async function scaling(): Promise<Row[]> {
  const rows: Row[] = [];
  const sizes: { pairs: number; ms: number; mb: number }[] = [];
  for (const assetCount of [10, 100]) {
    for (const trackCount of [100, 1000, 10_000]) {
      const body = bytes({ tracks: tracks(trackCount) });
      const pairs = assetCount * trackCount;
      const { ms, mb } = await using(startService(), async (server) => {
        await server.send('PUT', 'example', { assets: assets(assetCount) });
        const each = await times(Math.max(3, Math.min(200, 5e5 / pairs)), () =>
          server.send('POST', 'example/schedule', body),
        );
        return { ms: median(each), mb: server.memory().peak };
      });
      sizes.push({ pairs, ms, mb });
      rows.push({
        work: `Schedule ${figure(trackCount)} tracks × ${assetCount} assets`,
        measured: `${figure(ms)} ms, ${figure((1000 * ms) / pairs)} µs a pair, peak ${Math.round(mb)} MB`,
      });
    }
  }
  for (const [name, key] of [
    ['Time', 'ms'],
    ['Memory', 'mb'],
  ] as const) {
    const { power, error } = fitPower(sizes.map((size) => [size.pairs, size[key]]));
    const measured = `${power.toFixed(2)} ± ${error.toFixed(2)}`;
    rows.push({ work: `${name} grows as pairs to the power`, measured, target: '≤ 1', met: !(power - error > 1) });
  }
  return rows;
}
