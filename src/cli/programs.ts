import type { Contest } from '../simulation/compare.js';
import { CONTENDERS } from '../simulation/contenders.js';
import { startScheduler } from '../simulation/programs/scheduler.js';
import { startTracker } from '../simulation/programs/tracker.js';
import type { Scenario } from '../simulation/scenario.js';
import type { JsonObject } from '../wire/json.js';
import { quote } from '../wire/problem.js';

const REPLY_SECONDS = 30;

/** The user's own programs in a simulation. */
export interface ProgramOptions {
  tracker?: string;
  /** Each is NAME=COMMAND. */
  scheduler?: string[];
  replySeconds?: number;
}

export function hasPrograms({ tracker, scheduler }: ProgramOptions): boolean {
  return (tracker ?? scheduler) !== undefined;
}

/** The user's programs are ended on exit, which a signal that nobody hears would skip. */
export function exitingOnSignals<Result>(options: ProgramOptions, work: () => Promise<Result>): Promise<Result> {
  const signals = hasPrograms(options) ? ['SIGINT', 'SIGTERM', 'SIGHUP'] : [];
  const exit = (): never => process.exit(1);
  for (const signal of signals) process.once(signal, exit);
  return work().finally(() => signals.forEach((signal) => process.off(signal, exit)));
}

/** The command of each of the user's schedulers, by name. */
export function schedulerCommands({ scheduler = [] }: ProgramOptions): Map<string, string> {
  const commands = new Map<string, string>();
  for (const text of scheduler) {
    const [, name, command] = /^(\p{L}[\p{L}\p{N}_.-]{0,39})=(.*\S.*)$/su.exec(text) ?? [];
    if (!name) throw new Error(`--scheduler takes NAME=COMMAND, such as "mine=python3 mine.py", not ${quote(text)}`);
    if (CONTENDERS.includes(name) || commands.has(name))
      throw new Error(`--scheduler needs another name, because ${quote(name)} is taken`);
    commands.set(name, command);
  }
  return commands;
}

/** A scenario as written, without the settings of the tracker that the user's replaces. */
export function forUsersTracker(written: JsonObject): JsonObject {
  return { ...written, tracker: 'gnn', score: 'error', imm: undefined, manoeuvres: undefined, loss: undefined };
}

/** Puts the user's programs beside the contenders that `connect` serves. */
export function withPrograms(
  { config: mission }: Scenario,
  options: ProgramOptions,
  connect: Contest['connect'],
): Pick<Contest, 'connect' | 'startTracker'> {
  const { tracker, replySeconds = REPLY_SECONDS } = options;
  const commands = schedulerCommands(options);
  return {
    connect: (name, run, simulation) => {
      const command = commands.get(name);
      if (!command) return connect(name, run, simulation);
      return startScheduler(name, { command, mission, replySeconds }, simulation);
    },
    startTracker: tracker ? () => startTracker({ command: tracker, mission, replySeconds }) : undefined,
  };
}
