// The constants of the planner's model that were tuned or judged, each with its reason. docs/method.md gives the model.
// The array's chooser and the drives have their own tuning.ts. Tolerances and the sizes of tables stand by their code.

/** Does the sensor detect at all? Factors on its pd: as the mission says, two degrees of weather, and dead. */
export const HEALTH = {
  factors: [1, 0.6, 0.3, 0],
  prior: [0.85, 0.05, 0.05, 0.05],
  /** Long enough to pool the looks at many tracks, and short enough to try a dead sensor again. */
  seconds: 60,
};

/** Has the track a target behind it? */
export const EXISTENCE = {
  /** The chance for one that came in a plan, and the least for one that its tracker has just confirmed. */
  known: 0.99,
  confirmed: 0.5,
  /** A target's mean life, and the mean time in which one that seemed gone comes back, so that none is given up for good. */
  lifeSeconds: 1000,
  returnSeconds: 1000,
  /** Where the tracker does not say, a track is tentative until it has had so many detections, as most trackers ask. */
  confirmingHits: 3,
};

/** Where do false tracks begin? */
export const CLUTTER = {
  /** They are counted over about `seconds`, in squares of `placeCells` search cells a side, or `placeMetres` with no search. */
  seconds: 120,
  placeCells: 3,
  placeMetres: 1000,
  /** A square's rate starts at the mean, with the weight of `priorTracks`. With no search, the mean is over `fewestPlaces` or more. */
  priorTracks: 2,
  fewestPlaces: 30,
  /** A mission's arrivals may be far too low, so no new track is less likely than this to be real. */
  leastExistence: 0.001,
  /** A warning names a square once it has made this many false `tracks`, at `excess` times the mean rate. */
  named: { tracks: 10, excess: 4 },
};

/** Can the sensor see this target? It is clear, faint, or hidden for a while. */
export const DETECTABILITY = {
  faintFactor: 0.2,
  prior: { clear: 0.8, faint: 0.1, hidden: 0.1 },
  /** About how long a bridge or a fade hides a target. */
  seconds: 20,
  /** A small target stays small, though its aspect changes. */
  faintSeconds: 200,
  /** A radial speed drifts, so what a look showed of the blind zone fades over about this long. */
  blindSeconds: 30,
  /** Nearer to certainty than this, a track's own speed says all there is to say. */
  surelyMoving: 0.999,
  /** Beliefs drift slowly, so about `readPerTick` are brought up to date on a tick, and each within `readEveryTicks`. */
  readPerTick: 60,
  readEveryTicks: 30,
};

/** A look's worth grows by this factor times the chance that its target is in the blind zone. */
export const BLIND_EDGE = 4;

/** How large is the target? */
export const SIZE = {
  /** In dBsm, of a target about which nothing is known. */
  prior: { mean: 3, sigma: 10 },
  /** A track's own `rcs` is good to this σ, but for the chance that it is simply wrong. */
  stated: { sigma: 1.5, wrong: 0.005 },
  /** As a target turns, its size drifts by this many dB² a second, and once in so many seconds it changes outright. */
  drift: 0.1,
  changeSeconds: 2000,
  /** The density, in ln SNR, of an `snrDb` that is not this target's. One wild value then moves the belief little. */
  outlier: 0.002,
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
  /** Past `manyTracks`, a track with under `slight` of all the bids has a uniform azimuth, not a Gaussian: twice as quick. */
  manyTracks: 200,
  slight: 0.01,
};

export const ANSWERS = {
  /** A tracker may answer this many ticks late without the mission saying so. */
  lateTicks: 10,
  /** Looks are kept open that long while over `lateShare` of the last `lateSamples` answers came late. */
  lateShare: 0.1,
  lateSamples: 30,
  /** The rate of updates from outside the mission is measured over about this many ticks. */
  outsideTicks: 300,
};

/** A look is worth trying if its chance is over `chance` × the mission's pd. That bar halves after a wait of `seconds`. */
export const UNLIKELY = { chance: 0.1, seconds: 5 };

/** A target with no track is an error of `missDistance`, or `metres` with no search. It lasts `sweeps`, and at least `seconds`. */
export const LOST = { metres: 500, sweeps: 1.5, seconds: 10 };

export const MISSING = {
  /** A track is missing once misses have cut its chance of an answer to this part of what it was at its last detection. */
  part: 0.15,
  /** The thesis's cycle may not be back for a whole round, so it also waits for so many misses before it leaves a track. */
  cycleLooks: 4,
};

export const RETRY = {
  /** A missing track bids its whole loss after a wait of so many seconds. */
  seconds: 8,
  /** Failed retries are remembered for `memoryTicks`, and count in full against a track that has had this many `misses`. */
  memoryTicks: 110,
  misses: 6,
  /** The first do not count, since it takes that many to try both sides of a target that has turned. */
  free: 2,
  /** A success makes up for so many failures, past or to come, so that faint targets pay their own way. */
  forgiven: 16,
};

/** A confirmed track that is being missed bids this part of a loss, until more misses than most trackers allow. */
export const VERIFY = { part: 0.15, misses: 6 };

export const BOUNDS = {
  /** Tracks within this part of a beam share a look, which leaves room for their errors. */
  beams: 0.6,
  /** However great the overload, the bounds that are kept get this share of the time. */
  leastShare: 0.5,
};

/** A sensor that is out of use for less than this still covers its tracks and regions. */
export const BRIEFLY_AWAY_SECONDS = 2;

/** A sensor with under this part of another's chance leaves a track's goal and bound to the other. */
export const HANDOVER = { pdFactor: 0.3 };

