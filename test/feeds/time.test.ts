import { describe, expect, it } from 'vitest';
import { LivePicture } from '../../src/feeds/live-picture.js';
import { Random } from '../../src/math/random.js';
import { LiveClock } from '../../src/recordings/ais/clock.js';
import { AisParser } from '../../src/recordings/ais/parser.js';
import { Picture } from '../../src/recordings/picture.js';
import { ais, aisFragments, aisPayload, baseStation, nmea, sbs, sentence, tagged } from './encode.js';
import { readLog } from './read.js';

/** Noon on 1 June 2024. */
const T = 1_717_243_200;
const report = (second, mmsi = 1, more = {}) => ais({ mmsi, lat: 52, lon: 4, knots: 0, second, ...more });
const after = (...seconds) => seconds.map((second) => T + second);

describe('the time of an AIS log', () => {
  it.each([
    ['late-report.nmea', after(0, 6, 12, 18, 24, 30)],
    ['one-stamp.nmea', after(0, 10, 20, 30, 40, 50)],
    ['catcher-stamp.nmea', after(0, 180, 360)],
  ])('is right in %s', async (name, times) => expect((await readLog(name)).times).toEqual(times));

  it("is its satellite receiver's, even for a vessel whose own is wrong", async () => {
    const { times, warnings } = await readLog('rmc-clock.nmea');
    expect([times.length, Math.min(...times), Math.max(...times), warnings]).toEqual([17, T, T + 20, []]);
  });

  it.each([
    `${T}.5;N;@`,
    `\\c:${T}000000*00\\@`,
    `\\s:1234567890,T:2024-06-01 12.00.00*00\\@`,
    '20240601T120000Z @',
    '2024/06/01,12:00:00,@',
    '2024-06-01 14:00:00 +02:00\t@',
    '"2024-06-01T12:00:00.000Z","NMEA0183","","@"',
    `@,r003669945,${T},d-80`,
    `${sentence('PGHP,1,2024,6,1,12,0,0,0,338,2,,1,09')}\n@`,
    `${sentence('GPZDA,120000,01,06,24,-02,00')}\n@`,
    `@\n${sentence('GNRMC,120003.00,A,5200.0,N,00400.0,E,0.0,,010624,,,A')}`,
    `${T} ${sentence('IIMTW,15.0,C')}\n@`,
    `@\n${baseStation(9, T + 10)}`,
  ])('is taken from %s', async (form) => {
    const { times, warnings, faults } = await readLog(form.replace('@', () => report(0)).split('\n'));
    expect([times, warnings, faults]).toEqual([[T], [], []]);
  });

  it.each([
    '12:00:00 @',
    '01/06/2024 12:00:00 PM @',
    `${sentence('GPGGA,120000,5200.0,N,00400.0,E,1,8,1,5,M,,M,,')}\n@`,
  ])('is the time of day in %s', async (form) =>
    expect((await readLog(form.replace('@', () => report(0)).split('\n'))).times).toEqual([43_200]),
  );

  it('is not set by a receiver with no fix, a damaged sentence, or a second base station', async () => {
    const rmc = (status) => sentence(`GPRMC,000010,${status},,,,,,,010199,,`);
    const lines = [baseStation(8, T), rmc('V'), rmc('A').replace('99', '98'), baseStation(9, T + 7201), report(2)];
    expect((await readLog(lines)).times).toEqual(after(2));
  });

  it('is carried over a long silence by a base station', async () => {
    const lines = [baseStation(9, T), report(1), baseStation(9, T + 600), report(2)];
    expect((await readLog(lines)).times).toEqual(after(1, 602));
  });

  it.each([1, 2, 3])('does not run away when one vessel in 20 has a wrong clock (seed %d)', async (seed) => {
    const random = new Random(seed);
    const errors = Array.from({ length: 100 }, (_, n) => (n % 20 === 19 ? Math.floor(random.uniform(6, 55)) : 0));
    const truth = Array.from({ length: 1500 }, (_, n) => Math.floor(n / 10));
    const lines = truth.map((time, n) => report((time + errors[(n * 37) % 100]) % 60, (n * 37) % 100));
    const { times } = await readLog(lines);
    expect(times).toHaveLength(1500);
    expect(Math.max(...times)).toBe(149);
    expect((await readLog(lines, {}, 997)).times).toEqual(times);
  });

  it('follows many vessels across a gap', async () => {
    const seconds = [...Array(10).fill(5), ...Array(10).fill(40)];
    expect((await readLog(seconds.map((second, n) => report(second, n)))).times).toEqual(seconds);
  });
});

