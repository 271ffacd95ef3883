import { createReadStream } from 'node:fs';
import { feedAddress } from '../feeds/address.js';
import { Recording, type RecordingOptions } from '../recordings/read.js';
import type { Listener, OnFault, TrackRecord } from '../recordings/record.js';
import { Refiner } from '../recordings/refiner.js';
import { messageOf } from '../wire/problem.js';
import { hear, refuseDuration, type InputOptions } from './live.js';
import { printLines } from './output.js';

/** A file, or standard input for `-`. */
export function openRecording(path: string): Promise<Recording> {
  return Recording.open(path === '-' ? process.stdin : createReadStream(path)).catch((error: unknown) => {
    throw new Error(`cannot read ${path}: ${messageOf(error)}`);
  });
}

/** A recording's records, refined. An error that ends the reading names the file. */
async function* batchesOf(
  path: string,
  recording: Recording,
  options: RecordingOptions,
  listener: Listener,
): AsyncGenerator<TrackRecord[]> {
  const refiner = new Refiner(options, recording.format === 'asterix', listener.onWarning);
  try {
    for await (const batch of recording.batches(options, listener, (records) => refiner.mend(records))) {
      yield refiner.select(batch);
    }
  } catch (error) {
    throw new Error(`${path}: ${messageOf(error)}`, { cause: error });
  } finally {
    const summary = refiner.summary();
    if (summary) listener.log?.(`${path}: ${summary}`);
  }
}

export async function* recordsOf(...input: Parameters<typeof batchesOf>): AsyncGenerator<TrackRecord> {
  for await (const batch of batchesOf(...input)) yield* batch;
}

/** Reports what cannot be read, and lets the command end with status 1. */
export function faultsOf(path: string): OnFault {
  return (place, cause) => {
    console.error(`error: ${path}, ${place}: ${cause}`);
    process.exitCode = 1;
  };
}

export function listenerFor(path: string): Listener {
  return {
    onFault: faultsOf(path),
    onWarning: (text) => console.error(`warning: ${path}: ${text}`),
    log: console.error,
  };
}

/** Prints every record of a recording or a feed as a line of JSON. */
export async function tracks(path: string, options: InputOptions): Promise<void> {
  const address = feedAddress(path);
  if (address) return hear(address, options, (records) => void printLines(records));
  refuseDuration(options);
  for await (const batch of batchesOf(path, await openRecording(path), options, listenerFor(path)))
    await printLines(batch);
}
