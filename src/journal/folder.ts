import { readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';

export interface FolderSettings {
  path: string;
  maxBytes: number;
}

/** No file of another name is counted or deleted. */
const NAME = /^\d{8}T\d{6}Z-[0-9a-f]{8}\.jsonl\.gz$/;

/** Listing a folder takes time, so once it is full it is cleared to this part of its cap. */
const CLEARED_TO = 0.9;

/** `stream` is the id that the service gave it. Nothing that a client chose is part of the name. */
export function journalName(started: Date, stream: string): string {
  return `${started.toISOString().replace(/[-:]|\.\d+/g, '')}-${stream}.jsonl.gz`;
}

/** Keeps a folder's journals under a cap, by deleting those that were written to longest ago. */
export class Folder {
  /** Unknown until the folder has been listed. */
  private bytes = Infinity;

  constructor(
    private readonly settings: FolderSettings,
    private readonly openPaths: () => string[],
  ) {}

  /** Throws if the open journals alone leave no room for so many bytes more. */
  reserve(bytes: number): void {
    const { maxBytes } = this.settings;
    if (this.bytes + bytes > maxBytes) this.clear(bytes);
    if (this.bytes + bytes > maxBytes) throw new Error('the open journals alone fill the cap (RECORD_MAX_MB)');
    this.bytes += bytes;
  }

  private clear(needed: number): void {
    const { path: folder, maxBytes } = this.settings;
    const files = readdirSync(folder).flatMap((name) => {
      const path = join(folder, name);
      const found = NAME.test(name) && statSync(path, { throwIfNoEntry: false });
      return found ? [{ path, size: found.size, writtenAt: found.mtimeMs }] : [];
    });
    this.bytes = files.reduce((sum, { size }) => sum + size, 0);
    if (this.bytes + needed <= maxBytes) return;
    const open = new Set(this.openPaths());
    const closed = files.filter(({ path }) => !open.has(path)).sort((a, b) => a.writtenAt - b.writtenAt);
    for (const { path, size } of closed) {
      if (this.bytes + needed <= CLEARED_TO * maxBytes) break;
      rmSync(path, { force: true });
      this.bytes -= size;
    }
  }
}