describe("a report's own second", () => {
  const timesOf = async (...pairs) =>
    (await readLog(pairs.map(([stamp, second, lat = 52]) => tagged(report(second, 1, { lat }), T + stamp)))).times;

  it('dates it back from its stamp, but never ahead', async () => {
    expect(await timesOf([62, 58], [70, 13], [80, 60])).toEqual(after(58, 70, 80));
  });

  it('is not believed if it stands still while the vessel moves', async () => {
    expect(await timesOf([1, 0], [3, 0], [11, 0, 52.0001], [21, 0, 52.0002])).toEqual(after(0, 0, 11, 21));
  });

  it("goes with the stamp of a message's first fragment", async () => {
    const [first, second] = aisFragments({ lat: 52, lon: 4, second: 0 });
    expect((await readLog([tagged(first, T + 30), second])).records).toMatchObject([{ time: T, received: T + 30 }]);
  });

  it.each([
    ['with no stamp', [report(0)], T],
    ['stamped before it was sent on', [tagged(report(0), T + 1)], T],
    ['by a satellite receiver that is 20 s behind us', [sentence('GPZDA,120010,01,06,2024,,'), report(0)], T + 20],
  ])('dates a live report %s, and leaves the present alone', (_name, lines, time) => {
    const parser = new AisParser(new LiveClock(() => T + 30, expect.unreachable));
    for (const line of lines) parser.parse(line);
    const picture = new Picture({ maxAge: 20 }, expect.unreachable);
    const live = new LivePicture(picture, 20, expect.unreachable);
    live.receive(parser.take(false), 500);
    expect([live.step(501).time, picture.get('1').time]).toEqual([T + 31, time]);
  });
});

describe('an ordinary file', () => {
  it.each(['extra-field.nmea', 'header.sbs'])('%s gives its three records', async (name) => {
    const { records, faults } = await readLog(name);
    expect([records.length, faults]).toEqual([3, []]);
  });

  const body = `AIVDM,1,1,,A,${aisPayload({ lat: 52, lon: 4 })},0`;
  it.each([sentence(body), `!${body}`, nmea(`${body},,7`), `time,type,message\n${T},NMEA,"${nmea(body)}"`])(
    'may be %s',
    async (text) =>
      expect(await readLog(text.split('\n'))).toMatchObject({ records: [{ position: { lat: 52 } }], faults: [] }),
  );

  it('is still held to its checksum when it has a field too many', async () => {
    const { faults } = await readLog([nmea(body), nmea(`${body},0`).replace(',0,0', ',0,1')]);
    expect(faults).toEqual([expect.stringContaining('checksum')]);
  });

  const [timed, timeless] = [T, undefined].map((time) => sbs(3, time, { lat: 52, lon: 4 }).trim());
  it.each([
    `${T}.000000 ${timeless}`,
    `"${timed.replaceAll(',', '","')}"`,
    timed.replace('2024/06/01,12:00:00.000', ','),
  ])('may be %s', async (line) => expect(await readLog([line])).toMatchObject({ times: [T], faults: [] }));

  it('has its SBS messages with no time reported, if others have one', async () => {
    const { times, faults } = await readLog([timeless, timeless, timed, timeless]);
    expect([times, faults]).toEqual([
      [T],
      [expect.stringMatching(/3: the 2 messages/), expect.stringMatching(/4: .*no time/)],
    ]);
  });

  it.each([
    ['no-times.sbs', /have no times. Read the feed itself/],
    [[sbs(4, T, { knots: 100, track: 0 })], /none of its 1 SBS messages has a position/],
    [[nmea(body.replace('VDM', 'VDO')), sentence('IIMTW,15.0,C')], /all of the own ship/],
    [[sentence('IIMTW,15.0,C'), sentence('IIVLW,09200,N,0.0,N')], /2 NMEA sentences, but none of AIS/],
    [[baseStation(9, T)], /none of its 1 AIS messages/],
  ])('with no track gets one message (%#)', (input, words) => expect(readLog(input)).rejects.toThrow(words));
});
