import type { Claim } from './claim.js';

/** Search has a look whenever `search.minShare` is owed a whole one. */
export const minShare: Claim = {
  name: 'min-share',
  ask: ({ grid, beam }) =>
    grid && beam.searchOwed + grid.settings.minShare > 1 - 1e-9 ? { searches: true } : undefined,
};
