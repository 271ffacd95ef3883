import { setTimeout as sleep } from 'node:timers/promises';
import { CHROMIUM, launchBrowser } from '../test/support/browser.js';
import { figure, quantile, type Row } from './measure.js';
import { startService, using } from './servers.js';
import { openStream, tickFrame } from './stream-client.js';
import { tracks } from './workloads.js';

const work = 'The console with 500 tracks, drawn in software';

/** Runs in the page: milliseconds between screen refreshes, over five seconds. */
const REFRESH_GAPS = `(async () => {
  const stamps = [];
  while (stamps.length < 2 || stamps.at(-1) - stamps[0] < 5000) stamps.push(await new Promise(requestAnimationFrame));
  return stamps.slice(1).map((stamp, n) => stamp - stamps[n]);
})()`;

export async function consolePage(): Promise<Row[]> {
  if (!CHROMIUM) return [{ work, measured: 'not run: chromium is not on the PATH' }];
  return using(startService(), async (server) => {
    const crowd = tracks(500);
    const [stream, frame] = [await openStream(server, crowd), tickFrame(crowd)];
    const ticking = setInterval(() => void stream.ask(frame), 100);
    const browser = await launchBrowser();
    try {
      const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
      await page.goto(server.url);
      await page.getByText('500 tracks').waitFor();
      await sleep(3000);
      const gaps: number[] = await page.evaluate(REFRESH_GAPS);
      return [
        {
          work,
          measured: `${figure(gaps.length / 5)} frames/s, longest gap ${figure(quantile(gaps, 1))} ms`,
          target: '≥ 30 frames/s',
          met: gaps.length >= 150,
        },
      ];
    } finally {
      clearInterval(ticking);
      stream.close();
      await browser.close();
    }
  });
}
