import { buffer } from 'node:stream/consumers';
import { feedAddress } from '../feeds/address.js';
import type { FeedAddress } from '../feeds/feed.js';
import { schedule as answerRequest } from '../manager/schedule.js';
import type { Mission } from '../model/mission.js';
import { hasFilter } from '../recordings/filter.js';
import { Picture, type PictureOptions } from '../recordings/picture.js';
import type { Recording } from '../recordings/read.js';
import { RECORD_LAYOUT } from '../recordings/record.js';
import { replay } from '../recordings/replay.js';
import { siteOf } from '../recordings/site.js';
import { errorReply } from '../wire/commands.js';
import { asList, decodeText, isList, isObject, parseJson } from '../wire/json.js';
import { Problem } from '../wire/problem.js';
import { within } from './files.js';
import { liveSource, refuseDuration, UNREADABLE, untilStopped, type InputOptions } from './live.js';
import { printLines } from './output.js';
import { pause } from './pace.js';
import { Tally } from './tally.js';
import { faultsOf, listenerFor, openRecording, recordsOf } from './tracks.js';
import { loadMission } from './train.js';

export interface ScheduleOptions extends InputOptions, PictureOptions {
  /** Seconds between the queues of a recording. */
  every: number;
}

/** The value of some text, or undefined if it is not JSON. */
function valueOf(text: string): unknown {
  try {
    return parseJson(text);
  } catch {
    return undefined;
  }
}

const isRequest = (value: unknown): boolean => isObject(value) && 'tracks' in value;

/** The requests in a file with their line numbers: one a line, or a single one spread over many. */
function splitRequests(text: string): { line: number; text: string }[] {
  // Files joined with `cat` keep a byte-order mark at the start of each.
  const lines = text.split(/\r\n|\r|\n/).map((line, index) => ({ line: index + 1, text: line.trim() }));
  const filled = lines.filter((line) => line.text);
  if (filled.length < 2 || valueOf(filled[0].text) !== undefined) return filled;
  // A document with a fault gets one error, at the fault's own line.
  const isDocument =
    valueOf(text) !== undefined ||
    (!filled[0].text.endsWith('}') && !filled.some((line) => asList(valueOf(line.text)).some(isRequest)));
  return isDocument ? [{ line: 1, text }] : filled;
}

/** A list is of requests, unless it is a bare list of tracks, as MATLAB's `jsonencode` writes one. */
function requestsIn(value: unknown): unknown[] {
  const isTrack = (item: unknown): boolean => isObject(item) && ('id' in item || 'TrackID' in item);
  return isList(value) && (value.some(isRequest) || !value.some(isTrack)) ? value : [value];
}

/** The reply to the request in `text`, or to each if it is a list of them. */
function answers(mission: Mission, text: string, refuse: (error: unknown) => object): object[] {
  const answer = (request: unknown): object => {
    try {
      return answerRequest(mission, request).reply;
    } catch (error) {
      return refuse(error);
    }
  };
  try {
    return requestsIn(parseJson(text)).map(answer);
  } catch (error) {
    return [refuse(error)];
  }
}

/** Prints a reply for each request. A bad request gets an error in its place, and the rest are still answered. */
async function answerRequests(mission: Mission, path: string, bytes: Buffer): Promise<void> {
  const requests = splitRequests(within(path, () => decodeText(bytes)));
  if (requests.length === 0) throw new Error(`${path}: the file holds no request`);

  for (const { line, text } of requests) {
    const refuse = (error: unknown): object => {
      if (!(error instanceof Problem)) throw error;
      faultsOf(path)(`line ${line}`, error.message);
      return { ...errorReply(error), line };
    };
    await printLines(answers(mission, text, refuse));
  }
}

function printQueue(mission: Mission, path: string, picture: Picture, time: number): Promise<void> {
  const request = { time, layout: RECORD_LAYOUT, tracks: picture.all() };
  const { reply } = within(`${path}, time ${time}`, () => answerRequest(mission, request));
  return printLines([{ time, ...reply }]);
}

/** Prints the queue of the living tracks every so many seconds. */
async function answerRecording(
  mission: Mission,
  path: string,
  recording: Recording,
  options: ScheduleOptions,
): Promise<void> {
  const troubles = new Map<string, number>();
  const picture = new Picture(options, (cause) => troubles.set(cause, (troubles.get(cause) ?? 0) + 1));
  const listener = listenerFor(path);
  const records = recordsOf(path, recording, options, listener);
  let queues = 0;
  for await (const { time } of replay(records, picture, { ...options, ...listener })) {
    await printQueue(mission, path, picture, time);
    queues++;
  }
  for (const [cause, count] of troubles) listener.onWarning(`${count} of its records: ${cause}`);
  if (queues === 0) throw new Error(`${path}: no track was alive at the time of any queue`);
}

/** The same for a live feed, until it is stopped. */
function answerFeed(mission: Mission, path: string, address: FeedAddress, options: ScheduleOptions): Promise<void> {
  return untilStopped(options.duration, async (signal) => {
    const tally = new Tally(console.error);
    const picture = new Picture(options, (cause) => tally.add('late or unused', `a record: ${cause}`));
    const source = await liveSource(address, picture, options, tally, signal);
    try {
      while (picture.size === 0 && !signal.aborted) await pause(0.1, signal);
      for await (const { time } of source.steps(options.every)) {
        if (picture.size > 0) await printQueue(mission, path, picture, time);
      }
    } finally {
      source.close();
      tally.log(`${source.describe()}, ${picture.records} records; ${tally.summary(UNREADABLE)}`);
    }
  });
}

export async function schedule(missionPath: string, path: string, given: ScheduleOptions): Promise<void> {
  const mission = await loadMission(missionPath);
  const options = { ...given, site: siteOf(mission) };
  const address = feedAddress(path);
  if (address) return answerFeed(mission, path, address, options);
  refuseDuration(options);
  const input = await openRecording(path);
  if (!['json', 'text'].includes(input.format)) return answerRecording(mission, path, input, options);
  if (hasFilter(options) || (options.qnh ?? options.altitudeDatum)) {
    throw new Error(`${path}: filters and datums are for recordings and feeds, and this holds schedule requests`);
  }
  await answerRequests(mission, path, await buffer(input.bytes()));
}
