import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { recordsOf } from '../../src/cli/tracks.js';
import { Recording } from '../../src/recordings/read.js';

export const casePath = (name) => fileURLToPath(new URL(`../cases/feeds/${name}`, import.meta.url));

/** Lines, bytes or the name of a case, as the commands read them. `size` is that of the pieces that they come in. */
export async function readLog(input, options = {}, size = 2 ** 16) {
  const lines = Array.isArray(input) && input.map((line) => `${line.trim()}\r\n`).join('');
  const bytes = Buffer.from(lines || (typeof input === 'string' ? readFileSync(casePath(input)) : input));
  const source = (async function* () {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  })();
  const [records, faults, warnings, log] = [[], [], [], []];
  const listener = {
    onFault: (...parts) => faults.push(parts.join(': ')),
    onWarning: (text) => warnings.push(text),
    log: (line) => log.push(line),
  };
  for await (const record of recordsOf('log', await Recording.open(source), options, listener)) records.push(record);
  return { records, times: records.map(({ time }) => time), faults, warnings, log };
}
