import { wrap } from '../../math/angles.js';
import type { RadarSettings, Sensor } from '../../model/mission.js';
import { zeroOf } from '../../model/mount.js';
import { isCamera } from '../../model/view.js';
import { Appraiser, pointingOf, type Pointing } from '../../planner/appraise.js';
import type { Beam } from '../../planner/beam.js';
import { halfHeight } from '../../planner/beliefs/elevation.js';
import { LIKELY_IN_BEAM } from '../../planner/choosers/choice.js';
import { halfBeam } from '../../planner/coverage.js';
import type { Situation } from '../../planner/situation.js';

/** Where a sensor's chosen looks lie. A camera's choice has no angles, but its order has. */
export function pointingsOf(sensor: Sensor, { choices, order: { move, tilt, main }, coverage }: Beam): Pointing[] {
  if (!isCamera(sensor)) return choices.filter(({ bearing }) => bearing !== undefined).map(pointingOf);
  return move ? [{ bearing: move.angle + zeroOf(sensor.radar, coverage.platform), elevation: tilt?.angle, main }] : [];
}

/** What a radar's chosen looks are worth together. */
export function worthOfChoices(situation: Situation): number {
  if (situation.radar.array) return situation.beam.choices.reduce((sum, { worth }) => sum + worth, 0);
  const appraiser = new Appraiser(situation);
  const seeing = situation.beam.choices.filter(({ sees }) => sees);
  return seeing.reduce((sum, choice) => sum + appraiser.spend(pointingOf(choice)).worth, 0);
}

/** The rows that a radar's chosen looks are likely to take in. */
export function rowsTakenIn({ choices, coverage }: Beam): number[] {
  const taken = choices.flatMap(({ lit, main }) =>
    lit.filter(({ row, likely }) => row === main || likely >= LIKELY_IN_BEAM),
  );
  return [...new Set(taken.map(({ row }) => row))].filter((row) => !coverage.obstacles[row]);
}

/** Whether a direction is inside the beam of a look. An elevation that is not known is taken to be. */
export function isWithin(radar: RadarSettings, look: Pointing, { bearing, elevation }: Pointing): boolean {
  const isOver = Math.abs((elevation ?? NaN) - (look.elevation ?? NaN)) > halfHeight(radar);
  return radar.beamWidthDeg !== undefined && Math.abs(wrap(bearing - look.bearing)) <= halfBeam(radar) && !isOver;
}

export function agree(radar: RadarSettings, advice: Pointing, look: Pointing): boolean {
  return (look.main !== undefined && look.main === advice.main) || isWithin(radar, advice, look);
}

/** The pairs of an advised and a made look that agree, as a part of the longer list. To be idle as advised agrees too. */
export function agreementOf(radar: RadarSettings, advised: Pointing[], made: Pointing[]): number {
  const unmatched = [...advised];
  for (const look of made) {
    const match = unmatched.findIndex((advice) => agree(radar, advice, look));
    if (match >= 0) unmatched.splice(match, 1);
  }
  const longer = Math.max(advised.length, made.length);
  return longer === 0 ? 1 : (advised.length - unmatched.length) / longer;
}
