import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocket } from 'ws';
import { CHROMIUM, launchBrowser } from '../test/support/browser.js';
import { figure, quantile, type Row } from './measure.js';
import { startService, using } from './servers.js';
import { assets, tracks } from './workloads.js';

const work = 'The console with 500 tracks, 4 sensors and search, drawn in software';
const SECONDS = 5;

const SQUARE = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
];

const MISSION = {
  assets: assets(3),
  radar: { beamWidthDeg: 2, maxRange: 12_000 },
  sensors: SQUARE.map(([x, y], n) => ({
    id: `radar-${n + 1}`,
    platform: { path: 'fixed', position: [4000 * x, 4000 * y], altitude: 100 },
  })),
  search: { regions: [{ id: 'all', polygon: SQUARE.map(([x, y]) => [3000 * x, 3000 * y]), arrivalsPerMinute: 60 }] },
};

/** Runs in the page: the milliseconds between screen refreshes, and how many of them showed a new picture. */
const REFRESHES = `(async () => {
  const stamps = [];
  let pictures = 0;
  const sensors = document.querySelector('.sensors');
  new MutationObserver(() => pictures++).observe(sensors, { subtree: true, attributes: true, characterData: true });
  while (stamps.length < 2 || stamps.at(-1) - stamps[0] < ${1000 * SECONDS}) {
    stamps.push(await new Promise(requestAnimationFrame));
  }
  return { pictures, gaps: stamps.slice(1).map((stamp, n) => stamp - stamps[n]) };
})()`;

/** Ten ticks a second, each with a new detection of every track. Returns how to stop. */
async function feed(url: string): Promise<() => void> {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/v1/missions/crowd/stream`);
  await once(socket, 'open');
  const crowd = tracks(500);
  const shifted = crowd.map(({ id, state, covariance }) => ({
    id,
    state: state.map((value) => value + 1),
    covariance: covariance.map((row) => row.map((value) => 0.9 * value)),
  }));
  const ticks = [shifted, crowd].map((some) => JSON.stringify({ type: 'tick', tracks: some }));
  socket.send(JSON.stringify({ type: 'plan', tracks: crowd }));
  let sent = 0;
  const timer = setInterval(() => socket.send(ticks[sent++ % 2]), 100);
  return () => {
    clearInterval(timer);
    socket.terminate();
  };
}

export async function consolePage(): Promise<Row[]> {
  if (!CHROMIUM) return [{ work, measured: 'not run: chromium is not on the PATH' }];
  return using(startService(), async (server) => {
    await server.send('PUT', 'crowd?wait=true', MISSION);
    const stop = await feed(server.url);
    const browser = await launchBrowser();
    try {
      const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
      await page.goto(`${server.url}/?mission=crowd`);
      await page.getByText('500 tracks').first().waitFor();
      await sleep(3000);
      const { gaps, pictures }: { gaps: number[]; pictures: number } = await page.evaluate(REFRESHES);
      const rates = `${figure(gaps.length / SECONDS)} frames/s, ${figure(pictures / SECONDS)} of them new pictures`;
      return [
        {
          work,
          measured: `${rates}, longest gap ${figure(quantile(gaps, 1))} ms`,
          target: '≥ 30 frames/s',
          met: gaps.length >= 30 * SECONDS,
        },
      ];
    } finally {
      stop();
      await browser.close();
    }
  });
}
