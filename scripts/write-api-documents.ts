import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildApp } from '../src/server/app.js';
import { asyncApiDocument } from '../src/server/stream/asyncapi.js';
import { readSettings } from '../src/server/settings.js';

const dataDir = await mkdtemp(join(tmpdir(), 'radar-scheduler-'));
const app = await buildApp(readSettings({ DATA_DIR: dataDir, LOG_LEVEL: 'silent' }), process.stdout);
await app.ready();

const folder = new URL('../openapi/', import.meta.url);
await mkdir(folder, { recursive: true });
for (const [name, document] of Object.entries({ openapi: app.swagger(), asyncapi: asyncApiDocument() })) {
  await writeFile(new URL(`${name}.json`, folder), `${JSON.stringify(document, null, 2)}\n`);
}
await app.close();
await rm(dataDir, { recursive: true });
