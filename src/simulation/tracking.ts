import type { Random } from '../math/random.js';
import type { TrackId } from '../model/track.js';
import type { Radar } from './radar.js';
import type { News } from './reporter.js';
import type { Track } from './tracker.js';
import type { Target } from './truth.js';

/** A true target, and what the radars and the tracker have made of it. */
export interface Followed {
  target: Target;
  /** Undefined until it is found, and again once it is lost. */
  track?: Track;
  /** Whether it has been detected, or was handed over. */
  found: boolean;
  /** How long it went undetected after it appeared, or has so far. */
  ticksUnfound: number;
  losses: number;
  /** The tick on which a beam was last on it, or on which it appeared. */
  lastLook: number;
  looks: number;
  /** How many ids it has gone by. */
  names: number;
}

/** A target that a look has detected. */
export interface Hit {
  one: Followed;
  /** The measurement variances are the radar's divided by this. */
  strength: number;
  /** Where its errors are to come from. */
  draws: Random;
  /** From an array. */
  snrDb?: number;
}

/** What makes tracks of the radars' hits. On each tick its methods are called in this order. */
export interface Tracking {
  /** Moves the tracks on to this tick. */
  predict(followed: Followed[]): void;
  leave(one: Followed): void;
  /** `isKnown` if the target needs no search. A tracking that takes it over marks it as found. */
  arrive(one: Followed, isKnown: boolean): void;
  /** One radar's look, which was made for the sake of the tracks `soughtIds`. */
  look(radar: Radar, hits: Iterable<Hit>, soughtIds: TrackId[]): void;
  /** Uses what is heard on this tick, and tells what that and the calls before did to the tracks. */
  listen(followed: Followed[]): News;
  /** The tracks that have been published and not dropped, false and tentative ones included. */
  tracks(followed: Followed[]): Track[];
}
