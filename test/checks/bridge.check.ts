import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { describe, expect, it } from 'vitest';
import { file } from '../cli/in-process.js';
import { mockRotator } from '../devices/mocks.js';
import { freePort, FROM_SOURCE, spawnService } from '../support/process.js';
import { atEnd, eventually, scratch, startService } from '../support/service.js';

const MISSION = {
  platform: { path: 'fixed', position: [0, 0], altitude: 0 },
  radar: { beamWidthDeg: 6, slewRateDeg: 200, view: { seconds: 0.2 } },
  targets: { accelerationSigma: 0, defaultErrors: { position: 5, velocity: 0.01 } },
};

/** Three targets that stand on 30°, 90° and 160°, for an hour. */
const rows = (time) => [`a,${time},5000,8660,0,0`, `b,${time},10000,0,0,0`, `c,${time},3420,-9397,0,0`].join('\n');
const RECORDS = `id,t,x,y,vx,vy\n${[0, 1, 3500].map(rows).join('\n')}\n`;

function bridge(service, mission, to, { input = file('three.csv', RECORDS), before = [], node = [] } = {}) {
  const words = ['bridge', mission, input, '--url', service.url, '--max-age', '4000', '--to', to];
  const [command, ...args] = [...before, FROM_SOURCE[0], ...node, FROM_SOURCE[1], ...words];
  const child = spawn(command, args);
  atEnd(() => child.kill('SIGKILL'));
  const log = [];
  createInterface(child.stderr).on('line', (line) => log.push(line));
  return { child, log, exited: once(child, 'exit').then(([code, signal]) => code ?? signal) };
}

describe('the bridge stops its drive', async () => {
  const service = await startService();
  await service.put('one', MISSION).expect(201);
  const sensors = Array.from({ length: 32 }, (_, n) => ({ id: `s${n}` }));
  const radar = { beamWidthDeg: 6, slewRateDeg: 200, tickSeconds: 0.005 };
  await service.put('many', { ...MISSION, radar, sensors }).expect(201);

  async function underWay(mission = 'one', options = {}) {
    const rotator = await mockRotator({ speed: 0.01, start: [300, 0] });
    const started = bridge(service, mission, `${mission === 'many' ? 's0=' : ''}${rotator.url}`, options);
    if (options.input === '-') started.child.stdin.write(RECORDS.replace(rows(3500), rows(2)).padEnd(2 ** 17, '\n'));
    await eventually(() => expect(rotator.isMoving(), started.log.join('\n')).toBe(true));
    const ends = async (code) =>
      expect([await started.exited, rotator.isMoving()], started.log.join('\n')).toEqual([code, false]);
    return { ...started, rotator, ends };
  }

  it.each(['SIGTERM', 'SIGHUP', 'SIGQUIT'])('at %s', async (signal) => {
    const { child, ends } = await underWay();
    child.kill(signal);
    await ends(0);
  });

  it('though Ctrl-C is pressed again while it waits for the device', async () => {
    const { child, rotator, ends } = await underWay();
    rotator.delay = 300;
    const impatience = setInterval(() => rotator.heard.includes('S') || child.kill('SIGINT'), 20);
    await ends(0).finally(() => clearInterval(impatience));
  });

  it('when its output is closed', async () => {
    const { child, ends } = await underWay();
    child.stdout.destroy();
    child.stderr.destroy();
    await ends(0);
  });

  it('at SIGTERM, when its output is not read', async () => {
    const { child, log, ends } = await underWay('many');
    await eventually(() => expect(log.join()).toMatch(/unprinted/));
    child.kill();
    await ends(0);
  });

  it('at SIGTERM, when its terminal is not read', async () => {
    const script =
      'import os, sys; t = os.openpty(); os.set_inheritable(t[0], True); os.dup2(t[1], 1); os.execv(sys.argv[1], sys.argv[1:])';
    const { child, log, ends } = await underWay('many', {
      before: [process.env.PYTHON ?? '/usr/bin/python3', '-c', script],
    });
    await eventually(() => expect(log.join()).toMatch(/unprinted/));
    child.kill();
    await ends(0);
  });

  it('at SIGTERM, when its input has stalled', async () => {
    const { child, ends } = await underWay('one', { input: '-' });
    let printedAt = performance.now();
    child.stdout.on('data', () => (printedAt = performance.now()));
    await eventually(() => expect(performance.now() - printedAt).toBeGreaterThan(700));
    child.kill();
    await ends(0);
  });

  it('at an error that nothing catches', async () => {
    const fault = file('fault.cjs', "process.on('SIGUSR2', () => { throw new Error('unforeseen'); });");
    const { child, ends } = await underWay('one', { node: ['--require', fault] });
    child.kill('SIGUSR2');
    await ends(1);
  });

  it('or says that it could not', async () => {
    const { child, rotator, log } = await underWay();
    rotator.close();
    child.kill();
    expect(await once(child, 'close')).toEqual([1, null]);
    expect(log.join('\n')).toMatch(/not stopped: sensor "radar".*error: a drive could not be stopped/s);
  });
});

it("an operator's hold and marks outlive a restart and a stall of the service", async () => {
  const env = { DATA_DIR: scratch(), PORT: String(await freePort()), SPARE_THREADS: '1' };
  let service = await spawnService(env);
  await service.delete('example');
  await service.put('one', MISSION).expect(201);
  const rotator = await mockRotator();
  const { child, log } = bridge(service, 'one', rotator.url);
  const looks = [];
  createInterface(child.stdout).on('line', (line) => looks.push(JSON.parse(line)));
  // The log does not say which of the streams that were opened is still at work.
  const order = (orders, held) =>
    eventually(async () => {
      for (const { stream } of service.logs.filter(({ msg }) => msg === 'stream opened'))
        await service.http.post(`/v1/missions/one/streams/${stream}/views`).send(orders);
      expect(looks.at(-1)?.held, log.join('\n')).toBe(held);
    });
  const goesOn = (more, from = looks.length) => eventually(() => expect(looks.length).toBeGreaterThan(from + more));

  await order({ hold: { track: 'a' }, done: 'c' }, true);
  await eventually(() => expect(looks.at(-1)).toMatchObject({ held: true, targets: ['a'] }));
  const heldFrom = looks.length;
  await service.kill();
  service = await spawnService(env);
  await goesOn(10);
  service.child.kill('SIGSTOP');
  await eventually(() => expect(log.join()).toMatch(/No reply came/));
  service.child.kill('SIGCONT');
  await goesOn(10);
  expect(looks.slice(heldFrom).filter(({ held, order }) => !held || Math.abs(order.bearingDeg - 30) > 0.1)).toEqual([]);

  await order({ release: true }, undefined);
  await goesOn(30);
  expect(new Set(looks.slice(heldFrom).flatMap(({ targets }) => targets))).toEqual(new Set(['a', 'b']));
});
