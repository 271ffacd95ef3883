import type { Source } from '../../wire/schemas/watch.js';

const CONSOLE = 'console ';
const MOST_OTHERS = 200;

/** This tab's simulation, whose label tells it from those of other tabs. Its id is learnt once it is listed. */
export const OWN_RUN: Source = {
  id: 'own',
  kind: 'stream',
  label: CONSOLE + Math.random().toString(36).slice(2, 8),
  simulated: true,
};

export function isOwnRun({ label }: Source): boolean {
  return label === OWN_RUN.label;
}

/** It can be watched, but is not for this tab to steer. */
export function isOthersRun(source: Source): boolean {
  return source.simulated && source.label.startsWith(CONSOLE) && !isOwnRun(source);
}

export function sourceName(source: Source): string {
  const { id, kind, label, simulated } = source;
  if (kind === 'schedule') return 'schedule requests';
  return isOwnRun(source) ? 'your simulation' : `${label || 'stream'} (${simulated ? 'simulated' : id})`;
}

/** A tracker has a new id each time it connects. This follows one through that, by its label. */
export class Pursuit {
  /** Those that were listed beside it, and so are other trackers. */
  private others: Source[];

  constructor(
    public source: Source,
    listed: Source[],
  ) {
    this.others = listed;
  }

  /** Returns whether the tracker has come back under another id. */
  update(listed: Source[]): boolean {
    const { id, kind, label, simulated } = this.source;
    const isAlike = (one: Source): boolean => one.kind === kind && one.label === label && one.simulated === simulated;
    const isNew = (one: Source): boolean => !this.others.some((other) => other.id === one.id);
    const found = listed.find((one) => one.id === id) ?? listed.find((one) => isAlike(one) && isNew(one));
    if (!found) return false;
    this.source = found;
    this.others = [...listed, ...this.others.filter((one) => !listed.some((other) => other.id === one.id))].slice(
      0,
      MOST_OTHERS,
    );
    return found.id !== id;
  }
}
