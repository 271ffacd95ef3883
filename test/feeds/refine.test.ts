import { Command } from 'commander';
import { describe, expect, it } from 'vitest';
import { READING_OPTIONS } from '../../src/cli/options.js';
import { schedule } from '../../src/cli/schedule.js';
import { withRecordedTruth } from '../../src/cli/truth.js';
import { Random } from '../../src/math/random.js';
import { readScenario } from '../../src/simulation/scenario.js';
import { file, inProcess, lines } from '../cli/in-process.js';
import { block, hex, ints, record } from '../recordings/encode.js';
import { ais, sbs, tagged } from './encode.js';
import { readLog } from './read.js';

const T = 1_717_243_200;
/** Degrees of latitude in a metre. */
const NORTH = 1 / 111_195;
const range = (count) => Array.from({ length: count }, (_, n) => n);
const altitudes = ({ records }) => records.map(({ position }) => position.altitude);
const metres = (...values) => values.map((value) => expect.toSatisfy((got) => Math.abs(got - value) < 1, `${value} m`));

function flags(line) {
  const command = new Command().exitOverride().configureOutput({ writeErr() {} });
  for (const option of READING_OPTIONS) command.addOption(option);
  return command.parse(line.split(' '), { from: 'user' }).opts();
}

describe('an altitude', () => {
  it.each(['990', '29.235'])('by pressure is corrected for a QNH of %s', async (qnh) => {
    const read = await readLog('pressure-altitude.sbs', flags(`--qnh ${qnh}`));
    expect([altitudes(read)[0], read.records[0].datum, read.warnings]).toEqual([...metres(300), undefined, []]);
  });

  it('with no QNH draws one warning, and can be corrected further down a pipe, but only once', async () => {
    const again = ({ records }) =>
      readLog(
        records.map((one) => JSON.stringify(one)),
        { qnh: 990 },
      );
    const first = await readLog('pressure-altitude.sbs');
    expect([altitudes(first)[0], first.warnings]).toEqual([495.3, [expect.stringContaining('Give --qnh')]]);
    expect(altitudes(await again(await again(first)))[0]).toEqual(...metres(300));
  });

  it("by satellite is lowered by the geoid, and corrects the same aircraft's barometer", async () => {
    expect(altitudes(await readLog('gnss-altitude.sbs'))).toEqual(metres(495, 300, 300, 300, 300, 300));
  });

  it.each([
    [{ 136: ints(2, 65) }, 300],
    [{ 135: ints(2, 65) }, 300],
    [{ 135: hex('8041') }, 495],
    [{ 130: ints(2, 180) }, 300],
  ])('in CAT062 has the datum of its item (%#)', async (items, altitude) => {
    expect(altitudes(await readLog(block(record({ place: [52, 4], items })), { qnh: 990 }))).toEqual(metres(altitude));
  });

  it('above the ellipsoid needs a place', async () => {
    const bytes = block(record({ point: [1, 2], items: { 130: ints(2, 180) } }));
    expect((await readLog(bytes)).warnings).toEqual([expect.stringContaining('--system-origin')]);
    expect((await readLog(bytes, { site: { origin: { lat: 52, lon: 4 } } })).records[0].altitude).toEqual(
      ...metres(300),
    );
  });

  it('in a table has the datum that the user gives, and no QNH is applied on a guess', async () => {
    const table = ['time,lat,lon,altitude_m', '0,52,4,343'];
    expect(altitudes(await readLog(table, flags('--altitude-datum ellipsoid')))).toEqual(metres(300));
    const guessed = await readLog(table, { qnh: 990 });
    expect([altitudes(guessed), guessed.warnings]).toEqual([[343], [expect.stringContaining('--altitude-datum')]]);
  });

  it.each([
    ['baro_altitude_ft', 1625],
    ['FL', 16.25],
    ['geoaltitude (m)', 343],
  ])('in the column %s has the datum that its name says', async (name, value) => {
    expect(altitudes(await readLog([`time,lat,lon,${name}`, `0,52,4,${value}`], { qnh: 990 }))).toEqual(metres(300));
  });

  it('is dropped at a surface position, though the flag for the ground is not set', async () => {
    const place = { lat: 52, lon: 4 };
    expect(altitudes(await readLog([sbs(3, T, { ...place, feet: 100 }), sbs(2, T + 9, place)]))).toEqual([
      30.48,
      undefined,
    ]);
  });
});

