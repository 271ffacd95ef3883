import { once } from 'node:events';

/** Prints each value as a line of JSON, and waits for a slow reader. */
export async function printLines(values: object[]): Promise<void> {
  const text = values.map((value) => `${JSON.stringify(value)}\n`).join('');
  if (text && !process.stdout.write(text)) await once(process.stdout, 'drain');
}

let endCommand = (): void => process.exit();

/** Ends the command when its output is closed. A reader that has had enough, such as `head`, is no error. */
export function endWithOutput(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') console.error(`error: cannot write the output: ${error.message}`);
    process.exitCode = error.code === 'EPIPE' ? 0 : 1;
    endCommand();
  });
}

/** For a command with work that no reader may hold up or cut short. `end` is called in place of exiting. */
export function outliveOutput(end: () => void): void {
  endCommand = end;
  process.stderr.on('error', () => {});
  // Node writes to a terminal synchronously, so Ctrl-S or a stalled ssh would halt the process. It has no public switch.
  for (const stream of [process.stdout, process.stderr].filter(({ isTTY }) => isTTY)) {
    (stream as { _handle?: { setBlocking?(blocks: boolean): void } })._handle?.setBlocking?.(false);
  }
}
