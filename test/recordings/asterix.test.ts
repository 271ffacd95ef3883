import fc from 'fast-check';
import { gzipSync } from 'node:zlib';
import proj4 from 'proj4';
import { describe, expect, it } from 'vitest';
import { AsterixReader } from '../../src/recordings/asterix/reader.js';
import { runs } from '../support/effort.js';
import {
  block,
  blockOf,
  contain,
  CONTAINERS,
  ethernet,
  flagged,
  hex,
  ints,
  ipPacket,
  pcap,
  pcapHeader,
  read,
  record,
} from './encode.js';

const point = [1000.5, -2000];
const numbered = (count) => Array.from({ length: count }, (_, track) => block(record({ track, point, time: track })));
const numbers = ({ records }) => records.map(({ id }) => Number(id.split('/')[2]));
const only = async (fields, options = {}) => (await read(block(record(fields)), options)).records[0];
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

describe('a CAT062 record', () => {
  it('gives a clean track, with WGS-84 before Cartesian', async () => {
    const clean = { id: '7/9/65535', time: 86399.5, velocity: [-8192, 0.25] };
    const fields = { track: 65535, time: 86399.5, velocity: [-8192, 0.25], point };
    expect(await only(fields)).toEqual({ ...clean, position: point });
    expect(await only({ ...fields, place: [-45, -135] })).toEqual({ ...clean, position: { lat: -45, lon: -135 } });
  });

  it('shows the end of a track and coasting, but not in the bytes after a short status', async () => {
    expect(await only({ velocity: null, items: { '080': hex('01 40') } })).toEqual({
      id: '7/9/1',
      time: 100,
      ended: true,
    });
    expect(await only({ point, items: { '080': hex('01 01 01 81 01 01 00') } })).toMatchObject({ coasted: true });
    expect(Object.keys(await only({ point, items: { 136: hex('ffff'), 130: hex('ffff') } }))).toEqual([
      'id',
      'time',
      'position',
      'velocity',
      'altitude',
      'datum',
    ]);
  });

  it.each([
    ['02', 'tentative'],
    ['01 80', 'simulated'],
    ['01 20', 'begun'],
  ])('shows the status %s as %s', async (status, flag) => {
    expect(await only({ velocity: null, items: { '080': hex(status) } })).toEqual({
      id: '7/9/1',
      time: 100,
      [flag]: true,
    });
  });

  it.each([
    ['a flight level', { 136: ints(2, 350 * 4) }, 10668],
    ['a barometric altitude below the sea, with QNH', { 135: hex('fffc'), 136: ints(2, 40) }, -30.48],
    ['a geometric altitude', { 130: ints(2, 160) }, 304.8],
    ['the barometric one of two', { 130: ints(2, 160), 135: ints(2, 80) }, 609.6],
    ['the geometric one if that is more reliable', { '080': hex('20'), 130: ints(2, 160), 135: ints(2, 80) }, 304.8],
  ])('gives %s in metres', async (_name, items, altitude) => {
    expect((await only({ place: [45, 0], items })).position).toEqual({ lat: 45, lon: 0, altitude });
  });

  it('gives a climb only with an altitude, on the plane too', async () => {
    const descent = { 220: ints(2, -160) };
    expect(await only({ point: [1, 2], items: { ...descent, 136: ints(2, 40) } })).toMatchObject({
      altitude: 304.8,
      climb: -5.08,
    });
    expect(await only({ point: [1, 2], items: descent })).not.toHaveProperty('climb');
  });

  it('gives a covariance only when both accuracies are there', async () => {
    const [APC, COV, APW, ATV] = [ints(2, 80, 126), ints(2, -60), ints(2, 100, 100), ints(1, 11, 19)];
    const covariance = async (...parts) => (await only({ place: [60, 0], items: { 500: flagged(parts) } })).covariance;
    expect(await covariance(APC, COV, APW, null, null, ATV)).toEqual([
      [40 ** 2, 0, -900, 0],
      [0, 2.75 ** 2, 0, 0],
      [-900, 0, 63 ** 2, 0],
      [0, 0, 0, 4.75 ** 2],
    ]);
    // A hundred steps are 0.000536°, which at 60° N is 29.9 m east and 59.8 m north.
    const geodetic = await covariance(null, null, APW, null, null, ATV);
    expect([geodetic[0][0], geodetic[2][2]].map(Math.sqrt)).toEqual(near([29.9, 59.8], 0));
    expect(await covariance(APC)).toBeUndefined();
    expect(await covariance(ints(2, 0, 0), null, null, null, null, ATV)).toBeUndefined();
  });

  it('is found after items of every kind of length', async () => {
    const fill = (...sizes) => sizes.map((size) => (typeof size === 'number' ? Buffer.alloc(size, 0xff) : size));
    const twice = (size) => Buffer.concat(fill(hex('02'), 2 * size));
    const items = {
      ...Object.fromEntries(
        Object.entries({
          '015': 1,
          210: 2,
          '060': 2,
          245: 7,
          200: 1,
          136: 2,
          130: 2,
          135: 2,
          220: 2,
          300: 1,
          120: 2,
        }).map(([name, size]) => [name, fill(size)[0]]),
      ),
      380: flagged(
        fill(
          3,
          6,
          2,
          2,
          2,
          2,
          2,
          hex('01 00'),
          twice(15),
          2,
          2,
          7,
          2,
          2,
          2,
          2,
          2,
          2,
          1,
          8,
          1,
          6,
          2,
          1,
          twice(8),
          2,
          2,
          2,
        ),
      ),
      290: flagged(fill(1, 1, 1, 1, 2, 1, 1, 1, 1, 1)),
      295: flagged(fill(...Array(31).fill(1))),
      390: flagged(fill(2, 7, 4, 1, 4, 1, 4, 4, 3, 2, 2, twice(4), 6, 1, 7, 7, 2, 7)),
      270: hex('ff ff fe'),
      110: flagged(fill(1, 4, 6, 2, 2, 1, 1)),
      510: hex('000001 fffffe'),
      500: flagged(fill(4, 2, 4, 1, 1, 2, 2, 1)),
      340: flagged(fill(2, 4, 2, 2, 2, 1)),
      RE: hex('03 ffff'),
      SP: hex('01'),
    };
    const result = await read(block(record({ track: 5, point, items }), record({ track: 6, point })));
    expect([numbers(result), result.faults]).toEqual([[5, 6], []]);
  });

  it('counts time on across midnight, with a late record from before it', async () => {
    const { records } = await read(block(...[86398, 1, 86399.5, 40000, 80000, 3].map((time) => record({ time }))));
    expect(records.map(({ time }) => time)).toEqual([86398, 86401, 86399.5, 126400, 166400, 172803]);
  });

  it('is reported alone if it has no time', async () => {
    const result = await read(block(record({ items: { '070': null } }), record({ track: 2 })));
    expect([numbers(result), result.faults]).toEqual([[2], ['offset 3: the record has no time (I062/070)']]);
  });
});

