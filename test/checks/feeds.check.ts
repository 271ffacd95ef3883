import { describe, expect, it, onTestFinished } from 'vitest';
import { feedAddress } from '../../src/feeds/address.js';
import { openFeed } from '../../src/feeds/open.js';
import { Random } from '../../src/math/random.js';
import { lines } from '../cli/in-process.js';
import { daemon, dial } from '../feeds/daemon.js';
import { ais, aisFragments } from '../feeds/encode.js';
import { freePort, FROM_SOURCE, succeed } from '../support/process.js';
import { eventually } from '../support/service.js';

const KNOT = 1852 / 3600;

/** An ADS-B frame of the fields [value, bits], after DO-260B, with its parity. */
function frame(address, fields) {
  const data =
    [[0x8d, 8], [address, 24], ...fields].reduce((all, [value, bits]) => (all << BigInt(bits)) | BigInt(value), 0n) <<
    24n;
  let parity = data;
  for (let bit = 87n; bit >= 0n; bit--) if (parity >> (bit + 24n)) parity ^= 0x1fff409n << bit;
  return `*${(data | parity).toString(16)};\n`;
}

/** A position needs an even and an odd frame. Each has the place within a zone, in 17 bits. */
function positionFrames({ address, lat, lon, feet }) {
  const within = (angle, zone) => Math.round(2 ** 17 * (angle / zone - Math.floor(angle / zone))) % 2 ** 17;
  const zones = Math.floor(
    (2 * Math.PI) / Math.acos(1 - (1 - Math.cos(Math.PI / 30)) / Math.cos((lat * Math.PI) / 180) ** 2),
  );
  const steps = (feet + 1000) / 25;
  const altitude = ((steps >> 4) << 5) | 16 | (steps & 15);
  return [0, 1].map((odd) =>
    frame(address, [
      [11, 5],
      [0, 3],
      [altitude, 12],
      [0, 1],
      [odd, 1],
      [within(lat, 360 / (60 - odd)), 17],
      [within(lon, 360 / (zones - odd)), 17],
    ]),
  );
}

function velocityFrame({ address, east, north, climb }) {
  const signed = (value, bits) => [
    [Number(value < 0), 1],
    [Math.abs(value) + 1, bits],
  ];
  return frame(address, [
    [19, 5],
    [1, 3],
    [0, 5],
    ...signed(east, 10),
    ...signed(north, 10),
    [0, 1],
    ...signed(climb / 64, 9),
    [0, 10],
  ]);
}

describe('ADS-B through dump1090', () => {
  it('gives back the aircraft that were sent to it, also after it has restarted', async () => {
    const [raw, sbs] = [await freePort(), await freePort()];
    const ports = Object.entries({ ri: raw, sbs, ro: 0, bi: 0, bo: 0 }).flatMap(([name, port]) => [
      `--net-${name}-port`,
      port,
    ]);
    const command = ['dump1090-mutability', '--net-only', '--quiet', '--net-bind-address', '127.0.0.1', ...ports];
    const [latest, faults] = [new Map(), []];
    const onRecords = (records) => records.forEach((record) => latest.set(record.id, record));
    const listener = { onRecords, onFault: (...fault) => faults.push(fault), onWarning() {}, log() {} };
    const feed = await openFeed(feedAddress(`sbs://127.0.0.1:${sbs}`), {}, listener);
    onTestFinished(() => feed.close());

    for (const one of [
      { address: 0xabc001, lat: 52.25, lon: 3.9, feet: 38_000, east: -300, north: 250, climb: -1280 },
      { address: 0xabc002, lat: -33.4, lon: -70.8, feet: 2500, east: 120, north: -90, climb: 2048 },
    ]) {
      const end = await daemon(command, raw, { env: { ...process.env, TZ: 'UTC' } });
      const [input, id] = [await dial(raw), one.address.toString(16).toUpperCase()];
      await eventually(() => {
        input.write([velocityFrame(one), ...positionFrames(one)].join(''));
        expect(latest.get(id)).toHaveProperty('velocity');
      });
      await end();
      const { time, position, velocity, climb } = latest.get(id);
      expect(Math.abs(time - Date.now() / 1000)).toBeLessThan(30);
      expect(position).toEqual({
        lat: expect.closeTo(one.lat, 3),
        lon: expect.closeTo(one.lon, 3),
        altitude: expect.closeTo(one.feet * 0.3048),
      });
      expect(climb).toBeCloseTo((one.climb * 0.3048) / 60);
      // SBS has whole knots and degrees, and dump1090 rounds a westward track by up to 1.5°: 309.8° comes as 311°.
      const error = Math.hypot(velocity[0] / KNOT - one.east, velocity[1] / KNOT - one.north);
      expect(error).toBeLessThan(1 + Math.hypot(one.east, one.north) * ((1.5 * Math.PI) / 180));
    }
    expect(faults).toEqual([]);
  });
});

describe('AIS against gpsdecode', () => {
  it('agrees on 2,000 random reports, with fragments and values that are not available', async () => {
    const random = new Random(1001);
    const upTo = (count) => Math.floor(random.uniform(0, count));
    const maybe = (value) => (upTo(10) ? value : undefined);
    const input = Array.from({ length: 2000 }, (_, n) => {
      const type = [1, 2, 3, 9, 18, 19, 27][n % 7];
      const [lat, lon] = [maybe(upTo(18e6) / 1e5 - 90), maybe(upTo(36e6) / 1e5 - 180)];
      const motion = { knots: maybe(upTo(620) / 10), course: maybe(upTo(3590) / 10), altitude: maybe(upTo(4000)) };
      const report = { type, mmsi: 2e8 + n, lat, lon, ...motion, second: n % 60 };
      return (n % 5 ? [ais(report)] : aisFragments(report, n % 9)).join('\r\n') + '\r\n';
    }).join('');

    // Unscaled, so that nothing is rounded.
    const theirs = lines(await succeed(['gpsdecode', '-u'], { input }));
    expect(theirs).toHaveLength(2000);
    const expected = theirs.flatMap(({ type, mmsi, alt = 4095, ...raw }) => {
      const [perDegree, perKnot, perTurn, noSpeed] = { 9: [6e5, 1, 3600, 1023], 27: [600, 1, 360, 63] }[type] ?? [
        6e5, 10, 3600, 1023,
      ];
      const position = { lat: raw.lat / perDegree, lon: raw.lon / perDegree, ...(alt < 4095 && { altitude: alt }) };
      if (position.lat === 91 || position.lon === 181) return [];
      const isKnown = raw.speed === 0 || (raw.speed !== noSpeed && raw.course < perTurn);
      const along = (part) =>
        expect.closeTo((raw.speed / perKnot) * KNOT * part((2 * Math.PI * raw.course) / perTurn), 2);
      return {
        id: String(mmsi),
        time: expect.any(Number),
        position,
        aisClass: { 9: 'SAR', 18: 'B', 19: 'B' }[type] ?? 'A',
        ...(type === 27 && { coarse: true }),
        ...(isKnown && { velocity: [Math.sin, Math.cos].map(along) }),
      };
    });
    expect(expected.length).toBeGreaterThan(1500);
    expect(lines(await succeed([...FROM_SOURCE, 'tracks', '-'], { input }))).toEqual(expected);
  });
});
