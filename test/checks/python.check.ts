import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { BUILT, ROOT, spawnService, succeed } from '../support/process.js';
import { needStoneSoup, PYTHON } from '../support/python.js';
import { scratch } from '../support/service.js';

const PACKAGE = join(ROOT, 'clients/python');
const KEY = 'a-key-for-these-checks-only';
const service = await spawnService({ DATA_DIR: scratch(), API_KEYS: KEY }, { command: BUILT });
const env = { RADAR_SCHEDULER_URL: service.url, RADAR_SCHEDULER_KEY: KEY, MPLBACKEND: 'Agg' };

/** The standings by name, over one short run of `clutter`. */
async function simulateClutter(ticks, ...options) {
  const path = join(scratch(), 'clutter.json');
  const clutter = JSON.parse(readFileSync(join(ROOT, 'scenarios/clutter.json'), 'utf8'));
  writeFileSync(path, JSON.stringify({ ...clutter, ticks, warmupTicks: ticks - 50, runs: 1, baselines: {} }));
  const { results } = JSON.parse(await succeed([...BUILT, 'simulate', path, '--json', ...options]));
  return Object.fromEntries(results.map((result) => [result.name, result]));
}

describe('the Python sources', () => {
  const scripts = ['bench', 'examples'].flatMap((folder) =>
    readdirSync(join(ROOT, folder))
      .filter((name) => name.endsWith('.py'))
      .map((name) => join(ROOT, folder, name)),
  );

  it('pass flake8', async () => {
    expect(await succeed([PYTHON, '-m', 'flake8', '.', ...scripts], { cwd: PACKAGE })).toBe('');
  });

  it('pass mypy', async () => {
    const command = [PYTHON, '-m', 'mypy', 'src', 'tests/service.py', ...scripts];
    expect(await succeed(command, { cwd: PACKAGE })).toMatch(/^Success/);
  });
});

describe('the Python package, built and installed without an index', () => {
  const folder = scratch();
  const python = join(folder, 'venv/bin/python');
  const pytest = (file) =>
    succeed([python, '-m', 'pytest', '-q', '-p', 'no:cacheprovider', `tests/${file}`], { cwd: PACKAGE, env });

  beforeAll(async () => {
    const [source, built] = [join(folder, 'source'), join(folder, 'built')];
    cpSync(PACKAGE, source, { recursive: true, filter: (path) => !/(_cache|__pycache__|build|egg-info)$/.test(path) });
    // This makes the wheel from the source archive, which proves both.
    await succeed([PYTHON, '-m', 'build', '--no-isolation', '--outdir', built, source]);
    await succeed([PYTHON, '-m', 'venv', '--system-site-packages', '--without-pip', join(folder, 'venv')]);
    const wheel = readdirSync(built).find((name) => name.endsWith('.whl'));
    await succeed([python, '-m', 'pip', 'install', '--no-index', join(built, wheel)]);
  });

  it('is marked as typed', () => {
    expect(readdirSync(join(folder, 'venv/lib'), { recursive: true }).join()).toContain('radar_scheduler/py.typed');
  });

  it('passes the tests of its client', async () => {
    for (const file of ['test_client.py', 'test_tls.py']) expect(await pytest(file)).toMatch(/^\d+ passed in/m);
  });

  it('runs the code in its manual', async () => {
    const blocks = [...readFileSync(join(ROOT, 'docs/python.md'), 'utf8').matchAll(/```python\n([^]*?)```/g)];
    const output = await succeed([python, '-c', blocks.map(([, block]) => block).join('\n')], { env });
    expect(output).toMatch(/track \d[^]*invalid-request/);
  });

  it('passes the tests of its Stone Soup manager', async (context) => {
    await needStoneSoup(context);
    const output = await pytest('test_stonesoup.py');
    for (const line of output.match(/^SKIPPED.*/gm) ?? []) console.log(line);
    expect(output).toMatch(/^\d+ passed/m);
  });

  it('steers the Stone Soup example, whose errors fall', async (context) => {
    await needStoneSoup(context);
    const plot = join(folder, 'plot.png');
    const output = await succeed([python, 'examples/stone_soup_tracker.py', '--plot', plot], { env });
    const [, before, after] = /([\d.]+) m at the start, ([\d.]+) m over the last 30 s/.exec(output);
    expect(Number(after)).toBeLessThan(before / 3);
    expect(readFileSync(plot).toString('latin1', 1, 4)).toBe('PNG');
  });

  // Round robin never searches, so every target counts as 500 m under it.
  it.for(['', '--jpda'])("tracks in the simulator with Stone Soup's tracker %s", async (flag, context) => {
    await needStoneSoup(context);
    const tracker = `"${python}" examples/simulated_tracker.py ${flag}`;
    const { revisit } = await simulateClutter(200, '--strategies', 'revisit', '--tracker', tracker);
    expect(revisit.gainPercent.mean).toBeGreaterThan(15);
  });
});

it('the example scheduler confirms targets sooner than a plain scan', async () => {
  const scheduler = `mine=${PYTHON} examples/simulated_scheduler.py`;
  const { scan, mine } = await simulateClutter(100, '--strategies', 'scan', '--scheduler', scheduler);
  expect(mine.secondsToConfirm.mean).toBeLessThan(scan.secondsToConfirm.mean);
  expect(mine.timePercent.search.mean).toBeGreaterThanOrEqual(50);
});

describe('the MATLAB example', () => {
  it('gets a queue and looks, in Octave', async () => {
    const call = `schedule_object_tracks('${service.url}')`;
    const octave = ['octave-cli', '--no-init-file', '--no-history', '--path', 'examples'];
    const output = await succeed([...octave, '--eval', call], { env });
    expect(output.match(/^Track \d: \d+% of the time$/gm)).toHaveLength(2);
    // The bearings of (9 km, 9 km) and (−5 km, 12 km), and the elevations of 600 m and 900 m there.
    expect(output).toMatch(/track at bearing 4[45]\.\d, elevation 2\.7, for 1/);
    expect(output).toMatch(/track at bearing 337\.\d, elevation 3\.9, for 2/);
  });
});