describe("velocities that follow the system's plane", () => {
  it.each([
    [52, 19, 58.7, 25],
    [47, 14, 41, 8],
    [-33, 178, -37, -176],
  ])('from %d, %d are turned to north at %d, %d as proj4 turns them', async (lat0, lon0, lat, lon) => {
    const plane = proj4('WGS84', `+proj=sterea +lat_0=${lat0} +lon_0=${lon0} +datum=WGS84`);
    const [at, ahead] = [plane.forward([lon, lat]), plane.forward([lon, lat + 1e-4])];
    const north = Math.atan2(ahead[0] - at[0], ahead[1] - at[1]);
    const fields = { place: [lat, lon], velocity: [2000 * Math.sin(north), 2000 * Math.cos(north)] };
    const course = ({ velocity }) => (Math.atan2(...velocity) * 180) / Math.PI;
    expect(Math.abs(course(await only(fields)))).toBeGreaterThan(3);
    expect(course(await only({ ...fields, point: at }, { velocityAxes: 'plane' }))).toBeCloseTo(0, 1);
    expect(course(await only(fields, { systemOrigin: { lat: lat0, lon: lon0 } }))).toBeCloseTo(0, 1);
  });

  it('take their errors with them', async () => {
    const items = { 500: flagged([ints(2, 1, 2000), null, null, null, null, ints(1, 0, 200)]) };
    const options = { systemOrigin: { lat: 50, lon: 0 } };
    const { velocity, covariance: P } = await only({ place: [50, 10], velocity: [0, 100], items }, options);
    expect([P[0][2] / P[2][2], P[1][3] / P[3][3]]).toEqual(near(Array(2).fill(velocity[0] / velocity[1]), 4));
  });

  it('need the origin if a record does not show the plane', async () => {
    const records = [record({ place: [50, 10] }), record({ point })];
    expect((await read(block(...records), { velocityAxes: 'plane' })).faults).toEqual([
      expect.stringContaining('--system-origin'),
    ]);
  });
});

