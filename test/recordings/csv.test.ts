import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { read } from './encode.js';

const HEADER = 'Time,MMSI,Latitude_degrees,Longitude_degrees,COG_degrees,SOG_knots';
const ROWS = ['2024-01-31 13:02:11.5,Båt,50.75,-1.25,90,3.6', '2024-01-31 13:02:12,7,50.5,-1.5,180,36'];
const TEXT = `${[HEADER, ...ROWS].join('\n')}\n`;
const TIME = Date.UTC(2024, 0, 31, 13, 2, 11, 500) / 1000;
const near = (...values) => values.map((value) => expect.closeTo(value, 9));
const CLEAN = [
  { id: 'Båt', time: TIME, position: { lat: 50.75, lon: -1.25 }, velocity: near(1.852, 0) },
  { id: '7', time: TIME + 0.5, position: { lat: 50.5, lon: -1.5 }, velocity: near(0, -18.52) },
];
const dated = (date) => TEXT.replaceAll('2024-01-31', date);
const first = async (text, options = {}) => (await read(text, options)).records[0];

describe('a table', () => {
  it.each([
    ['as it is', TEXT],
    ['with a byte-order mark and CRLF', `\uFEFF${TEXT.replaceAll('\n', '\r\n')}`],
    ['gzipped', gzipSync(TEXT)],
    ['with CR alone', TEXT.replaceAll('\n', '\r')],
    ['in UTF-16 with tabs', iconv.encode(TEXT.replaceAll(',', '\t'), 'utf-16')],
    ['in UTF-16 with no mark', iconv.encode(TEXT, 'utf-16be')],
    ['in a code page', iconv.encode(TEXT, 'windows-1252'), { encoding: 'windows-1252' }],
    ['with semicolons and decimal commas', TEXT.replaceAll(',', ';').replaceAll('.', ',')],
    ['with quoted decimal commas', TEXT.replace(/[^,\n]+/g, (cell) => `"${cell.replace('.', ',')}"`)],
    ['under titles', `sep=,\nShips, by time, with "speed\n\n,,,\n${TEXT}`],
    [
      'with empty rows, a comment and the header again',
      [HEADER, ROWS[0], '', ',,,,,', '# gap', HEADER, ROWS[1]].join('\n'),
    ],
    ['with spaces and a last delimiter', TEXT.replaceAll(',', ' , ').replaceAll('\n', ',\n')],
    ['with a row of units', ['time,id,lat,lon,course,speed', 'UTC,,°,°,deg,[kn]', ...ROWS].join('\n')],
    ['with other names', TEXT.replace(HEADER, 'BaseDateTime,Track ID,LAT,lng,cog,Speed (kts)')],
    ['with the date apart', TEXT.replace('Time', 'Date,Time').replaceAll('31 ', '31,')],
    [
      'with other ways to write numbers',
      TEXT.replace('-1.25', '−125e-2').replace('-1.5', '(１.5)').replace(',7,', ',7.0,'),
    ],
    ...['31/01/2024', '1/31/2024', '31.1.2024', '2024/01/31', '31-Jan-2024', 'Wed 31 January 2024', '2024 JAN 31'].map(
      (date) => [`with dates like ${date}`, dated(date)],
    ),
    ['with a 12-hour clock and a zone', TEXT.replace(/2024-01-31 13(:[\d:.]+)/g, '"Jan 31, 2024 2$1 PM +01:00"')],
  ])('gives the clean tracks %s', async (_name, content, options = {}) => {
    expect(await read(content, options)).toEqual({ records: CLEAN, faults: [] });
  });

  it('takes the columns it is told, with their units', async () => {
    const text = 'time,icao24,lat,lon,velocity,heading\n1700000000000,4b1805,47,190,36,270';
    const columns = 'id=icao24,speed=velocity:km/h,course=HEADING,time=time:ms';
    expect(await first(text, { columns })).toEqual({
      id: '4b1805',
      time: 1.7e9,
      position: { lat: 47, lon: -170 },
      velocity: near(-10, 0),
    });
  });

  it('counts a time of day on across midnight, and gives positions that have no velocity', async () => {
    expect((await read('id,t,x_km,y_nm\na,23:59:59,1,1\na,00:00:01,2,0')).records).toEqual([
      { id: 'a', time: 86399, position: [1000, 1852] },
      { id: 'a', time: 86401, position: [2000, 0] },
    ]);
  });

  it('makes a covariance of errors', async () => {
    const diagonal = async (text) => (await first(text)).covariance.map((row, n) => Math.sqrt(row[n]));
    expect(await diagonal('id,t,x,y,vx,vy,sigma_x,y_error,vxStd,vy_sd\na,0,0,0,0,0,1,2,3,4')).toEqual([1, 3, 2, 4]);
    // Heading east, the speed's error lies along x, and the course's along y.
    const polar = 'id,t,lat,lon,speed,course,lat_err_m,lon_err_m,speed_err,course_err_rad\na,0,0,0,100,90,1,2,3,0.05';
    expect(await diagonal(polar)).toEqual(near(2, 3, 1, 5));
  });
});

