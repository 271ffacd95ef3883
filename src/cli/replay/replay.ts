import { stat } from 'node:fs/promises';
import type { Entry } from '../../journal/format.js';
import { Damage } from '../../journal/lines.js';
import { readJournal } from '../../journal/read.js';
import { Replay } from '../../journal/replay.js';
import { messageOf } from '../../wire/problem.js';
import { requireWritable, writeOutput } from '../files.js';
import { withProgress } from '../progress.js';
import { findingText, Inquiry } from './inquiry.js';
import { Player } from './player.js';
import { Report } from './report.js';
import { Run } from './run.js';
import { Verdict } from './verdict.js';
import { count } from './words.js';

export interface ReplayOptions {
  track?: string;
  at?: string;
  json?: boolean;
  report?: string;
  url?: string;
  speed?: number;
}

/** Those who follow a replay, besides its verdict. */
interface Audience {
  inquiry?: Inquiry;
  report?: Report;
  player?: Player;
}

function checkOptions({ track, at, url, speed }: ReplayOptions): void {
  if ((track === undefined) !== (at === undefined)) throw new Error('--track and --at must be given together');
  if (speed !== undefined && !url) throw new Error('--speed is for playing into a service, so it needs --url');
}

async function play(
  entries: AsyncIterable<Entry>,
  verdict: Verdict,
  { inquiry, report, player }: Audience,
  stop: AbortSignal,
): Promise<void> {
  const replay = new Replay();
  const run = new Run(replay);
  try {
    for await (const entry of entries) {
      if (stop.aborted) throw new Error('interrupted');
      const step = replay.take(entry);
      if (!step) {
        await player?.follow(entry);
        continue;
      }
      verdict.note(step, replay.time);
      const moment = (inquiry ?? report ?? player) && run.momentOf(step);
      if (!moment) continue;
      inquiry?.note(moment, replay.manager);
      report?.note(moment);
      await player?.send(step, moment.elapsed);
    }
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    verdict.damage = `The journal is damaged after message ${count(replay.messages)}: ${error.message}.`;
  }
  verdict.end = replay.end;
}

/** Replays a whole file under a progress bar. */
async function review(file: string, { url, speed = 1 }: ReplayOptions, audience: Audience): Promise<Verdict> {
  const unreadable = (error: unknown): never => {
    throw new Error(`cannot read ${file}: ${messageOf(error)}`, { cause: error });
  };
  const { size } = await stat(file).catch(unreadable);
  return withProgress('kB', async (progress) => {
    const onRead = (bytes: number): void => progress(Math.ceil(bytes / 1000), Math.ceil(Math.max(size, bytes) / 1000));
    const { header, entries } = await readJournal(file, onRead).catch(unreadable);
    const stop = new AbortController();
    const verdict = new Verdict(header);
    const player = url === undefined ? undefined : new Player(url, header, speed, stop.signal);
    // Its mission must not be left behind on the service.
    if (player) for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => stop.abort());
    await play(entries, verdict, { ...audience, player }, stop.signal).finally(() => player?.close());
    return verdict;
  });
}

function print(verdict: Verdict, inquiry: Inquiry | undefined, asJson = false): void {
  if (!inquiry) return console.log(asJson ? JSON.stringify(verdict) : verdict.sentences().join('\n'));
  const caveat = verdict.first ? ["What follows is this version's reasoning, and not that of the run."] : [];
  console.error([...verdict.sentences(), ...caveat].join('\n'));
  const finding = inquiry.result();
  console.log(asJson ? JSON.stringify(finding) : findingText(finding).join('\n'));
}

export async function replay(file: string, options: ReplayOptions): Promise<void> {
  checkOptions(options);
  await requireWritable(options.report);
  const inquiry = options.track === undefined ? undefined : new Inquiry(options.track, options.at!);
  const report = options.report === undefined ? undefined : new Report();
  const verdict = await review(file, options, { inquiry, report });
  if (verdict.first ?? verdict.damage) process.exitCode = 1;
  try {
    const said = [...verdict.sentences(), verdict.damage ?? []].flat();
    if (report) await writeOutput(options.report!, report.html(verdict.journal, said));
    print(verdict, inquiry, options.json);
  } finally {
    if (verdict.damage) console.error(`error: ${file}: ${verdict.damage}`);
  }
}
