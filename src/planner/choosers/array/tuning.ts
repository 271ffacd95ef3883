// The constants of the array's chooser, each with its reason. docs/arrays.md gives the method.

/** In beam widths: how close two prospects must be to share one direction to try, and how far aside a look counts. */
export const SPOTS = { spacing: 0.25, reach: 1.5 };

/** At this SNR pd is 0.99, and at so many times the reference's, half of the noise is its floor. No look is made longer. */
export const ENOUGH = { snr: 1400, overReference: 10 };

/** A patch of search cells is so many beams across, and its SNRs lie within this ratio. */
export const PATCHES = { beams: 0.5, snrRatio: 2 };

/**
 * A look keeps a promise if its pd is `sure`. A track that even the longest look leaves `faint` is promised nothing, and
 * under `noticed` a look says nothing of it.
 */
export const PD = { sure: 0.5, faint: 0.1, noticed: 0.01 };

/** After so many misses, a look goes to where they leave the target likeliest. The first is mostly a fade. */
export const MISSES_TO_LOOK_ASIDE = 1.5;

/** Looks of many lengths fill about this part of a tick. */
export const PACKING = 0.8;

/** A track's worth is worked out at these two factors on the measurement variances, and interpolated. */
export const FITTED_NOISES = [0.2, 3];
