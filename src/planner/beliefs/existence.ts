import { clamp } from '../../math/angles.js';
import { EXISTENCE } from '../tuning.js';

/** Neither a tracker's word nor any run of looks makes it certain. */
const DOUBT = 1e-6;

/** Where a track began, and for how much of a false track it has been counted there. */
export interface Birth {
  place: { falseTracks: number };
  sensor: { falseTracks: number; dropped: number };
  counted: number;
}

/** Whether a track has a target behind it. */
export class Existence {
  chance = EXISTENCE.known;
  /** Its detections, with the one that began it. A track that came in a plan has had enough. */
  hits = Infinity;
  /** Its tracker's word, if that has given one. */
  saidTentative: boolean | undefined;
  saidChance: number | undefined;
  /** Kept while it is tentative. */
  birth: Birth | undefined;
}

export function isTentative({ saidTentative, hits }: Existence): boolean {
  return saidTentative ?? hits < EXISTENCE.confirmingHits;
}

/** Takes the tracker's word where it is news. One that repeats itself must not undo what the looks have shown since. */
export function heed(existence: Existence, tentative: boolean | undefined, chance: number | undefined): void {
  // A track that stops saying `tentative` is so no longer.
  const says = tentative ?? (existence.saidTentative === undefined ? undefined : false);
  const isNewlyConfirmed = says === false && isTentative(existence);
  if (chance !== undefined && chance !== existence.saidChance) setExistence(existence, chance);
  else if (isNewlyConfirmed && chance === undefined)
    setExistence(existence, Math.max(existence.chance, EXISTENCE.confirmed));
  existence.saidTentative = says;
  existence.saidChance = chance ?? existence.saidChance;
}

/** Bayes' rule, for an outcome with these likelihoods. */
export function updateExistence(existence: Existence, ifReal: number, ifFalse: number): void {
  const real = existence.chance * ifReal;
  setExistence(existence, real / (real + (1 - existence.chance) * ifFalse));
}

export function setExistence(existence: Existence, chance: number): void {
  existence.chance = clamp(chance, DOUBT, 1 - DOUBT);
}

/** Targets leave unannounced, and some that seemed gone come back. */
export function relaxExistence(existence: Existence, seconds: number): void {
  const { chance } = existence;
  const change = (1 - chance) / EXISTENCE.returnSeconds - chance / EXISTENCE.lifeSeconds;
  existence.chance += Math.min(seconds, EXISTENCE.lifeSeconds / 2) * change;
}
