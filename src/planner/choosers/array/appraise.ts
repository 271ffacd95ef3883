import { pointingOf, type Pointing } from '../../appraise.js';
import type { Situation } from '../../situation.js';
import type { LookChoice } from '../choice.js';
import { ArrayTick } from './tick.js';

/* Prices an array's looks by the worths alone, whoever chose them. */

/** Each look is taken for the nearest of the array's lengths. One that the face cannot make is left out. */
function booked(situation: Situation, looks: Pointing[]): ArrayTick {
  const { array, tickSeconds } = situation.radar;
  const { lengths, referenceSeconds } = array!;
  const tick = new ArrayTick(situation, tickSeconds);
  for (const { bearing, elevation = 0, seconds = referenceSeconds } of looks) {
    if (!tick.face.windowFor(bearing)) continue;
    const apart = lengths.map((length) => Math.abs(Math.log(length.seconds / seconds)));
    tick.allocation.book(tick.allocation.open({ azimuth: bearing, elevation }), apart.indexOf(Math.min(...apart)));
  }
  return tick;
}

/** These looks, as if the array's chooser had chosen them. */
export function asArrayChoices(situation: Situation, looks: Pointing[]): LookChoice[] {
  return booked(situation, looks).choices(() => true);
}

/** The look at a track that would add most to the chosen ones for its time, overhead included. */
export function bestFurtherLook(situation: Situation, row: number): { worth: number; seconds: number } | undefined {
  const chosen = situation.beam.choices.filter(({ array }) => array).map(pointingOf);
  const { allocation } = booked(situation, chosen);
  const prospect = allocation.prospects.find((one) => one.row === row);
  allocation.timetable.left = situation.radar.tickSeconds;
  const spot = prospect && allocation.open(prospect);
  if (!spot || allocation.weigh(spot, false) === 0) return undefined;
  const seconds = allocation.takes[spot.offer];
  return { worth: spot.rate * seconds, seconds };
}
