import { access, constants, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { readJson } from '../wire/json.js';
import { messageOf, Problem } from '../wire/problem.js';

/** Runs `work`, and says where in the user's input any error arose. */
export function within<Result>(place: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const fields = error instanceof Problem && error.errors && error.errors.length > 1 ? error.errors : [];
    const lines = fields.map(({ pointer, detail }) => `\n  ${pointer} ${detail}`);
    throw new Error(`${place}: ${messageOf(error)}${lines.join('')}`, { cause: error });
  }
}

/** A file's bytes, or standard input's for `-`. */
export function readInput(path: string): Promise<Buffer> {
  if (path === '-') return buffer(process.stdin);
  return readFile(path).catch((error: unknown) => {
    throw new Error(`cannot read ${path}: ${messageOf(error)}`);
  });
}

export async function readJsonFile<Result>(path: string, interpret: (value: unknown) => Result): Promise<Result> {
  const bytes = await readInput(path);
  return within(path, () => interpret(readJson(bytes)));
}

/** Replaces a file whole or not at all. A device such as /dev/stdout is written as it is. */
export async function writeOutput(path: string, text: string): Promise<void> {
  if (path.startsWith('/dev/')) return writeFile(path, text);
  const partial = `${path}.${process.pid}.partial`;
  try {
    await writeFile(partial, text);
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true });
    throw new Error(`cannot write ${path}: ${messageOf(error).replaceAll(partial, path)}`, { cause: error });
  }
}

/** Fails now, rather than after the work, if a file could not be written there. */
export async function requireWritable(path: string | undefined): Promise<void> {
  if (path === undefined || path.startsWith('/dev/')) return;
  await access(dirname(path), constants.W_OK).catch((error: unknown) => {
    throw new Error(`cannot write ${path}: ${messageOf(error)}`);
  });
}
