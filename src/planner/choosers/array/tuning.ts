// The constants of the array's chooser, each with its reason. docs/arrays.md gives the method.

/** In beam widths: how close two prospects must be to share one direction to try, and how far aside a look counts. */
export const SPOTS = { spacing: 0.25, reach: 1.5 };

/** At this SNR pd is 0.99, and at so many times the reference's, half of the noise is its floor. No look is made longer. */
export const ENOUGH = { snr: 1400, overReference: 10 };
