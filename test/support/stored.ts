import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'libsql';
import { ROOT } from './process.js';
import { scratch } from './service.js';

/** What releases wrote, by format. These files are never written again: every later release must open them. */
export const fixtureFile = (format, name) => join(ROOT, `test/fixtures/v${format}`, name);
export const fixture = (format, name) => JSON.parse(readFileSync(fixtureFile(format, `${name}.json`), 'utf8'));

/** A kind of database. `create` gives the settings for a new one, empty or as a format's fixture, and `query` runs SQL. */
export const SQLITE = {
  name: 'SQLite',
  async create(format?) {
    const DATA_DIR = scratch();
    if (format) cpSync(fixtureFile(format, 'radar-scheduler.db'), join(DATA_DIR, 'radar-scheduler.db'));
    return { DATA_DIR };
  },
  async query({ DATA_DIR }, text) {
    const database = new Database(join(DATA_DIR, 'radar-scheduler.db'), { timeout: 5000 });
    try {
      return text.startsWith('select')
        ? database.prepare(text).all()
        : database.exec(`begin immediate; ${text}; commit`);
    } finally {
      database.close();
    }
  },
};