describe.each(Object.entries(CONTAINERS))('the container %s', (_name, container) => {
  const blocks = numbered(20);
  const file = contain(container, blocks);
  const all = blocks.map((_, n) => n);
  const startOf = (n) => contain(container, blocks.slice(0, n)).length;

  it('is told by its content, and other categories are skipped', async () => {
    const mixed = blocks.map((tracks) => Buffer.concat([blockOf(65, hex('f8 0709 02 3e0005 04')), tracks]));
    const result = await read(contain(container, mixed));
    expect([numbers(result), result.faults]).toEqual([all, []]);
  });

  it('reports a cut at either end with its offset', async () => {
    const cut = await read(file.subarray(0, -5));
    expect([numbers(cut), cut.faults]).toEqual([
      all.slice(0, -1),
      [expect.stringMatching(`^offset ${startOf(19)}: .* cut short`)],
    ]);
    const late = await read(Buffer.concat([container.header, file.subarray(startOf(0) + 5)]));
    expect([numbers(late), late.faults]).toEqual([all.slice(1), [expect.stringMatching(`^offset ${startOf(0)}: `)]]);
  });

  it.each([2, 22, 30, 2 * blocks[0].length, 0xffff])('loses only a block whose length became %d', async (length) => {
    const [damaged, at] = [Buffer.from(file), file.indexOf(blocks[7])];
    damaged.writeUInt16BE(length, at + 1);
    const result = await read(damaged);
    expect(numbers(result)).toEqual(all.filter((n) => n !== 7));
    expect(result.faults).toEqual([expect.stringMatching(`^offset ${at}: the data block is`)]);
  });

  /** Without the wait for a first large piece that a `Recording` has. */
  function readInPieces(bytes, size) {
    const [records, faults] = [[], []];
    const reader = new AsterixReader(file, {}, (...fault) => faults.push(fault));
    for (let at = 0; at < bytes.length; at += size) records.push(...reader.read(bytes.subarray(at, at + size), false));
    try {
      records.push(...reader.read(Buffer.alloc(0), true));
    } catch (error) {
      expect(error.message).toContain('no usable ASTERIX');
    }
    return { records, faults };
  }

  it('survives any damage, keeps the blocks away from it, and reads alike in pieces of any size', () => {
    const splice = fc.tuple(
      fc.integer({ min: startOf(5), max: startOf(10) }),
      fc.nat(40),
      fc.uint8Array({ maxLength: 40 }),
    );
    const property = fc.property(splice, fc.integer({ min: 1, max: 200 }), ([at, removed, added], size) => {
      const damaged = Buffer.concat([file.subarray(0, at), added, file.subarray(at + removed)]);
      const result = readInPieces(damaged, damaged.length);
      expect(numbers(result)).toEqual(expect.arrayContaining([...all.slice(0, 5), ...all.slice(14)]));
      expect(readInPieces(damaged, size)).toEqual(result);
    });
    fc.assert(property, { seed: 62, numRuns: runs(500) });
  });

  it('gives only finite numbers from records of random bytes', () => {
    const bodies = fc.array(fc.uint8Array({ minLength: 1, maxLength: 60, size: 'max' }), {
      minLength: 20,
      maxLength: 20,
    });
    const flags = [hex('9f0d010104'), hex('ff'), hex('')];
    const property = fc.property(bodies, (noise) => {
      const payloads = noise.map((body, n) => block(flags[n % 3], Buffer.from(body)));
      const { records, faults } = readInPieces(contain(container, payloads), 512);
      expect(JSON.stringify(records)).not.toContain('null');
      expect(records.length + faults.length).toBeGreaterThan(0);
    });
    fc.assert(property, { seed: 62, numRuns: runs(100) });
  });
});

