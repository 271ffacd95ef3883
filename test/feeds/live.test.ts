import { createSocket } from 'node:dgram';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { schedule } from '../../src/cli/schedule.js';
import { tracks } from '../../src/cli/tracks.js';
import { withRecordedTruth } from '../../src/cli/truth.js';
import { feedAddress } from '../../src/feeds/address.js';
import { openFeed } from '../../src/feeds/open.js';
import { readScenario } from '../../src/simulation/scenario.js';
import { file, inProcess, lines } from '../cli/in-process.js';
import { freePort } from '../support/process.js';
import { eventually } from '../support/service.js';
import { ais, aisFragments, sbs, sentence } from './encode.js';
import { serve } from './serve.js';

const T = 1_700_000_000;

async function open(url, options = {}) {
  const [records, log] = [[], []];
  const say = (...parts) => log.push(parts.join(': '));
  const listener = { onRecords: (more) => records.push(...more), onFault: say, onWarning: say, log: say };
  const feed = await openFeed(feedAddress(url), options, listener);
  onTestFinished(() => feed.close());
  return { records, log, feed };
}

describe('a feed over TCP', () => {
  it('waits for its server, outlives a lost connection, and joins no half line across it', async () => {
    const port = await freePort();
    const { records, log } = await open(`sbs://127.0.0.1:${port}`);
    await eventually(() => expect(log).toEqual([expect.stringContaining('ECONNREFUSED')]));
    let count = 0;
    await serve((socket) => {
      const line = sbs(3, T + count, { lat: 52 + count++ / 1000, lon: 5 });
      socket.write(line.slice(0, 30));
      setTimeout(() => socket.end(line.slice(30) + line.slice(0, 50)), 20);
    }, port);
    await eventually(() => expect(records.length).toBeGreaterThan(1));
    expect(records[1]).toMatchObject({ time: T + 1, velocity: [0, expect.closeTo(111.2, 1)] });
    expect(log.join()).toContain('is back');
    expect(log.join()).not.toContain('line');
  });
});

it('AIS over UDP needs no line end, may spread a message over datagrams, and is timed as it comes', async () => {
  const { records, log } = await open('ais+udp://127.0.0.1:0');
  const [socket, port] = [createSocket('udp4'), Number(/UDP port (\d+)/.exec(log[0])[1])];
  onTestFinished(() => void socket.close());
  const [ship, before] = [{ lat: 50, lon: -1, knots: 0 }, Date.now() / 1000];
  const datagrams = [
    ...aisFragments({ ...ship, mmsi: 1 }),
    `${ais({ ...ship, mmsi: 2 })}\r\n${ais({ ...ship, mmsi: 3 })}`,
  ];
  for (const datagram of datagrams) socket.send(datagram, port, '127.0.0.1');
  await eventually(() => expect(records.map(({ id }) => id)).toEqual(['1', '2', '3']));
  expect(records[0].time).toBeGreaterThanOrEqual(before);
  expect(log).toHaveLength(1);
});

it('a live feed is filtered, has its jumps left out, and counts both', async () => {
  const fixes = [{ lat: 52 }, { lat: 53 }, { lat: 52, id: 'ABCDEF' }, { lat: 52.001 }];
  const { port } = await serve((socket) =>
    socket.write(fixes.map((fix, n) => sbs(3, T + n, { lon: 5, ...fix })).join('')),
  );
  const { records, feed } = await open(`sbs://127.0.0.1:${port}`, { id: ['4ca2d6'] });
  await eventually(() => expect(records.map(({ time }) => time)).toEqual([T, T + 3]));
  expect(feed.describe()).toMatch(/left out: 1 as impossible jumps, 1 by id$/);
});

it('a live feed that gives no track says why', async () => {
  const sockets = [];
  const { port } = await serve((socket) => sockets.push(socket));
  const { log, feed } = await open(`ais+tcp://127.0.0.1:${port}`);
  await eventually(() => sockets[0].write(`${sentence('IIMTW,15.0,C')}\r\n`));
  await eventually(() => expect(feed.describe()).not.toMatch(/^0 bytes/));
  const later = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 31_000);
  onTestFinished(() => later.mockRestore());
  sockets[0].write('\r\n');
  await eventually(() => expect(log.at(-1)).toMatch(/no track in 30 s: .*none of AIS/));
});

it.each(['http://127.0.0.1:1', 'sbs://', 'sbs://127.0.0.1:1/x', 'sbs://me:secret@127.0.0.1', 'cat062+udp://127.0.0.1'])(
  'the address %s is refused, with the forms that there are',
  (text) => expect(() => feedAddress(text)).toThrow(/^a feed must be one of sbs:\/\/HOST:PORT, ais\+tcp[^@]*$/),
);

describe('the commands', () => {
  const origin = { lat: 52, lon: 5 };
  const mission = {
    origin,
    platform: { path: 'fixed', position: [0, 0], altitude: 10 },
    targets: { defaultErrors: { position: 50, velocity: 5 } },
  };
  const log = [0, 10, 20].map((n) => sbs(3, T + n, { lat: 52.1 + n / 1000, lon: 5, feet: 9000 })).join('');
  const live = async () => `sbs://127.0.0.1:${(await serve((socket) => socket.write(log))).port}`;

  it('print the same tracks from a feed as from its log', async () => {
    const heard = await inProcess(async () => tracks(await live(), { duration: 1 }));
    expect(lines(heard.stdout).map(({ velocity }) => velocity?.[1])).toEqual([undefined, 111.195, 111.195]);
    expect((await inProcess(() => tracks(file('log.sbs', log), {}))).stdout).toBe(heard.stdout);
  });

  it('schedule from positions alone, live or not', async () => {
    for (const [input, options] of [
      [await live(), { duration: 1, every: 10 }],
      [file('log.sbs', log), { every: 10 }],
    ]) {
      const { code, stdout } = await inProcess(() =>
        schedule(file('m.json', mission), input, { maxAge: 60, ...options }),
      );
      expect([code, lines(stdout).at(-1)]).toMatchObject([0, { queue: [{ id: '4CA2D6' }], rejected: [] }]);
    }
  });

  it('record a feed as the truth', async () => {
    const given = readScenario({ mission, recording: {}, ticks: 1000, warmupTicks: 10 });
    let scenario;
    await inProcess(async () => (scenario = await withRecordedTruth(given, await live(), { duration: 1 })));
    expect(scenario).toMatchObject({ ticks: 200, trajectories: [{ id: '4CA2D6' }] });
  });

  it('refuse --duration for a file', () => expect(tracks('log.sbs', { duration: 1 })).rejects.toThrow('live feed'));
});
