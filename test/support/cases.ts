import { readdirSync, readFileSync } from 'node:fs';
import { runLoop } from './loop.js';
import { managerFor } from './manager.js';

const FOLDER = new URL('../cases/', import.meta.url);

/** The case in test/cases with this number. */
export function habitCase(number) {
  const name = readdirSync(FOLDER).find((file) => file.startsWith(`${number}-`));
  return JSON.parse(readFileSync(new URL(name, FOLDER), 'utf8'));
}

/** Runs a tracker with `habits` on a case's mission and tracks. */
export function loopOf(number, habits) {
  const { mission, tracks } = habitCase(number);
  const { manager, active } = managerFor(mission);
  return runLoop((message) => manager.handle(message), active.mission, tracks, habits);
}
