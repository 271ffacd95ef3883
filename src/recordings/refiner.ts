import { Altitudes, type AltitudeOptions } from './altitudes.js';
import type { AsterixOptions } from './asterix/tracks.js';
import { Filter, type FilterOptions } from './filter.js';
import { JumpGate } from './jumps.js';
import type { TrackRecord } from './record.js';
import { Velocities } from './velocity.js';

export type RefinerOptions = AltitudeOptions & FilterOptions & Pick<AsterixOptions, 'systemOrigin'>;

/** Takes the records of any format, from a file or a feed, to those that a command uses. */
export class Refiner {
  private readonly altitudes: Altitudes;
  private readonly gate: JumpGate | undefined;
  private readonly velocities = new Velocities();
  private readonly filter: Filter;
  private readonly leftOut = new Map<string, number>();

  /** `isTracked` says that the records are a tracker's, which has judged their jumps already. */
  constructor(options: RefinerOptions, isTracked: boolean, onWarning: (text: string) => void) {
    const warned = new Set<string>();
    const warnOnce = (text: string, kind = text): void => {
      if (!warned.has(kind)) onWarning(text);
      warned.add(kind);
    };
    const leaveOut = (cause: string): void => void this.leftOut.set(cause, (this.leftOut.get(cause) ?? 0) + 1);
    this.altitudes = new Altitudes(options, options.systemOrigin ?? options.site?.origin, warnOnce);
    this.gate = isTracked ? undefined : new JumpGate({ warnOnce, leaveOut });
    this.filter = new Filter(options, leaveOut);
  }

  /** The records that can be true, with their altitudes above sea level. */
  mend(records: TrackRecord[]): TrackRecord[] {
    const { altitudes, gate } = this;
    for (const record of records) altitudes.correct(record);
    return gate ? records.map((record) => gate.admit(record)).filter((record) => record !== undefined) : records;
  }

  /** Of mended records, those that the user wants, with a velocity wherever the positions show one. */
  select(records: TrackRecord[]): TrackRecord[] {
    const { filter, velocities } = this;
    return records.map((record) => filter.admit(velocities.fill(record))).filter((record) => record !== undefined);
  }

  /** Undefined if no record has been left out. */
  summary(): string | undefined {
    const counts = [...this.leftOut].map(([cause, count]) => `${count} ${cause}`);
    return counts.length > 0 ? `records left out: ${counts.join(', ')}` : undefined;
  }
}
