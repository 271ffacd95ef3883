import type { SearchGrid } from '../beliefs/search-grid.js';
import { isOn } from '../rules.js';
import type { Situation } from '../situation.js';
import type { Ask, Claim } from './claim.js';
import { PROMISES, WORTHS } from './index.js';

/** What one promise, or all the worths together, want of a sensor's next look. */
export interface Demand {
  isPromise: boolean;
  /** By row, if any claim bids for tracks. */
  bids?: Float64Array;
  /** The search cells, if they bid. */
  grid?: SearchGrid;
  /** A track that the beam is to stay on. */
  holds?: number;
  /** The claim that bids most for a track, or with no row for search. Call it before any look is credited. */
  why(row?: number): string;
}

export function bidFor({ bid, rows }: Ask, row: number): number {
  return bid && (!rows || rows.includes(row)) ? bid(row) : 0;
}

function gather(situation: Situation, claims: Claim[], isPromise: boolean): Demand | undefined {
  const asks = claims.flatMap(({ name, ask }) => {
    const asked = ask(situation);
    return asked && isOn(name) ? { name, ...asked } : [];
  });
  if (asks.length === 0) return undefined;
  let bids: Float64Array | undefined;
  for (const { bid, rows } of asks) {
    if (!bid) continue;
    bids ??= new Float64Array(situation.tracks.count);
    if (rows) for (const row of rows) bids[row] += bid(row);
    else for (let row = 0; row < bids.length; row++) bids[row] += bid(row);
  }
  const searching = asks.find(({ searches }) => searches);
  const highest = (row: number): { name: string } =>
    asks.reduce((best, ask) => (bidFor(ask, row) > bidFor(best, row) ? ask : best));
  return {
    isPromise,
    bids,
    grid: searching && situation.grid,
    holds: asks[0].holds,
    why: (row) => (row === undefined ? (searching ?? asks[0]) : highest(row)).name,
  };
}

export function worthsOn(situation: Situation): Demand | undefined {
  return gather(situation, WORTHS, false);
}

/** Each promise that wants a look, in order, and then the worths. A chooser serves the first that it can. */
export function* demandsOn(situation: Situation): Generator<Demand> {
  for (const promise of PROMISES) {
    const demand = gather(situation, [promise], true);
    if (demand) yield demand;
  }
  const demand = worthsOn(situation);
  if (demand) yield demand;
}

/** The row with the largest positive bid. */
export function bestRow(bids: Float64Array): number | undefined {
  let best: number | undefined;
  let most = 0;
  for (let row = 0; row < bids.length; row++) if (bids[row] > most) most = bids[(best = row)];
  return best;
}
