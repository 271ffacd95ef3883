import type { Situation } from '../situation.js';

/** What a claim wants of one sensor's next look. */
export interface Ask {
  /** Its bid for a look that takes in the track. A worth's is in threat × m² × s; a promise's only ranks its own tracks. */
  bid?: (row: number) => number;
  /** The only rows that it bids for, if not all. */
  rows?: number[];
  /** Whether the search cells bid too. */
  searches?: boolean;
  /** A track that the beam is to stay on. */
  holds?: number;
}

/** One reason for a look. */
export interface Claim {
  /** The `why` of the looks that it wins. */
  name: string;
  /** Undefined if it wants nothing now. It may be asked more than once. */
  ask: (situation: Situation) => Ask | undefined;
}
