import type { Steps } from '../math/steps.js';
import type { Command } from '../wire/commands.js';
import { runTexts } from '../wire/json-pieces.js';
import type { ErrorReply } from '../wire/replies.js';

const NOTES = ['rejected', 'warnings'] as const;

/**
 * A decoded frame on its way from another thread. The notes on its tracks travel as runs of JSON, because as tens of
 * thousands of objects they would arrive in one step as long as a tick.
 */
export interface Parcel {
  command: Command | ErrorReply;
  notes: [list: (typeof NOTES)[number], run: string][];
}

/** Moves the notes out of `command`. */
export function wrap(command: Command | ErrorReply): Parcel {
  const notes: Parcel['notes'] = [];
  if (command.type !== 'error' && command.tracks) {
    for (const list of NOTES) for (const run of runTexts(command.tracks[list].splice(0))) notes.push([list, run]);
  }
  return { command, notes };
}

export function* unwrap({ command, notes }: Parcel): Steps<Command | ErrorReply> {
  for (const [list, run] of notes) {
    const into: unknown[] = (command as Command).tracks![list];
    into.push(...(JSON.parse(`[${run}]`) as unknown[]));
    yield;
  }
  return command;
}
