import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

export const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

export interface Server {
  url: string;
  /** Resident memory in MB, now and at its highest. Only Linux keeps the highest. */
  memory(): { now: number; peak: number };
  /** Processor time so far, on all threads. NaN except on Linux. */
  cpuSeconds(): number;
  /** Resolves when the whole answer has come, with the start of it. Anything but success throws. */
  send(method: string, route: string, body?: Buffer | object): Promise<Buffer[]>;
  stop(): Promise<void>;
}

const agent = new Agent({ keepAlive: true });

function memoryOf(pid: number): { now: number; peak: number } {
  if (!existsSync(`/proc/${pid}`))
    return { now: Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)])) / 1024, peak: NaN };
  const status = readFileSync(`/proc/${pid}/status`, 'utf8');
  const [now, peak] = [/VmRSS:\s*(\d+)/, /VmHWM:\s*(\d+)/].map((field) => Number(field.exec(status)![1]) / 1024);
  return { now, peak };
}

function cpuSecondsOf(pid: number): number {
  if (!existsSync(`/proc/${pid}`)) return NaN;
  // Fields 14 and 15, in hundredths of a second. The command's name, field 2, may hold spaces.
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1)!.split(' ');
  return (Number(fields[11]) + Number(fields[12])) / 100;
}

async function start(args: string[], settings: Record<string, string>): Promise<Server> {
  const DATA_DIR = mkdtempSync(join(tmpdir(), 'radar-scheduler-bench-'));
  const env = { PATH: process.env.PATH, PORT: '0', DATA_DIR, ...settings };
  const child = spawn(process.execPath, args, { env, stdio: ['ignore', 'pipe', 'inherit'] });
  const kill = (): boolean => child.kill('SIGKILL');
  process.on('exit', kill);
  const url = await new Promise<string>((resolve, reject) => {
    child.on('exit', () => reject(new Error('The server did not start. Run `npm run build`.')));
    createInterface(child.stdout).on(
      'line',
      (line) => line.includes('listening at') && resolve(JSON.parse(line).msg.split(' ').at(-1)),
    );
  });
  return {
    url,
    memory: () => memoryOf(child.pid!),
    cpuSeconds: () => cpuSecondsOf(child.pid!),
    async send(method, route, body) {
      const sent = request(`${url}/v1/missions/${route}`, {
        method,
        agent,
        headers: body && { 'content-type': 'application/json' },
      });
      const [response] = await once(sent.end(Buffer.isBuffer(body) ? body : JSON.stringify(body)), 'response');
      // Keeping a long answer would make this process pause, and its ticks look late.
      const chunks: Buffer[] = [];
      for await (const chunk of response)
        if (chunks.length === 0 || response.headers['content-length'] < 2 ** 16) chunks.push(chunk);
      if (response.statusCode >= 300) throw new Error(`${method} ${route}: ${Buffer.concat(chunks)}`);
      return chunks;
    },
    async stop() {
      process.off('exit', kill);
      kill();
      await once(child, 'exit');
      rmSync(DATA_DIR, { recursive: true });
    },
  };
}

export const startBare = (): Promise<Server> => start(['--import', 'tsx', path('bare-server.ts')], {});

/** The built service, with its example mission trained. */
export async function startService(settings: Record<string, string> = {}): Promise<Server> {
  const server = await start([path('../dist/cli.js'), 'serve'], settings);
  const { config } = JSON.parse(String(Buffer.concat(await server.send('GET', 'example'))));
  await server.send('PUT', 'example?wait=true', config);
  return server;
}

export async function using<Result>(
  starting: Promise<Server>,
  work: (server: Server) => Promise<Result>,
): Promise<Result> {
  const server = await starting;
  return work(server).finally(() => server.stop());
}

/** Runs `work` with the service and the bare server both up, in that order. */
export function withBoth<Result>(work: (servers: Server[]) => Promise<Result>): Promise<Result> {
  return using(startService(), (service) => using(startBare(), (bare) => work([service, bare])));
}
