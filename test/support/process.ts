import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { inject } from 'vitest';
import { atEnd, handleFor } from './service.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
/** The command as src has it now, whatever dist holds. */
export const FROM_SOURCE = [process.execPath, `${inject('compiled')}/cli.js`];
export const BUILT = [process.execPath, `${ROOT}dist/cli.js`];

/** The service's own settings must not leak in from whoever runs the tests. */
const baseEnv = () => ({ ...process.env, HOST: '', DATABASE_URL: '', API_KEYS: '', LOG_LEVEL: '', PORT: '0' });

/** Runs a command to its end. */
export function run([command, ...args], { env = {}, cwd = ROOT, input = '' } = {}) {
  return new Promise((resolve) => {
    const options = { cwd, env: { ...baseEnv(), ...env }, maxBuffer: 2 ** 28 };
    const child = execFile(command, args, options, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
    child.stdin.on('error', () => {}).end(input);
  });
}

/** Like `run`, but a failure throws with the output. Returns standard output. */
export async function succeed(command, options = {}) {
  const { code, stdout, stderr } = await run(command, options);
  if (code !== 0) throw new Error(`${command.join(' ')} ended with ${code}\n${stdout}\n${stderr}`);
  return stdout;
}

/** The service as a real process. */
export async function spawnService(env, { command = FROM_SOURCE, cwd = ROOT } = {}) {
  const child = spawn(command[0], [...command.slice(1), 'serve'], {
    cwd,
    env: { ...baseEnv(), SPARE_THREADS: '0', ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit').then(([code]) => code);
  const kill = (signal = 'SIGKILL') => child.kill(signal) && exited;
  atEnd(() => kill());
  const logs = [];
  const url = await new Promise((resolve, reject) => {
    exited.then((code) => reject(new Error(`the service ended with ${code}`)));
    createInterface(child.stdout).on('line', (line) => {
      const address = /listening at (\S+)/.exec(logs[logs.push(JSON.parse(line)) - 1].msg);
      if (address) resolve(address[1]);
    });
  });
  return { child, logs, kill, ...handleFor(url, env.API_KEYS) };
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}
