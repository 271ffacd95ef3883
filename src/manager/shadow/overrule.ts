import type { Move, Position } from '../../drive/position.js';
import { Appraiser, pointingOf, type Appraisal, type Pointing } from '../../planner/appraise.js';
import { IDLE } from '../../planner/beam.js';
import { asArrayChoices } from '../../planner/choosers/array/appraise.js';
import { LIKELY_IN_BEAM, NO_LOOK, type LookChoice } from '../../planner/choosers/choice.js';
import { bestRow } from '../../planner/claims/demand.js';
import type { Situation } from '../../planner/situation.js';
import { agree } from './compare.js';

/** Another scheduler's look, as if the planner had chosen it. With no `appraisal` it could see nothing. */
function asChoice({ bearing, elevation, main }: Pointing, appraisal: Appraisal | undefined): LookChoice {
  const { lit = [], parts = [], searching = 0, worth = 0 } = appraisal ?? {};
  const sees = appraisal !== undefined;
  const tilt = elevation === undefined ? undefined : { bearing: elevation, sees };
  const look = { bearing, sees, tilt, why: 'shadow', lit, worth };
  if (!sees) return { ...look, purpose: 'slew' };
  const best = bestRow(Float64Array.from(parts, (part, n) => (lit[n].likely < LIKELY_IN_BEAM ? 0 : part)));
  const row = main ?? (best === undefined || 2 * searching > worth ? undefined : lit[best].row);
  return { ...look, purpose: row === undefined ? 'search' : 'track', main: row };
}

const stay = ({ angle = 0 }: Position): Move => ({ from: angle, angle, isPush: false });

function asTurningChoices(situation: Situation, looks: Pointing[]): LookChoice[] {
  const { beam, tilt } = situation;
  const appraiser = new Appraiser(situation);
  const sees = beam.position.looked !== undefined && (!tilt || beam.tilt.looked !== undefined);
  return looks.map((look) => asChoice(look, sees ? appraiser.spend(look) : undefined));
}

/** Makes these looks a radar's choices and its order, so that the tick is settled by them. Its drives must be at the last. */
export function overrule(situation: Situation, looks: Pointing[]): void {
  const { radar, beam, tilt } = situation;
  const choices = (radar.array ? asArrayChoices : asTurningChoices)(situation, looks).map((made): LookChoice => {
    // A look that does as advised serves the advice's claim, and some claims keep count of their looks.
    const advice = beam.choices.find((choice) => choice.sees && agree(radar, pointingOf(choice), pointingOf(made)));
    if (!advice || !made.lit.some(({ row }) => row === advice.main)) return { ...made, why: 'shadow' };
    const { purpose, main, why, isPromised } = advice;
    return { ...made, purpose, main, why, isPromised };
  });
  const last = choices.at(-1);
  beam.choices = last ? choices : [NO_LOOK];
  beam.order = last
    ? { purpose: last.purpose, main: last.main, move: stay(beam.position), tilt: tilt && stay(beam.tilt) }
    : IDLE;
}
