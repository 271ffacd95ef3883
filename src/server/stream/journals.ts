import { accessSync, constants, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyBaseLogger } from 'fastify';
import { Counter } from 'prom-client';
import { journalName, type FolderSettings } from '../../journal/folder.js';
import type { Journal } from '../../journal/journal.js';
import { Recorder } from '../../journal/recorder.js';
import { messageOf } from '../../wire/problem.js';
import type { Source } from '../../wire/schemas/watch.js';
import type { Metrics } from '../metrics.js';

/** How long a shutdown waits for a slow disk. */
const CLOSE_MS = 1000;

/** The service's journals: one for each stream, in RECORD_DIR. */
export class Journals {
  private readonly folder: string;
  private readonly recorder: Recorder;
  private readonly stopped: Counter;

  constructor({ path, maxBytes }: FolderSettings, { registry }: Metrics) {
    this.folder = resolve(path);
    try {
      mkdirSync(this.folder, { recursive: true });
      accessSync(this.folder, constants.W_OK);
    } catch (error) {
      throw new Error(`RECORD_DIR cannot be written to: ${messageOf(error)}`, { cause: error });
    }
    this.recorder = new Recorder({ path: this.folder, maxBytes });
    this.stopped = new Counter({
      name: 'radar_scheduler_journals_stopped_total',
      help: 'Streams whose journal ended before they did, because the disk was full, slow or failing.',
      registers: [registry],
    });
  }

  open(mission: string, { id, label, simulated }: Source, log: FastifyBaseLogger): Journal {
    const file = join(this.folder, journalName(new Date(), id));
    return this.recorder.open(file, { missionId: mission, streamId: id, label, simulated }, (cause) => {
      this.stopped.inc();
      log.error({ file, cause }, 'the journal has stopped, and the stream goes on unrecorded');
    });
  }

  async close(): Promise<void> {
    await Promise.race([this.recorder.close(), sleep(CLOSE_MS, undefined, { ref: false })]);
  }
}
