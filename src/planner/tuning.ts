// Every constant that was tuned or judged, with its reason. docs/method.md gives the model that they belong to.

/** Does the sensor detect at all? Factors on its pd: as the mission says, two degrees of weather, and dead. */
export const HEALTH = {
  factors: [1, 0.6, 0.3, 0],
  prior: [0.85, 0.05, 0.05, 0.05],
  /** Long enough to pool the looks at many tracks, and short enough to try a dead sensor again. */
  seconds: 60,
};

/** Can the sensor see this target? It is clear, faint, hidden for a while, or gone for good. */
export const SIGHT = {
  faintFactor: 0.2,
  prior: { clear: 0.79, faint: 0.1, hidden: 0.1, gone: 0.01 },
  /** For a track that began on a tick and has had no second detection. */
  unconfirmed: { clear: 0.45, faint: 0.05, hidden: 0.4, gone: 0.1 },
  /** About how long a bridge or a fade hides a target. */
  seconds: 20,
  /** A small target stays small, though its aspect changes. */
  faintSeconds: 200,
  /** The error of a target that is gone grows without end, so with no slow state it would take the beam. */
  goneSeconds: 600,
  /** A radial speed drifts, so what a look showed of the blind zone fades over about this long. */
  blindSeconds: 30,
  /** Nearer to certainty than this, a track's own speed says all there is to say. */
  surelyMoving: 0.999,
  /** Of many tracks, about so many beliefs are brought up to date a tick, but each at least this often. */
  readPerTick: 60,
  readEveryTicks: 30,
};

/** Where in azimuth is the target? */
export const OFFSET = {
  /** The chance that it is outside its track's 3 σ. Real errors have fatter tails than a filter's. */
  stray: 0.05,
  /** How that chance falls off, half a beam at a time. */
  tail: [0.4, 0.3, 0.2, 0.1],
  /** A look at one track leaves its estimate only for a bearing this many times as likely. */
  asideRatio: 1.5,
  /** In a beam that holds more tracks than this, only the main one's offset is kept. No other could move the beam. */
  crowd: 10,
  /** Among so many tracks, a claim under this part of all is spread evenly and not as a bell, in half the time. */
  manyTracks: 200,
  slight: 0.01,
};

export const ANSWERS = {
  /** A tracker may answer this many ticks late without the mission saying so. */
  lateTicks: 10,
  /** Looks are kept open that long while over this part of the last so many answers came late. */
  lateShare: 0.1,
  lateSamples: 30,
  /** The rate of updates from outside the mission is measured over about this many ticks. */
  outsideTicks: 300,
};

export const DOUBT = {
  /** A track is in doubt after so many whole looks with no detection, since one miss is too common to act on, */
  looks: 2,
  /** if they have brought the factor for its sight, the blind zone included, below this part of what it was. */
  odds: 0.2,
  /** The thesis's cycle may not be back for a whole round, so it waits for this many before it leaves a track. */
  cycleLooks: 4,
  /** With under this chance of being in sight at all, it is taken for hidden and not for faint. */
  hidden: 0.1,
  /** Its target may not exist, so such tracks share only this part of a sensor's ticks, however large their errors. */
  share: 0.08,
  /** So many of those retries can be saved up, which is enough to try both sides of a track. */
  saved: 4,
  /** A retry that succeeds earns this many, so that faint targets pay their own way. */
  earned: 16,
  /** So that large errors do not take all of those, one goes first once its odds × its wait reach so many seconds. */
  overdueSeconds: 2,
};

/** A sensor with under this part of another's chance leaves a track's goal and bound to the other. */
export const HANDOVER = { odds: 0.3 };

export const GOALS = {
  /** A track falls due this long before its goal would be passed: time for a miss or two, and for a short queue. */
  leadTicks: 7,
  /** Tracks that start outside their goal need some looks, so goals are unmet only after this many ticks in a row. */
  unmetTicks: 50,
};

/** A search starts as if its regions had gone unwatched for this many ticks. */
export const UNWATCHED_TICKS = 100;

/** Threats change slowly, and ranking a track costs as much as planning it for some ticks. More than `AtOnce` would fill a tick. */
export const RANKING = { everyTicks: 10, tracksPerTick: 5, tracksAtOnce: 5000, pairsAtOnce: 6000 };

/** A track goes first once it has waited so many ticks, and so many rounds of the tracks that answer. */
export const STARVED = {
  /** Under `revisit` so long a wait seldom pays, and ending it costs little. */
  noBeam: { ticks: 50, rounds: 7 },
  /** Where misses cannot be told from detections, false tracks look real. A stream remembers that for `memoryTicks`. */
  missesHidden: { ticks: 50, rounds: 3 },
  memoryTicks: 300,
  /** A target whose id is replaced waits under each of them. */
  amongStale: { ticks: 25, rounds: 3 },
};

export const SILENCE = {
  /** A sensor is silent once its misses are this much likelier from a dead one than from one with the pd below. */
  logOdds: Math.log(1e6),
  weakestPd: 0.45,
  /** From half those odds it is suspect, and tries other tracks. It has this long to find one that answers. */
  seconds: 2,
};

/** A sensor's pd is measured over about this many looks. From the `fewest`, it is low when `sigmas` below this part of the mission's. */
export const LOW_PD = { looks: 100, fewest: 40, part: 0.8, sigmas: 3 };

/** A sector is dark when this many tracks side by side have gone undetected for so long, with so many misses in all, and so low a sight. */
export const DARK = { tracks: 3, seconds: 10, misses: 24, sight: 0.3 };

export const NOISE = {
  /** The mission's `accelerationSigma` counts as so many measurements, and the stream's is the mean of the last so many. */
  missionSamples: 2,
  streamSamples: 300,
  /** A track's own follows its last few, so that a turn shows at once, and returns to the stream's in so many seconds. */
  trackSamples: 6,
  trackSeconds: 20,
  /** A calm target may turn, so its variance is never under this part of the stream's. One jump cannot take it past the next. */
  calmest: 0.5,
  wildest: 100,
  /** A track that is still settling gives noisy and skewed measurements, which are discounted by this much more. */
  settling: 3,
  /** A goal's margin grows with the scatter past that of white noise. One wild update counts for only so much. */
  whiteScatter: 2,
  widestMargin: 1.8,
  largestSurprise: 100,
  /** In m/s². Learning is by factors, so it cannot start from 0. */
  leastSigma: 0.01,
  /** The mission's is said to be wrong when it is off by this factor, and so many measurements have agreed. */
  mismatch: { factor: 3, samples: 40 },
};

export const TURNS = {
  /** Radians a second of the turn to allow for: 3.7 g at 300 m/s. Harder turns show in the learnt noise. */
  rate: 0.12,
  /** For a track with its own `accelerationSigma`, so many times that, but no more than 7 g at 300 m/s. */
  sigmas: 2,
  hardestRate: 0.24,
  /** The mean time before a calm target begins one. */
  calmSeconds: 60,
  /** With a goal, a track is due once the chance that it has slipped out of the beam is this high. */
  dueChance: 0.02,
  /** Without one, a slip costs an error for this long: a beam's width, or as far as the target goes in that time. */
  lostSeconds: 5,
};

/**
 * The tracker has a limit on the time unseen if so many drops agree on it, within this part. Looks then aim for a
 * `margin` of it, which leaves time for a miss or two. No schedule could keep a limit under the shortest.
 */
export const TIMEOUT = { drops: 3, tolerance: 0.1, margin: 0.8, shortestSeconds: 1 };