describe('a jump', () => {
  const flight = (stray) =>
    range(40).map((n) => sbs(3, T + n, { lat: 52 + 100 * n * NORTH, lon: 4, feet: '3000H', ...stray(n) }));
  const lost = ({ times }) => range(40).filter((n) => !times.includes(T + n));

  it.each([
    ['in position', (n) => n === 9 && { lon: 4.05 }, [9]],
    ['in altitude', (n) => n === 9 && { feet: '30000H' }, [9]],
    ['that comes back again and again', (n) => n % 5 === 4 && n < 20 && { lon: 4.05 }, [4, 9, 14, 19]],
    ['of a few fixes', (n) => n >= 9 && n < 13 && { lon: 4.1 }, [9, 10, 11, 12]],
  ])('%s is left out, counted and named', async (_name, stray, expected) => {
    const read = await readLog(flight(stray));
    expect([lost(read), read.warnings]).toEqual([expected, [expect.stringMatching(/"4CA2D6" jumps .* bad fix/)]]);
    expect(read.log).toEqual([`log: records left out: ${expected.length} as impossible jumps`]);
    for (const { velocity } of read.records.slice(1)) expect(Math.hypot(...velocity)).toBeCloseTo(100, 0);
  });

  it.each([
    ['from a wrong first fix', (n) => n === 0 && { lon: 5 }, 3],
    ['that lasts', (n) => n >= 9 && { lon: 5 }, 18],
  ])('%s starts the track anew', async (_name, stray, at) => {
    const { records } = await readLog(flight(stray));
    expect(records.filter(({ begun }) => begun).map(({ time }) => time)).toEqual([T + at]);
    expect(records.at(-1)).toMatchObject({ id: '4CA2D6', time: T + 39 });
  });

  it('is not seen in a noisy 6 g turn with gaps, nor in speeds of a wrong unit', async () => {
    const random = new Random(1001);
    let time = 0;
    const rows = range(400).map(() => {
      time += random.uniform(0, 1) < 0.9 ? 0.5 : random.uniform(0, 30);
      const [x, y] = [Math.sin, Math.cos].map((part) => 1500 * part(time / 5) + 30 * random.normal());
      return [time, y * NORTH, x * NORTH, 300 / 3.6, (90 + (time / 5) * 57.3) % 360].join();
    });
    expect((await readLog(['time,lat,lon,speed_mps,course', ...rows])).records).toHaveLength(400);
  });

  it('between two vessels on one id makes two tracks, and does not blame the units', async () => {
    const { records, warnings } = await readLog('shared-mmsi.nmea');
    const places = new Set(records.map(({ id, position }) => `${id} ${position.lon.toFixed(2)}`));
    expect([...places]).toEqual(['999000001 4.02', '999000001#2 3.98']);
    expect(warnings).toEqual([expect.stringContaining('jumps'), expect.stringContaining('share the id "999000001"')]);
  });

  it('to a coarse report is left out while a precise one is fresh', async () => {
    const ship = (time, type) => tagged(ais({ type, lat: 52.0008, lon: 4, knots: 0 }), T + time);
    const ships = await readLog([ship(0, 27), ship(10, 1), ship(20, 27), ship(400, 27)]);
    expect([ships.times, ships.log]).toEqual([[T, T + 10, T + 400], [expect.stringContaining('1 as coarse')]]);
    const plane = (time, kind) => sbs(3, T + time, { lat: 52, lon: 4 }).replace('MSG', kind);
    expect((await readLog([plane(0, 'MSG'), plane(1, 'MLAT'), plane(20, 'MLAT')])).times).toEqual([T, T + 20]);
  });
});

