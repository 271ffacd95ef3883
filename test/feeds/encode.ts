/* Messages written from their specifications, with no help from the code under test. */

const stamp = (time) => new Date(time * 1000).toISOString().slice(0, -1).replaceAll('-', '/').replace('T', ',');

/** An SBS line. */
export function sbs(type, time, { id = '4CA2D6', feet, knots, track, lat, lon, climb, ground } = {}) {
  const when = time === undefined ? ',' : stamp(time);
  const cells = ['MSG', type, 1, 1, id, 1, when, when, '', feet, knots, track, lat, lon, climb, '', '', '', '', ground];
  return `${cells.join(',')}\r\n`;
}

const toBits = (fields) =>
  fields
    .map(([value, bits]) =>
      BigInt.asUintN(bits, BigInt(Math.round(value)))
        .toString(2)
        .padStart(bits, '0'),
    )
    .join('');

export function nmea(body) {
  const sum = [...Buffer.from(body)].reduce((all, byte) => all ^ byte, 0);
  return `!${body}*${sum.toString(16).toUpperCase().padStart(2, '0')}`;
}

/** The six-bit text of an AIS position report of ITU-R M.1371. What is left out is "not available". */
export function aisPayload({ type = 1, mmsi = 235000001, lat = 91, lon = 181, knots, course, second = 60, altitude }) {
  const place = [
    [0, 1],
    [lon * 6e5, 28],
    [lat * 6e5, 27],
    [10 * (course ?? 360), 12],
  ];
  const speed = [10 * (knots ?? 102.3), 10];
  const classB = [[0, 8], speed, ...place, [511, 9], [second, 6]];
  const rest = {
    9: [[altitude ?? 4095, 12], [knots ?? 1023, 10], ...place, [second, 6], [0, 34]],
    18: [...classB, [0, 29]],
    19: [...classB, [0, 173]],
    27: [
      [0, 6],
      [lon * 600, 18],
      [lat * 600, 17],
      [knots ?? 63, 6],
      [course ?? 511, 9],
      [0, 2],
    ],
  }[type] ?? [[0, 4], [-128, 8], speed, ...place, [511, 9], [second, 6], [0, 25]];
  return armour([[type, 6], [0, 2], [mmsi, 30], ...rest]);
}

function armour(fields) {
  const sixes = toBits(fields).match(/.{6}/g);
  return String.fromCharCode(...sixes.map((six) => parseInt(six, 2)).map((value) => value + (value < 40 ? 48 : 56)));
}

export const ais = (report) => nmea(`AIVDM,1,1,,A,${aisPayload(report)},0`);

/** The same in two sentences. */
export function aisFragments(report, group = 1) {
  const payload = aisPayload(report);
  return [payload.slice(0, 12), payload.slice(12)].map((part, n) => nmea(`AIVDM,2,${n + 1},${group},B,${part},0`));
}

/** A base station's report of the time. */
export function baseStation(mmsi, time) {
  const [year, ...rest] = new Date(time * 1000).toISOString().split(/\D/).map(Number);
  const clock = [4, 5, 5, 6, 6].map((bits, k) => [rest[k], bits]);
  return nmea(`AIVDM,1,1,,A,${armour([[4, 6], [0, 2], [mmsi, 30], [year, 14], ...clock, [0, 90]])},0`);
}

/** A sentence that is not AIS. */
export const sentence = (body) => nmea(body).replace('!', '$');

/** With a tag block. */
export const tagged = (line, time) => `\\s:mast,c:${time}*00\\${line}`;
