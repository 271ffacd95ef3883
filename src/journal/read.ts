import { checker } from '../wire/check.js';
import { isObject } from '../wire/json.js';
import { FORMAT, HeaderSchema, type Entry, type Header } from './format.js';
import { Damage, linesOf } from './lines.js';

const checkHeader = checker<Header>(HeaderSchema);

function parseLine(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

function readHeader(line: string | undefined): Header {
  const header = parseLine(line?.trim() ?? '');
  if (!isObject(header) || typeof header.journal !== 'number') {
    const cause = line === undefined ? 'it is empty' : 'it does not begin with {"journal": …}';
    throw new Error(`it is not the journal of a stream: ${cause}. The service writes those when RECORD_DIR is set`);
  }
  if (header.journal > FORMAT)
    throw new Error(`it has format ${header.journal}, and this version reads up to ${FORMAT}. Use a later one`);
  return checkHeader(header);
}

async function* entriesOf(lines: AsyncIterable<string>): AsyncGenerator<Entry> {
  let number = 1;
  for await (const line of lines) {
    number++;
    if (!line.trim()) continue;
    const entry = parseLine(line);
    if (!isObject(entry)) throw new Damage(`its line ${number} is not an entry`);
    yield entry;
  }
}

/** Opens a journal, to be read once and a block at a time. `onRead` is told how many of the file's bytes are done. */
export async function readJournal(
  path: string,
  onRead: (bytes: number) => void = () => {},
): Promise<{ header: Header; entries: AsyncGenerator<Entry> }> {
  const lines = linesOf(path, onRead);
  const first = await lines.next().catch((error: unknown) => {
    throw error instanceof Damage ? new Error(`it is damaged from its start: ${error.message}`) : error;
  });
  try {
    return { header: readHeader(first.done ? undefined : first.value), entries: entriesOf(lines) };
  } catch (error) {
    await lines.return(undefined);
    throw error;
  }
}