describe('a filter', () => {
  const origin = { lat: 52, lon: 4 };
  const at = (north, altitude) => ({ lat: 52 + north * NORTH, lon: 4, altitude });
  const traffic = [
    { id: 'high', position: at(30_000, 9000) },
    { id: 'low', position: at(5000, 600) },
    { id: '235001', position: at(1000), aisClass: 'A' },
    { id: '244002', position: at(9000), aisClass: 'B' },
  ].flatMap((one) => [0, 50].map((time) => ({ ...one, time, velocity: [0, 0] })));
  const log = traffic.sort((a, b) => a.time - b.time).map((one) => JSON.stringify(one));
  const ids = (tracks) => [...new Set(tracks.map(({ id }) => id))].join(' ');

  it.each([
    ['--min-altitude 3000ft', 'high', '6 by altitude'],
    ['--max-altitude 3000ft', 'low 235001 244002', '2 by altitude'],
    ['--max-range 4nm --min-range 2km --range-from 52,4', 'low', '6 by range'],
    ['--airborne', 'high low', '4 on the ground'],
    ['--on-ground', '235001 244002', '4 in the air'],
    ['--id HIGH,2*1 --id l.w', 'high 235001', '4 by id'],
    ['--exclude-id 2* --max-altitude 1000', 'low', '2 by altitude, 4 by id'],
    ['--ais-class b', '244002', '6 by AIS class'],
  ])('%s keeps %s', async (line, kept, counts) => {
    const read = await readLog(log, flags(line));
    expect([ids(read.records), read.log]).toEqual([kept, [`log: records left out: ${counts}`]]);
  });

  it.each([
    ['--max-range 5', /--range-from/],
    ['--min-altitude 9 --max-altitude 5', /no track would be kept/],
    ['--max-range 5miles', /20km/],
    ['--qnh 99', /hPa/],
    ['--ais-class C', /A, B, SAR/],
    ['--airborne --on-ground', /cannot be used with/],
  ])('%s is refused', (line, words) => expect(async () => readLog(log, flags(line))).rejects.toThrow(words));

  it('ends a track that leaves, once', async () => {
    const climb = range(4).map((n) => JSON.stringify({ id: 'a', time: n, position: at(0, 10 * n) }));
    const { records } = await readLog(climb, { maxAltitude: 15 });
    expect(records.slice(2)).toEqual([{ id: 'a', time: 2, ended: true }]);
  });

  const mission = {
    origin,
    platform: { path: 'fixed', position: [0, 8000], altitude: 10 },
    targets: { defaultErrors: { position: 50, velocity: 5 } },
  };

  it("takes ranges from the mission's sensor, in schedule and in a simulation", async () => {
    const [path, options] = [file('log', log.join('\n')), { maxRange: 4000, maxAge: 60, every: 50 }];
    const { stdout, stderr } = await inProcess(() => schedule(file('m.json', mission), path, options));
    expect(ids(lines(stdout)[0].queue).split(' ').sort()).toEqual(['244002', 'low']);
    expect(stderr).toContain('4 by range');
    let scenario = readScenario({ mission, recording: {}, ticks: 1000, warmupTicks: 10 });
    await inProcess(async () => (scenario = await withRecordedTruth(scenario, path, options)));
    expect(ids(scenario.trajectories).split(' ').sort()).toEqual(['244002', 'low']);
  });

  it('is not passed over in silence for a file of requests', async () => {
    const run = schedule(file('m.json', mission), file('r.json', { tracks: [] }), { airborne: true });
    await expect(run).rejects.toThrow('schedule requests');
  });
});
