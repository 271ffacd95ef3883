import { once } from 'node:events';
import { schedule as answerRequest } from '../manager/schedule.js';
import type { Mission } from '../model/mission.js';
import { errorReply } from '../wire/commands.js';
import { asList, decodeText, parseJson } from '../wire/json.js';
import { Problem } from '../wire/problem.js';
import { readInput, within } from './files.js';
import { loadMission } from './train.js';

function isJson(text: string): boolean {
  try {
    parseJson(text);
    return true;
  } catch {
    return false;
  }
}

/** The requests in a file with their line numbers: one a line, or a single one spread over many. */
function splitRequests(text: string): { line: number; text: string }[] {
  // Files joined with `cat` keep a byte-order mark at the start of each.
  const lines = text.split(/\r\n|\r|\n/).map((line, index) => ({ line: index + 1, text: line.trim() }));
  const filled = lines.filter((line) => line.text);
  return filled.length > 1 && !isJson(filled[0].text) && isJson(text) ? [{ line: 1, text }] : filled;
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
    return asList(parseJson(text)).map(answer);
  } catch (error) {
    return [refuse(error)];
  }
}

/** Prints a reply for each request. A bad request gets an error in its place, and the rest are still answered. */
export async function schedule(missionPath: string, tracksPath: string): Promise<void> {
  const mission = await loadMission(missionPath);
  const bytes = await readInput(tracksPath);
  const requests = splitRequests(within(tracksPath, () => decodeText(bytes)));
  if (requests.length === 0) throw new Error(`${tracksPath}: the file holds no request`);

  for (const { line, text } of requests) {
    const refuse = (error: unknown): object => {
      if (!(error instanceof Problem)) throw error;
      console.error(`error: ${tracksPath}, line ${line}: ${error.message}`);
      process.exitCode = 1;
      return { ...errorReply(error), line };
    };
    for (const reply of answers(mission, text, refuse)) {
      if (!process.stdout.write(`${JSON.stringify(reply)}\n`)) await once(process.stdout, 'drain');
    }
  }
}
