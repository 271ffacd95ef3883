import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { vi } from 'vitest';
import { scratch } from '../support/service.js';

/** Runs a command's function here, which costs far less than a process. The result is like `run`'s. */
export async function inProcess(command) {
  const result = { code: 0, stdout: '', stderr: '' };
  const spies = [
    vi.spyOn(process.stdout, 'write').mockImplementation((text) => Boolean((result.stdout += text))),
    vi.spyOn(console, 'log').mockImplementation((text) => (result.stdout += `${text}\n`)),
    vi.spyOn(console, 'error').mockImplementation((text) => (result.stderr += `${text}\n`)),
  ];
  try {
    await command();
    return { ...result, code: process.exitCode ?? 0 };
  } finally {
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
  }
}

export const lines = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

/** Writes text, bytes or JSON to a new file, and returns its path. */
export function file(name, content) {
  const path = join(scratch(), name);
  writeFileSync(path, typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  return path;
}
