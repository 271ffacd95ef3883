import { measuredHealth } from './beliefs/health.js';
import type { LookChoice } from './choosers/choice.js';
import { worthsOn } from './claims/demand.js';
import { litBy, type Lit } from './coverage.js';
import type { Situation } from './situation.js';

/** Where a look lies, in radians on the plane. With no beam width, it sees only the row that it is `main`ly for. */
export interface Pointing {
  bearing: number;
  elevation?: number;
  main?: number;
  /** Of an array's look. */
  seconds?: number;
}

/** What a look is worth to each track in its beam, and to the search. */
export interface Appraisal {
  lit: Lit[];
  parts: number[];
  searching: number;
  worth: number;
}

export function pointingOf({ bearing, tilt, main, array }: LookChoice): Pointing {
  return { bearing: bearing!, elevation: tilt?.bearing, main, seconds: array?.timing.seconds };
}

/** Prices any look of one turning beam by the worths alone, whoever chose it. A promise has no price. */
export class Appraiser {
  private readonly bids: Float64Array;

  constructor(private readonly situation: Situation) {
    this.bids = worthsOn(situation)?.bids ?? new Float64Array(situation.tracks.count);
  }

  appraise({ bearing, elevation, main }: Pointing): Appraisal {
    const { sensor, radar, beam, grid } = this.situation;
    const lit = litBy(beam.coverage, radar, bearing, main, elevation);
    const parts = lit.map(({ row, likely }) => this.bids[row] * likely);
    const searching = grid?.appraise(sensor, measuredHealth(beam.health), bearing, elevation).worth ?? 0;
    return { lit, parts, searching, worth: parts.reduce((sum, part) => sum + part, searching) };
  }

  /** The same for a look that is made. A later look of the tick gains nothing from a track that this one takes in. */
  spend(pointing: Pointing): Appraisal {
    const appraisal = this.appraise(pointing);
    for (const { row, likely } of appraisal.lit) this.bids[row] *= 1 - Math.min(likely, 1);
    return appraisal;
  }
}
