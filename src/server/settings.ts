import { readFileSync } from 'node:fs';
import { z } from 'zod';
import type { FolderSettings } from '../journal/folder.js';
import type { StoreLocation } from '../store/engine.js';
import { messageOf } from '../wire/problem.js';
import { isLoopback } from './access/hosts.js';

export interface Settings {
  host: string;
  port: number;
  store: StoreLocation;
  record?: FolderSettings;
  logLevel: string;
  apiKeys: string[];
  trackerKeys: string[];
  allowAnonymous: boolean;
  allowedHosts: string[];
  trustProxy: boolean;
  tls?: { cert: Buffer; key: Buffer };
  maxStreams: number;
  writesPerMinute: number;
  heartbeatSeconds: number;
  trainingThreads?: number;
  streamThreads: number;
  spareThreads: number;
}

const whole = (min: number, max: number): z.ZodType<number> => {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.coerce.number({ error }).int({ error }).min(min, { error }).max(max, { error });
};
const flag = z.stringbool({ error: 'must be true or false' }).default(false);
const text = z.string().optional();

const Environment = z.object({
  HOST: z.string().default('127.0.0.1'),
  PORT: whole(0, 65535).default(8080),
  DATA_DIR: z.string().default('./data'),
  DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\//, { error: 'must start with postgres://' })
    .optional(),
  RECORD_DIR: text,
  RECORD_MAX_MB: whole(1, 1e9).default(10_000),
  LOG_LEVEL: z.enum(['fatal', 'error', 'warn', 'info', 'debug', 'trace', 'silent']).default('info'),
  API_KEYS: text,
  API_KEYS_FILE: text,
  TRACKER_KEYS: text,
  TRACKER_KEYS_FILE: text,
  ALLOW_ANONYMOUS: flag,
  ALLOWED_HOSTS: text,
  TRUST_PROXY: flag,
  TLS_CERT_FILE: text,
  TLS_KEY_FILE: text,
  MAX_STREAMS: whole(1, 100_000).default(2000),
  WRITES_PER_MINUTE: whole(1, 1e9).default(300),
  HEARTBEAT_SECONDS: z.coerce.number().min(0.05).max(3600).default(30),
  TRAINING_THREADS: whole(1, 256).optional(),
  STREAM_THREADS: whole(1, 256).default(8),
  SPARE_THREADS: whole(0, 256).default(1),
});

type Environment = z.infer<typeof Environment>;

function readFile(name: string, path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new Error(`${name} cannot be read: ${messageOf(error)}`, { cause: error });
  }
}

function split(list = ''): string[] {
  return list
    .split(/[,\n]/)
    .map((item) => item.trim())
    .filter(Boolean);
}

function readKeys(env: Environment, name: 'API_KEYS' | 'TRACKER_KEYS'): string[] {
  const file = env[`${name}_FILE`];
  const keys = [...split(env[name]), ...split(file && readFile(`${name}_FILE`, file).toString())];
  // Keys were meant, so running open instead would be the worst outcome.
  if (keys.length === 0 && (file ?? env[name])) throw new Error(`${file ? `${name}_FILE` : name} holds no key`);
  if (keys.some((key) => !/^[!-~]+$/.test(key))) throw new Error(`${name} must be printable ASCII without spaces`);
  return keys;
}

function readTls({ TLS_CERT_FILE: cert, TLS_KEY_FILE: key }: Environment): Settings['tls'] {
  if (!cert && !key) return undefined;
  if (!cert || !key) throw new Error('TLS_CERT_FILE and TLS_KEY_FILE must be set together');
  return { cert: readFile('TLS_CERT_FILE', cert), key: readFile('TLS_KEY_FILE', key) };
}

/** Options of `serve`. Each takes the place of a variable. */
export interface Flags {
  port?: string;
  host?: string;
  dataDir?: string;
}

const FLAG_OF: Record<string, string> = { PORT: '--port', HOST: '--host', DATA_DIR: '--data-dir' };

/** Settings from environment variables and flags. An empty variable counts as unset. Errors never repeat a value. */
export function readSettings(variables: Record<string, string | undefined>, flags: Flags = {}): Settings {
  const flagged: typeof variables = { PORT: flags.port, HOST: flags.host, DATA_DIR: flags.dataDir };
  const nameOf = (variable: string): string => (flagged[variable] === undefined ? variable : FLAG_OF[variable]);
  const empty = Object.keys(flagged).find((variable) => flagged[variable]?.trim() === '');
  if (empty) throw new Error(`${nameOf(empty)} is empty`);
  const given = [...Object.entries(variables), ...Object.entries(flagged)].filter(([, value]) => value);
  const parsed = Environment.safeParse(Object.fromEntries(given));
  if (!parsed.success)
    throw new Error(parsed.error.issues.map(({ path, message }) => `${nameOf(path.join())}: ${message}`).join('\n'));
  const env = parsed.data;
  if (flags.dataDir && env.DATABASE_URL) throw new Error('--data-dir is for SQLite, but DATABASE_URL is set');
  const apiKeys = readKeys(env, 'API_KEYS');
  const trackerKeys = readKeys(env, 'TRACKER_KEYS');
  if (apiKeys.length + trackerKeys.length === 0 && !isLoopback(env.HOST) && !env.ALLOW_ANONYMOUS) {
    throw new Error(
      `${nameOf('HOST')} reaches beyond loopback and there are no keys. Set API_KEYS, or ALLOW_ANONYMOUS=true.`,
    );
  }
  return {
    host: env.HOST,
    port: env.PORT,
    store: env.DATABASE_URL ? { databaseUrl: env.DATABASE_URL } : { dataDir: env.DATA_DIR },
    record: env.RECORD_DIR ? { path: env.RECORD_DIR, maxBytes: env.RECORD_MAX_MB * 1e6 } : undefined,
    logLevel: env.LOG_LEVEL,
    apiKeys,
    trackerKeys,
    allowAnonymous: env.ALLOW_ANONYMOUS,
    allowedHosts: split(env.ALLOWED_HOSTS?.toLowerCase()),
    trustProxy: env.TRUST_PROXY,
    tls: readTls(env),
    maxStreams: env.MAX_STREAMS,
    writesPerMinute: env.WRITES_PER_MINUTE,
    heartbeatSeconds: env.HEARTBEAT_SECONDS,
    trainingThreads: env.TRAINING_THREADS,
    streamThreads: env.STREAM_THREADS,
    spareThreads: env.SPARE_THREADS,
  };
}
