import { toSeconds } from '../../wire/time.js';
import type { Stamp } from '../stamps.js';

/* NMEA 0183, as receivers and loggers write it. */

export const AIS_SENTENCE = /[!$][A-Z]{2}VD[MO],/;
/** A talker and a kind, or P and a maker's own name. */
export const ANY_SENTENCE = /[$!](?:[A-Z\d]{2}[A-Z]{3}|P[A-Z\d]{2,}),[^*]*(?:\*[\dA-Fa-f]{2})?/;
const OTHER_SENTENCE = /[$!][A-Z\d]{3,},[^*]*(?:\*[\dA-Fa-f]{2})?/;
/** Some chartplotters add fields after the fill bits, and some loggers drop the checksum. */
const AIS_PARTS =
  /^(.*?)[!$]([A-Z]{2}VD([MO]),(\d),(\d),(\d*,[^,]*),[^,]*,\d)(?:(,[^*]*)?\*([\dA-Fa-f]{2})|(?=$|[,;\s"]))(.*)$/;

export interface AisSentence {
  /** With the standard's fields and no others. */
  text: string;
  isOwnShip: boolean;
  part: number;
  parts: number;
  /** What the parts of one message share. */
  group: string;
  /** What a logger wrote before and after it. */
  around: string;
}

function checksumOf(body: string): number {
  let sum = 0;
  for (let k = 0; k < body.length; k++) sum ^= body.charCodeAt(k);
  return sum;
}

export function readAisSentence(line: string): AisSentence {
  // No sentence is near this long, and the search is slow on one that is.
  const [, before, body, whose, parts, part, group, extra = '', written, after] =
    AIS_PARTS.exec(line.slice(0, 1000)) ?? [];
  if (!body) throw new Error('the sentence is cut short, or lacks a field');
  const sum = checksumOf(body);
  if (written && parseInt(written, 16) !== (sum ^ checksumOf(extra))) throw new Error('the checksum is wrong');
  const text = `!${body}*${sum.toString(16).padStart(2, '0')}`;
  const around = before || after ? `${before} ${after}` : '';
  return { text, isOwnShip: whose === 'O', part: Number(part), parts: Number(parts), group, around };
}

/** A sentence that is not AIS. It has no fields if it is damaged. */
export function readOtherSentence(line: string): { fields: string[]; around: string } | undefined {
  const [sentence] = OTHER_SENTENCE.exec(line) ?? [];
  if (!sentence) return undefined;
  const [body, written] = sentence.slice(1).split('*');
  const isSound = !written || parseInt(written, 16) === checksumOf(body);
  return { fields: isSound ? body.split(',') : [], around: line.replace(sentence, ' ') };
}

/** From year, month, day, hour, minute and second. Undefined if there is no such time. */
export function utcOf(parts: (string | number)[]): Stamp | undefined {
  const [year, month, day, hour, minute, second] = parts.map((part) => String(part).padStart(2, '0'));
  const time = toSeconds(`${year}-${month}-${day}T${hour}:${minute}:${second}`);
  return Number.isNaN(time) ? undefined : { time, isDated: true };
}

const pairs = (digits = ''): string[] => /^(\d\d)(\d\d)(\d\d(?:\.\d+)?)$/.exec(digits)?.slice(1) ?? [];
const fullYear = (year = ''): string => (year.length === 2 ? `${year < '80' ? 20 : 19}${year}` : year);

function timeOfDay(digits: string): Stamp | undefined {
  const stamp = utcOf([1970, 1, 1, ...pairs(digits)]);
  return stamp && { time: stamp.time, isDated: false };
}

/** The time in a sentence of a satellite receiver that has a fix. */
export function satelliteTime(fields: string[]): Stamp | undefined {
  const kind = fields[0]?.slice(2);
  if (kind === 'ZDA') return utcOf([fullYear(fields[4]), fields[3], fields[2], ...pairs(fields[1])]);
  if (kind === 'GGA' && Number(fields[6]) > 0) return timeOfDay(fields[1]);
  if (kind === 'GLL' && fields[6] === 'A') return timeOfDay(fields[5]);
  if (kind !== 'RMC' || fields[2] !== 'A') return undefined;
  const [day, month, year] = pairs(fields[9]);
  return utcOf([fullYear(year), month, day, ...pairs(fields[1])]);
}

/** GateHouse's loggers put a sentence's stamp in another, just before it. */
export function stampForNext([name, kind, ...parts]: string[]): Stamp | undefined {
  const stamp = name === 'PGHP' && kind === '1' ? utcOf(parts) : undefined;
  return stamp && { time: stamp.time + (Number(parts[6]) || 0) / 1000, isDated: true };
}