describe('raw blocks', () => {
  it("are not lost inside another category's wrong length", async () => {
    const blocks = numbered(4);
    const result = await read(Buffer.concat([ints(1, 65), ints(2, 5 + 2 * blocks[0].length), hex('0000'), ...blocks]));
    expect([numbers(result), result.faults]).toEqual([
      [0, 1, 2, 3],
      ['offset 0: the data block is corrupt; 5 bytes skipped'],
    ]);
  });

  it('of another category alone are named', async () => {
    await expect(read(blockOf(48, hex('f0 0102 000100')))).rejects.toThrow(/no usable ASTERIX CAT062 .* category 48/);
  });
});

describe('a capture', () => {
  const [first, second] = numbered(2);

  it.each([
    ['big-endian', pcap([ethernet(first)], { little: false })],
    ['with a VLAN tag', pcap([Buffer.concat([Buffer.alloc(12), hex('8100 0001 0800'), ipPacket(first)])])],
    ['with Ethernet padding', pcap([Buffer.concat([ethernet(first), Buffer.alloc(9)])])],
    ['of IPv6', pcap([ipPacket(first, { version: 6 })], { link: 101 })],
    ['of any Linux interface', pcap([Buffer.concat([Buffer.alloc(16), ipPacket(first)])], { link: 113 })],
    ['with other traffic', pcap([ethernet(Buffer.from('who has?'), { port: 53 }), Buffer.alloc(60), ethernet(first)])],
  ])('is read %s', async (_name, file) => {
    const result = await read(file);
    expect([numbers(result), result.faults]).toEqual([[0], []]);
  });

  it('is read whole if only its later packets have lost their Ethernet headers', async () => {
    const packets = numbered(9).map((payload) => ipPacket(payload));
    const frames = packets.flatMap((one, n) => [ints(4, 1, 2, one.length, one.length + (n % 3) * 7).swap32(), one]);
    const result = await read(Buffer.concat([pcap([], { link: 101 }), ...frames]));
    expect([numbers(result), result.faults]).toEqual([[0, 1, 2, 3, 4, 5, 6, 7, 8], []]);
  });

  it('reports a datagram that was cut between two blocks', async () => {
    const result = await read(pcap([ethernet(Buffer.concat([first, second])).subarray(0, -second.length)]));
    expect([numbers(result), result.faults]).toEqual([[0], [expect.stringContaining('lacks its last')]]);
  });
});

it('a capture whose Ethernet headers were cut off, and whose lengths still count them, is read whole', async () => {
  const packets = numbered(300).map((payload) => ipPacket(payload));
  const frames = packets.flatMap((packet) => [ints(4, 1, 2, packet.length, packet.length + 14).swap32(), packet]);
  const { records, faults } = await read(Buffer.concat([pcapHeader(101), ...frames]));
  expect([records.length, faults]).toEqual([300, []]);
});

it.each(Object.keys(CONTAINERS))('a gzipped %s file gives what the plain one does', async (name) => {
  const bytes = contain(CONTAINERS[name], numbered(4000));
  expect(await read(gzipSync(bytes), {}, 1000)).toEqual(await read(bytes));
  await expect(read(gzipSync(bytes).subarray(0, -20))).rejects.toThrow(/gzip.*unexpected end/);
});
