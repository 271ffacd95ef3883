import { once } from 'node:events';

/** Prints each value as a line of JSON, and waits for a slow reader. */
export async function printLines(values: object[]): Promise<void> {
  const text = values.map((value) => `${JSON.stringify(value)}\n`).join('');
  if (text && !process.stdout.write(text)) await once(process.stdout, 'drain');
}
