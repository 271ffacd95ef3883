import type { Claim } from './claim.js';

/** Targets that nobody has found count as errors too. The grid prices each of its cells. */
export const search: Claim = {
  name: 'search',
  ask: ({ grid }) => grid && { searches: true },
};
