import { messageOf } from '../wire/problem.js';
import type { Engine, StoreLocation } from './engine.js';

/** Loads only the driver that is used. SQLite's is a binary, which an install may lack. */
export async function engineFor(location: StoreLocation): Promise<Engine> {
  if ('databaseUrl' in location) return (await import('./postgres.js')).postgres(location.databaseUrl);
  const { sqlite } = await import('./sqlite.js').catch((cause: unknown) => {
    const remedy = 'Install on this machine with optional dependencies, or set DATABASE_URL to use PostgreSQL';
    throw new Error(`the SQLite driver, libsql, cannot be loaded (${messageOf(cause).split('\n')[0]}). ${remedy}`, {
      cause,
    });
  });
  return sqlite(location.dataDir);
}

/** What to do about the errors of connecting whose own words do not say. */
const REMEDIES: [RegExp, string][] = [
  [/^Invalid URL|^URI malformed/, 'Percent-encode the password in DATABASE_URL, or give it as PGPASSWORD'],
  [
    /self.signed certificate|unable to (verify|get)/,
    "Add sslrootcert=<file> to DATABASE_URL, with the server's certificate or its issuer's",
  ],
];

export function withRemedy(error: unknown): unknown {
  const remedy = REMEDIES.find(([symptom]) => symptom.test(messageOf(error)))?.[1];
  return remedy ? new Error(`${messageOf(error)}. ${remedy}`, { cause: error }) : error;
}
