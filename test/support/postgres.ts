import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { freePort } from './process.js';
import { atEnd, scratch } from './service.js';

/** Debian keeps the server's programs off the PATH. */
const binaries = () =>
  process.env.PG_BIN ?? join('/usr/lib/postgresql', readdirSync('/usr/lib/postgresql').at(-1), 'bin');

/** A PostgreSQL server of this test file's own, on loopback. */
export async function startPostgres() {
  const [folder, port] = [scratch(), await freePort()];
  const data = join(folder, 'data');
  chmodSync(folder, 0o777);
  // PostgreSQL refuses to run as root.
  const asUser = process.getuid() === 0 ? ['runuser', '-u', 'postgres', '--'] : [];
  const tool = (name, ...args) => {
    const [command, ...rest] = [...asUser, join(binaries(), name), ...args];
    return execFileSync(command, rest, { cwd: folder, encoding: 'utf8' });
  };
  tool('initdb', '-D', data, '-U', 'test', '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync');

  const options = `-c listen_addresses=127.0.0.1 -c port=${port} -c unix_socket_directories=${folder}`;
  let databases = 0;
  const server = {
    port,
    tool,
    start: () => tool('pg_ctl', 'start', '-w', '-D', data, '-l', join(folder, 'log'), '-o', options),
    stop: () => tool('pg_ctl', 'stop', '-w', '-D', data, '-m', 'immediate'),
    /** The URL of a new database, after `sql` has run in it. */
    async createDatabase(sql = '') {
      const name = `db${databases++}`;
      for (const [database, statement] of [
        ['postgres', `create database ${name}`],
        [name, sql],
      ]) {
        const client = new pg.Client({ host: '127.0.0.1', port, user: 'test', database });
        await client.connect();
        await client.query(statement).finally(() => client.end());
      }
      return `postgres://test@127.0.0.1:${port}/${name}`;
    },
  };
  server.start();
  atEnd(server.stop);
  return server;
}