export const GOALS = {
  /** A track falls due this long before its goal would be passed: time for a miss or two, and for a short queue. */
  leadTicks: 7,
  /** This near to passing it, a track goes before a less threatening one's bound. */
  lastTicks: 2,
  /**
   * While promises take over the `busy` share of a sensor's time, a goal gives way once it is missed for the `outside`
   * share of the time. The goals that are kept then get no more than the `most`.
   */
  overload: { busy: 0.5, outside: 0.25, most: 0.8 },
  /** Tracks that start outside their goal need some looks, so goals are unmet only after this many ticks in a row. */
  unmetTicks: 50,
};

/** A search starts as if its regions had gone unwatched for this many ticks. */
export const UNWATCHED_TICKS = 100;

/** Threats change slowly and are dear, so rankings are spaced out. Past the last two sizes, one is spread over several ticks. */
export const RANKING = { everyTicks: 10, tracksPerTick: 5, tracksAtOnce: 5000, pairsAtOnce: 6000 };

/** Under the thesis's strategies, a track goes first once it has waited both `ticks` and `rounds` of the tracks that answer. */
export const STARVED = {
  /** Where misses cannot be told from detections, false tracks look real. A stream remembers that for `memoryTicks`. */
  missesHidden: { ticks: 50, rounds: 3 },
  memoryTicks: 300,
  /** A target whose id is replaced waits under each of them. */
  amongMissing: { ticks: 25, rounds: 3 },
};

/** With no beam width, a track bids its loss once it has waited both `ticks` and `rounds` of all the tracks. */
export const NEGLECT = { ticks: 50, rounds: 7 };

export const SILENCE = {
  /** A sensor is silent once its misses are this much likelier from a dead one than from one with the pd below. */
  logOdds: Math.log(1e6),
  weakestPd: 0.45,
  /** From half those odds it is suspect, and tries other tracks. It has this long to find one that answers. */
  seconds: 2,
};

/** A sensor's pd is measured over about `looks`. After the `fewest`, it is low if it is `sigmas` below `part` × the mission's. */
export const LOW_PD = { looks: 100, fewest: 40, part: 0.8, sigmas: 3 };

/** A sector is dark when `tracks` side by side have gone undetected for `seconds`, with `missesEach`, and `misses` in all. */
export const DARK = { tracks: 3, seconds: 10, missesEach: 2.5, misses: 18 };

export const NOISE = {
  /** The mission's `accelerationSigma` weighs as `missionSamples`. The stream's is the mean of the last `streamSamples`. */
  missionSamples: 2,
  streamSamples: 300,
  /** A track's own follows its last few, so that a turn shows at once, and returns to the stream's in so many seconds. */
  trackSamples: 6,
  trackSeconds: 20,
  /** A track's variance stays within these factors of the stream's: a calm target may turn, and one jump may be a glitch. */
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
 * The tracker has a limit on the time unseen if so many drops agree on it, within this part. Tracks then bid from
 * a `margin` of it, which leaves time for a miss or two. No schedule could keep a limit under the shortest.
 */
export const TIMEOUT = { drops: 3, tolerance: 0.1, margin: 0.7, shortestSeconds: 1 };

/** Is a target that the map hides in sight all the same? */
export const MAP = {
  /** The chance of that before any look, and how many looks this counts as. It is then measured over the `last` so many. */
  wrong: 0.05,
  priorLooks: 10,
  lastLooks: 200,
  /** What a look showed of one target holds for about this long, in which that moves a cell or two. */
  seconds: 20,
  /** A look at a target of which more than this is already known says nothing new of the map. */
  known: 0.2,
  /** A miss is put down to the hills unless the map gives at least this chance that the target was in sight. */
  sure: 0.9,
  /** Hidden tracks are tried on a share of the ticks that equals `wrong`, or `leastShare`. None gets over 1 / `fewestTracks` of it. */
  leastShare: 0.01,
  fewestTracks: 5,
};

export const RAYS = {
  /** The lines of sight to so many tracks are traced anew each tick, and to each at least this often. */
  tracksPerTick: 20,
  everySeconds: 6,
  /** For a moving sensor, those to so many search cells a second. */
  cellsPerSecond: 1500,
  /** A track whose σ is over this many metres, and over a cell of the terrain, is traced to five points and not one. */
  vagueMetres: 50,
};

/** A sensor's view of the search cells is worked out anew when it has moved this part of a cell, or its sector this far. */
export const STALE_VIEW = { cells: 0.25, turnDeg: 0.1 };

export const AHEAD = {
  /** A line of sight is traced so far ahead. A slow drive adds its slew, up to the `longest`. */
  seconds: 3,
  longestSlew: 10,
  /** The moment at which a track is hidden or uncovered is found by halving the time so often. */
  halvings: 4,
};

export const PENCIL = {
  /** The coarse choice keeps its heaviest track within this part of a beam's height from the middle. */
  wellInside: 0.35,
  /** Search keeps to bars, since free choices leave slivers between them. A track with this part of a look's worth frees it. */
  leavesBar: 0.3,
  /** A target that slips out of a pencil beam counts as unfound for this long, since search is slow to come round. */
  unfoundSeconds: 40,
};

export const CROSSING = {
  /** Neighbours are judged as they will stand after `aheadSeconds`, and a swap's error lasts for `swapSeconds`. */
  aheadSeconds: 2,
  swapSeconds: 10,
  furthestSigmas: 7,
  /** Every pair is compared, so among more confirmed tracks than this the claim is silent. */
  mostTracks: 150,
};
