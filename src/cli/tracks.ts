import { createReadStream } from 'node:fs';
import { Recording, type RecordingOptions } from '../recordings/read.js';
import type { Listener, OnFault } from '../recordings/record.js';
import { messageOf } from '../wire/problem.js';
import { printLines } from './output.js';

/** A file, or standard input for `-`. */
export function openRecording(path: string): Promise<Recording> {
  return Recording.open(path === '-' ? process.stdin : createReadStream(path)).catch((error: unknown) => {
    throw new Error(`cannot read ${path}: ${messageOf(error)}`);
  });
}

/** Names the file in an error that ends the reading. */
export async function* naming<Item>(path: string, items: AsyncIterable<Item>): AsyncGenerator<Item> {
  try {
    yield* items;
  } catch (error) {
    throw new Error(`${path}: ${messageOf(error)}`, { cause: error });
  }
}

/** Reports what cannot be read, and lets the command end with status 1. */
export function faultsOf(path: string): OnFault {
  return (place, cause) => {
    console.error(`error: ${path}, ${place}: ${cause}`);
    process.exitCode = 1;
  };
}

export function listenerFor(path: string): Listener {
  return { onFault: faultsOf(path), onWarning: (text) => console.error(`warning: ${path}: ${text}`) };
}

/** Prints every record of a recording as a line of JSON. */
export async function tracks(path: string, options: RecordingOptions): Promise<void> {
  const recording = await openRecording(path);
  for await (const batch of naming(path, recording.batches(options, listenerFor(path)))) await printLines(batch);
}
