import { createReadStream } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import { createGunzip } from 'node:zlib';
import { messageOf } from '../wire/problem.js';
import { BLOCK_START } from './format.js';

/** Past the longest frame with every byte escaped. No more than this is held in memory. */
const MOST_HELD = 2 ** 28;

/** zlib keeps back the piece in which it meets damage, so pieces are small. */
const PIECE_BYTES = 2 ** 12;

export class Damage extends Error {
  /** With `isCut` the file only ends too soon, and what it does hold is sound. */
  constructor(
    message: string,
    readonly isCut = false,
  ) {
    super(message);
  }
}

const CUT = new Damage('it is cut short', true);

/** Not a pipeline, which would discard what it had already inflated when it met damage. */
async function* inflate(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const pieces: Buffer[] = [];
  const gunzip = createGunzip({ chunkSize: PIECE_BYTES }).on('data', (piece: Buffer) => pieces.push(piece));
  let damage: Damage | undefined;
  let resume = (): void => {};
  gunzip.on('error', (error: NodeJS.ErrnoException) => {
    damage = error.code === 'Z_BUF_ERROR' ? CUT : new Damage(`its compressed data is corrupt (${messageOf(error)})`);
    resume();
  });
  const until = (start: (done: () => void) => unknown): Promise<void> =>
    new Promise((resolve) => start((resume = resolve)));
  let given = 0;
  try {
    for await (const chunk of chunks) {
      await until((done) => gunzip.write(chunk, () => setImmediate(done)));
      yield Buffer.concat(pieces.splice(0));
      if (damage) throw damage;
      // zlib takes a zero between blocks for the end. A power cut can leave those.
      if (gunzip.bytesWritten < (given += chunk.length)) throw new Damage('it has zeros in place of a block', true);
    }
    await until((done) => gunzip.end().on('end', done));
    yield Buffer.concat(pieces);
    if (damage) throw damage;
  } finally {
    gunzip.destroy();
  }
}

/** A file's bytes, inflated unless someone has done that already. */
async function* bytesOf(path: string, onRead: (bytes: number) => void): AsyncGenerator<Buffer> {
  const file = createReadStream(path);
  const rest = file[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
  try {
    const first = await rest.next();
    async function* chunks(): AsyncGenerator<Buffer> {
      for (let next = first; !next.done; next = await rest.next()) {
        yield next.value;
        onRead(file.bytesRead);
      }
    }
    yield* first.value?.toString('hex', 0, 2) === '1f8b' ? inflate(chunks()) : chunks();
  } finally {
    file.destroy();
  }
}

/**
 * A journal's lines. Those of a block are held back until the next begins, by when its checksum has been checked, so
 * that damage cannot pass for a reply that differs. Throws `Damage` after the last line that can be trusted.
 */
export async function* linesOf(path: string, onRead: (bytes: number) => void): AsyncGenerator<string> {
  const decoder = new StringDecoder('utf8');
  let block: string[] = [];
  let [rest, held] = ['', 0];
  try {
    for await (const bytes of bytesOf(path, onRead)) {
      const lines = decoder.write(bytes).split('\n');
      lines[0] = rest + lines[0];
      rest = lines.pop()!;
      held += bytes.length;
      for (const line of lines) {
        if (line.startsWith(BLOCK_START)) {
          yield* block;
          [block, held] = [[], 0];
        }
        block.push(line);
      }
      if (held > MOST_HELD) throw new Damage('it has a block of impossible length');
    }
    if (rest) block.push(rest);
  } catch (error) {
    if (error instanceof Damage && error.isCut) yield* block;
    throw error;
  }
  yield* block;
}
