import { describe, expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { Recording } from '../../src/recordings/read.js';
import { Velocities } from '../../src/recordings/velocity.js';
import { ais, aisFragments, aisPayload, nmea, sbs } from './encode.js';

const T = 1_700_000_000;
const near = (...values) => values.map((value) => expect.closeTo(value, 2));

async function read(lines, options = {}) {
  const [records, faults, warnings] = [[], [], []];
  const source = (async function* () {
    yield Buffer.from(lines.map((line) => `${line.trim()}\r\n`).join(''));
  })();
  const recording = await Recording.open(source);
  const listener = { onFault: (...parts) => faults.push(parts.join(': ')), onWarning: (text) => warnings.push(text) };
  for await (const record of recording.records(options, listener)) records.push(record);
  return { format: recording.format, records, faults, warnings };
}

describe('SBS', () => {
  const place = { lat: 52.1, lon: -1.5 };

  it("merges an aircraft's messages, and keeps two aircraft apart", async () => {
    const { records, faults } = await read([
      'STA,,5,179,400AE7,10103,2008/11/28,14:58:51.153,2008/11/28,14:58:51.153,RM',
      sbs(4, T, { knots: 360, track: 270, climb: -600 }),
      sbs(5, T, { feet: '10000H' }),
      sbs(3, T + 0.5, place),
      sbs(3, T + 0.5, { ...place, id: 'abcdef' }),
    ]);
    expect([faults, records]).toEqual([
      [],
      [
        {
          id: '4CA2D6',
          time: T + 0.5,
          position: { ...place, altitude: 3048 },
          velocity: [-185.2, 0],
          climb: -3.048,
          datum: 'ellipsoid',
        },
        { id: 'ABCDEF', time: T + 0.5, position: place },
      ],
    ]);
  });

  it('completes a position, once, with a velocity that comes after it', async () => {
    const velocity = sbs(4, T + 1, { knots: 360, track: 0 });
    const { records } = await read([sbs(3, T, place), velocity, velocity]);
    expect(records.map(({ time, velocity }) => [time, velocity])).toEqual([
      [T, undefined],
      [T, [0, 185.2]],
    ]);
  });

  it('leaves out a stale velocity, the altitude of an aircraft that has landed, and a position of zeros', async () => {
    const { records } = await read([
      sbs(4, T, { knots: 140, track: 90, feet: 300, climb: -700 }),
      sbs(3, T + 1, { lat: 0, lon: 0 }),
      sbs(2, T + 30, { ...place, ground: -1 }),
    ]);
    expect(records).toEqual([{ id: '4CA2D6', time: T + 30, position: place }]);
  });

  it('reads local times, and names each bad line', async () => {
    const good = sbs(3, T, place);
    const bad = [good.slice(20), good, good.slice(0, -12), good.replace('52.1', '92.1'), good.replace('/11/', '/13/')];
    const { format, records, faults } = await read(bad, { utcOffset: 3600 });
    expect([format, records.map(({ time }) => time)]).toEqual(['sbs', [T - 3600]]);
    expect(faults).toEqual(
      [/1: .*no SBS/, /3: .*only 16/, /4: the lat "92.1"/, /5: .*no time/].map((one) => expect.stringMatching(one)),
    );
  });

  it('reads such lines under a header, but leaves other tables to the CSV reader', async () => {
    const header = 'kind,type,a,b,id,c,date,time,d,e,f,g,h,i,lat,lon,j,k,l,m,n,o';
    expect(await read([header, sbs(3, T, place)])).toMatchObject({ format: 'sbs', records: [{ time: T }], faults: [] });
    expect((await read([`row,${header}`, `1,${sbs(3, T, place)}`])).format).toBe('csv');
    expect((await read(['kind,id,t,x,y', 'AIR,1,0,0,0'])).format).toBe('csv');
  });
});

describe('AIS', () => {
  const ship = { lat: -33.85, lon: -70.5, knots: 36, course: 90 };
  const tagged = (line, time = T) => `\\s:mast,c:${time}*00\\${line}`;

  it.each([1, 2, 3, 9, 18, 19, 27])('reads a report of type %d', async (type) => {
    const kind = { aisClass: { 9: 'SAR', 18: 'B', 19: 'B' }[type] ?? 'A', ...(type === 27 && { coarse: true }) };
    expect((await read([tagged(ais({ ...ship, type }))])).records).toEqual([
      { id: '235000001', time: T, position: { lat: -33.85, lon: -70.5 }, velocity: [18.52, 0], ...kind },
    ]);
  });

  it.each([1, 9, 18, 27])('leaves out what type %d marks as not available', async (type) => {
    const reports = [
      { lat: undefined },
      { lon: undefined },
      { knots: undefined },
      { course: undefined },
      { knots: 0, course: undefined },
    ];
    const { records, faults } = await read(reports.map((report) => tagged(ais({ ...ship, type, ...report }))));
    expect([faults, records.map(({ velocity }) => velocity)]).toEqual([[], [undefined, undefined, [0, 0]]]);
  });

  it('joins fragments, also when they are interleaved, and never those of two messages', async () => {
    const [a, b, c] = [1, 2, 3].map((mmsi) => aisFragments({ ...ship, type: 19, mmsi }, mmsi % 2));
    const { records, faults } = await read([tagged(a[0]), b[0], a[1], b[1], c[1]]);
    expect([faults, records.map(({ id, velocity }) => [id, velocity[0]])]).toEqual([
      [],
      [
        ['1', 18.52],
        ['2', 18.52],
      ],
    ]);
  });

  it('passes over the own ship and other sentences, and names damaged ones', async () => {
    const payload = aisPayload(ship);
    const { records, faults } = await read([
      '$GPGLL,4916.45,N,12311.12,W,225444,A*31',
      nmea(`AIVDO,1,1,,A,${payload},0`),
      ais(ship).replace(',A,', ',B,'),
      nmea(`AIVDM,1,1,,A,${payload.slice(0, 15)},0`),
      ais(ship).slice(0, 30),
      nmea(`AIVDM,1,1,,A,${payload.slice(1)}~,0`),
      tagged(nmea(`BSVDM,1,1,,A,${payload},0`)),
    ]);
    expect(records).toHaveLength(1);
    expect(faults).toEqual(
      [/3: the checksum/, /4: .*type 1 is cut/, /5: .*cut short/, /6: .*character/].map((one) =>
        expect.stringMatching(one),
      ),
    );
  });

  it.each([
    `${T} @`,
    `${T}000,@`,
    `2023-11-14 22:13:20 @`,
    `[2023-11-14T23:13:20+01:00] @`,
    `@,d-080,r003,${T}`,
    `\\c:${T}000*00\\@`,
  ])('takes the time from %s', async (form) => {
    const { records, warnings } = await read([form.replace('@', () => ais(ship))]);
    expect([warnings, records[0].time]).toEqual([[], T]);
  });

  it("counts the time of a bare log from the reports' seconds, and says so", async () => {
    const { records, warnings } = await read([50, 59, 57, 60, 29, 59].map((second) => ais({ ...ship, second })));
    expect(records.map(({ time }) => time)).toEqual([50, 59, 57, 59, 89, 119]);
    expect(warnings).toEqual([expect.stringContaining('no times')]);
  });
});

describe('a velocity from positions', () => {
  const fill = (records) => {
    const velocities = new Velocities();
    return records.map((record) => velocities.fill({ id: 'a', ...record }));
  };

  it('is near the truth for noisy positions twice a second', () => {
    const random = new Random(1001);
    const noise = () => 10 * random.normal();
    const records = fill(
      Array.from({ length: 400 }, (_, n) => ({ time: n / 2, position: [100 * n + noise(), noise()] })),
    );
    const errors = records.slice(8).map(({ velocity: [east, north] }) => (east - 200) ** 2 + north ** 2);
    // Two ends of 10 m on two axes, 4 s apart, give 5 m/s. Neighbours would give 40.
    expect(Math.sqrt(errors.reduce((sum, error) => sum + error) / errors.length)).toBeLessThan(6);
  });

  it('crosses the antimeridian, and has the climb', () => {
    const [, second] = fill([
      { time: 0, position: { lat: 60, lon: 179.999, altitude: 100 } },
      { time: 10, position: { lat: 60, lon: -179.999, altitude: 150 } },
    ]);
    expect(second).toMatchObject({ velocity: near(11.12, 0), climb: 5 });
  });

  it('replaces none that was given, and spans no copy, new track, long gap or step back', () => {
    const records = fill([
      { time: 0, position: [0, 0] },
      { time: 0.01, position: [5, 0] },
      { time: 1, position: [9, 0], velocity: [1, 1] },
      { time: 2, position: [900, 0], begun: true },
      { time: 3000, position: [0, 0] },
      { time: 100, position: [0, 0] },
      { time: 102, position: [0, 6] },
    ]);
    expect(records.map(({ velocity }) => velocity)).toEqual([
      undefined,
      undefined,
      [1, 1],
      undefined,
      undefined,
      undefined,
      [0, 3],
    ]);
  });
});