describe('what is ambiguous', () => {
  it.each([
    [dated('01/02/2024'), /--date-order dmy or mdy/],
    [dated('01/01/2024'), /--date-order dmy or mdy/],
    ['id;t;x;y\na;0;1,234;5', /"1,234" a decimal mark/],
    ['id,t,x,y\na,1700000000000,1,2', /what unit is "t" in.*time=t:ms/],
    ['id,t,x,y,gs,course\na,0,1,2,3,4', /what unit is "gs" in/],
    ['mmsi,t,x,y,speed,course\na,0,1,2,3,4', /what unit is "speed" in/],
    ['id,t,x,y,speed,course\n,s,m,m,furlongs,deg\na,0,1,2,3,4', /what unit is "speed" in/],
    ['id,mmsi,t,x,y\n1,2,3,4,5', /which of "id", "mmsi" is the id/],
    ['time,icao24,lat,lon,velocity,heading\n0,a,1,2,3,4', /--columns "id=icao24,speed=velocity,course=heading"/],
    ['id,t,x,y,speed\na,0,1,2,3', /which column is the course/],
    ['1,2,3,4\n5,6,7,8', /no header/],
    [HEADER, /no usable record/],
    ['\n', /empty/],
  ])('is asked for in %j', (text, question) => expect(read(text)).rejects.toThrow(question));

  it('is read as answered', async () => {
    const month = async (dateOrder) =>
      new Date((await first(dated('01/02/2024'), { dateOrder })).time * 1000).getUTCMonth();
    expect([await month('dmy'), await month('mdy')]).toEqual([1, 0]);
    const x = async (decimal) => (await first('id;t;x;y\na;0;1,234;5', { decimal })).position[0];
    expect([await x('comma'), await x('point')]).toEqual([1.234, 1234]);
  });

  it.each([
    ['id=ship', /no column is named "ship". The columns are "Time", "MMSI"/],
    ['height=MMSI', /The fields are id, time/],
  ])('is not settled by --columns %s', (columns, error) => expect(read(TEXT, { columns })).rejects.toThrow(error));
});

describe('velocities that disagree with the positions', () => {
  const moving = (speed, course) =>
    [
      'id,t,x,y,speed,course',
      ...Array.from({ length: 40 }, (_, n) => `a,${10 * n},${100 * n},0,${speed},${course}`),
    ].join('\n');

  it.each([
    [19.44, 90, expect.stringContaining('speeds are 1.94 times')],
    [10, 1.57, expect.stringContaining('88.4° away')],
    [10, 90, undefined],
  ])('at a speed of %d and a course of %d', async (speed, course, warning) => {
    expect((await read(moving(speed, course))).warning).toEqual(warning);
  });
});

describe('a wrong speed', () => {
  const logged = (step, rows, speed, factor, stamp = (time) => time) =>
    [
      'id,t,x,y,vx,vy',
      ...Array.from({ length: rows }, (_, n) => `a,${stamp(n * step)},${n * step * speed},0,${speed * factor},0`),
    ].join('\n');

  it.each([
    ['100 Hz', 0.01, 6000, 10],
    ['1 Hz, at a walk', 1, 300, 1.4],
    ['three minutes', 180, 10, 6],
    ['an hour', 3600, 10, 6],
    ['1 Hz, newest first', -1, 100, 10],
    ['10 Hz, stamped in whole seconds', 0.125, 800, 20, Math.floor],
  ])('is noticed at %s, and a right one is not', async (_name, step, rows, speed, stamp = undefined) => {
    const warning = async (factor) => (await read(logged(step, rows, speed, factor, stamp))).warning;
    expect([await warning(3.6), await warning(1)]).toEqual([expect.stringContaining('are 3.60 times'), undefined]);
  });

  it('is not seen in a tight circle, nor in positions that are noisier than one step is long', async () => {
    const random = new Random(1);
    const rows = Array.from({ length: 6000 }, (_, n) => {
      const [cos, sin] = [Math.cos(n / 50), Math.sin(n / 50)];
      return `a,${n / 10},${100 * cos + random.uniform(-10, 10)},${100 * sin},${-20 * sin},${20 * cos}`;
    });
    expect((await read(['id,t,x,y,vx,vy', ...rows].join('\n'))).warning).toBeUndefined();
  });
});

describe('a bad row', () => {
  it.each([
    [ROWS[1].replace('50.5', 'n/a'), '"Latitude_degrees" is "n/a", which is not a number'],
    [ROWS[1].replace('50.5', ''), '"Latitude_degrees" is empty'],
    [ROWS[1].replace('50.5', '91'), 'out of range for lat'],
    [ROWS[1].replace('50.5', '50,5'), '6 cells, and this row 7'],
    [ROWS[1].replace(',36', ',102.3'), 'not available'],
    [ROWS[1].replace('01-31', '02-30'), 'is not a time'],
    [ROWS[1].replace(/^[^,]*/, '45322.5'), 'is not a time'],
    [ROWS[1].replace(',7,', ',"7,'), 'a quote is not closed'],
    [ROWS[1].replace(',7,', ',B\uFFFDt,'), '--encoding'],
  ])('%j is reported by its line, and the others are read', async (row, cause) => {
    const { records, faults } = await read(['Ships', HEADER, ROWS[0], '', row, ROWS[1]].join('\r\n'));
    expect([records, faults]).toEqual([CLEAN, [expect.stringMatching(`^line 5: .*${cause}`)]]);
  });

  it('is found after cells of several lines, wherever the pieces are cut', async () => {
    const notes = ['"two\r\nlines, ""quoted"""', 'a 5" gun', 'plain text '.repeat(8)];
    const rows = Array.from(
      { length: 1500 },
      (_, n) => `${n},${n},1,2,${n === 1400 ? '"open' : notes[n % 50 < 2 ? n % 50 : 2]}`,
    );
    const text = ['id,t,x,y,note', ...rows].join('\r\n');
    for (const size of [997, 2 ** 16]) {
      const { records, faults } = await read(text, {}, size);
      expect(records.map(({ time }) => time)).toEqual(rows.map((_, n) => n).filter((n) => n !== 1400));
      expect(faults).toEqual([`line ${2 + 1400 + 28}: a quote is not closed`]);
    }
  });
});
