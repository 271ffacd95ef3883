import type { Drive, Step } from '../../drive/drive.js';
import { RADIANS, wrap } from '../../math/angles.js';
import { cellDetectability, meanDetectability, type Detectability } from '../beliefs/detectability.js';
import { halfHeight } from '../beliefs/elevation.js';
import { measuredHealth } from '../beliefs/health.js';
import { CELLS, cellEdge } from '../beliefs/offset.js';
import { bestRow, demandsOn, type Demand } from '../claims/demand.js';
import { aimAt, halfBeam, litBy, tiltAt, withinBeamHeight } from '../coverage.js';
import { ticksToTrack, type Chooser, type Setting, type Situation } from '../situation.js';
import { OFFSET } from '../tuning.js';
import { BearingProfile } from './bearing-profile.js';
import { LIKELY_IN_BEAM, NO_LOOK, type LookChoice } from './choice.js';
import { chooseElevation, refineElevation } from './pencil.js';

type Steps = Step & { tilt?: Step };

const profile = new BearingProfile();

/** A beam that makes one look a tick, for the first demand that it can serve. */
export const chooseForTurningBeam: Chooser = (situation) => {
  for (const demand of demandsOn(situation)) {
    const choice = serve(situation, demand);
    if (choice) return [{ ...choice, isPromised: demand.isPromise }];
  }
  return [NO_LOOK];
};

function serve(situation: Situation, demand: Demand): LookChoice | undefined {
  const { holds } = demand;
  if (holds !== undefined) return lookAt(situation, holds, demand.why(holds), true);
  return situation.radar.beamWidthDeg === undefined ? chooseTrack(situation, demand) : chooseBearing(situation, demand);
}

/** A look at one track, or a slew if the drive cannot get there in a tick and the dwell need not be `held`. */
export function lookAt(setting: Setting, row: number, why: string, held = false): LookChoice {
  const { radar, beam, drive } = setting;
  const tilt = setting.tilt?.toward(tiltAt(beam.coverage, radar, row), held);
  const step = withTilt(drive.toward(aimAt(beam.coverage, radar, row), held), tilt);
  const main = held || (step.goal === undefined && step.sees) ? row : undefined;
  const purpose = main === undefined || !step.sees ? 'slew' : purposeOf(setting, main, step);
  const lit = step.sees ? litBy(beam.coverage, radar, step.bearing, main, tilt?.bearing) : [];
  return { ...step, purpose, why, main, sought: row, lit, worth: Number(held) };
}

/** A look reacquires if its main track's misses have sent it so far aside that the estimate is not in the beam. */
function purposeOf(
  { radar, beam: { coverage } }: Setting,
  main: number,
  { bearing, tilt }: Steps,
): 'track' | 'reacquire' {
  const { cells, elevationCells } = coverage.detectabilities[main] ?? {};
  const isAside = cells && Math.abs(wrap(bearing - coverage.azimuth[main])) > halfBeam(radar);
  const isOver = elevationCells && tilt && Math.abs(tilt.bearing - coverage.elevation[main]) > halfHeight(radar);
  return isAside || isOver ? 'reacquire' : 'track';
}

/** A pencil beam sees if both its drives let it, and is on its way while either is. */
function withTilt(step: Step, tilt: Step | undefined): Steps {
  if (!tilt) return step;
  const goal = step.goal ?? (tilt.goal === undefined ? undefined : step.bearing);
  return { bearing: step.bearing, sees: step.sees && tilt.sees, goal, tilt };
}

/** With no beam width a look sees one track: the one with the largest bid for each tick it takes. */
function chooseTrack(situation: Situation, demand: Demand): LookChoice | undefined {
  const { bids } = demand;
  if (!bids) return undefined;
  let row: number | undefined;
  for (let one = 0, most = 0; one < bids.length; one++) {
    const rate = bids[one] > most ? bids[one] / ticksToTrack(situation, one) : 0;
    if (rate > most) [row, most] = [one, rate];
  }
  return row === undefined ? undefined : { ...lookAt(situation, row, demand.why(row)), worth: bids[row], bids };
}

/** The look for which the bids of the tracks and the search cells add up to most. */
function chooseBearing(situation: Situation, demand: Demand): LookChoice | undefined {
  const { sensor, radar, beam } = situation;
  const { bids, grid } = demand;
  const { coverage } = beam;
  const step: Steps | undefined = situation.tilt
    ? stepPencil(situation, demand, situation.tilt)
    : stepAlong(situation, demand);
  if (!step) return undefined;
  const { bearing, goal, sees, tilt } = step;
  const isAtGoal = (row: number): boolean => Math.abs(wrap(coverage.azimuth[row] - goal!)) <= halfBeam(radar);
  const sought = goal === undefined ? goal : bids && bestRow(bids.map((bid, row) => Number(isAtGoal(row)) * bid));
  const lit = sees ? litBy(coverage, radar, bearing, undefined, tilt?.bearing) : [];
  const parts = lit.map(({ row, likely }) =>
    !bids || (goal !== undefined && likely < LIKELY_IN_BEAM) ? 0 : bids[row] * likely,
  );
  const tracking = parts.reduce((sum, part) => sum + part, 0);
  const { worth: searching = 0, cell } =
    grid?.appraise(sensor, measuredHealth(beam.health), bearing, tilt?.bearing) ?? {};
  const look = { ...step, sought, lit, bids, worth: tracking + searching };
  if (look.worth === 0 || !sees) return { ...look, purpose: 'slew', why: demand.why(sought) };
  if (searching > tracking) return { ...look, purpose: 'search', why: demand.why(), cell };
  const main = lit[bestRow(Float64Array.from(parts))!].row;
  return { ...look, purpose: purposeOf(situation, main, step), why: demand.why(main), main };
}

function stepPencil(situation: Situation, demand: Demand, tilt: Drive): Steps | undefined {
  const chosen = chooseElevation(situation, demand, tilt);
  if (!chosen) return undefined;
  const { beamElevation, isBar, hasTime } = chosen;
  const passing = tilt.toward(beamElevation, false);
  const onTheWay = hasTime && passing.sees ? stepAlong(situation, demand, passing.bearing) : undefined;
  if (onTheWay && onTheWay.goal === undefined) return withTilt(onTheWay, passing);
  const step = stepAlong(situation, demand, beamElevation);
  if (!step || isBar) return step && withTilt(step, passing);
  return withTilt(
    step,
    tilt.toward(refineElevation(situation, demand, beamElevation, step.goal ?? step.bearing), false),
  );
}

/** The step to the bearing with the most worth, within the beam's height of `elevation` if that is given. */
function stepAlong(situation: Situation, { bids: all, grid }: Demand, elevation?: number): Step | undefined {
  const { sensor, radar, beam, drive } = situation;
  const { coverage } = beam;
  const [beamWidth, half] = [radar.beamWidthDeg! * RADIANS, halfHeight(radar)];
  const bids = elevation === undefined ? all : all?.slice();
  for (let row = 0; bids && elevation !== undefined && row < bids.length; row++)
    if (bids[row] > 0) bids[row] *= withinBeamHeight(coverage, half, row, elevation);
  const first = bids && bestRow(bids);
  profile.reset(beamWidth, first === undefined ? drive.start : coverage.azimuth[first]);
  if (bids) addBids(situation, bids);
  const undetected = grid?.offer(sensor, measuredHealth(beam.health), profile, elevation) ?? 0;
  if (first === undefined && undetected === 0) return undefined;
  profile.finish();
  return drive.choose(profile, beamWidth, undetected > 0);
}

/** Spreads each track's bid over the bearings at which its target may be. */
function addBids({ radar, beam: { coverage } }: Situation, bids: Float64Array): void {
  const { azimuth, azimuthSigma, detectabilities } = coverage;
  const half = halfBeam(radar);
  let slight = 0;
  for (let row = 0; bids.length > OFFSET.manyTracks && row < bids.length; row++) slight += bids[row];
  slight *= OFFSET.slight;
  for (let row = 0; row < bids.length; row++) {
    if (!(bids[row] > 0)) continue;
    const detectability = detectabilities[row];
    if (detectability?.cells) addCells(detectability, azimuth[row], azimuthSigma[row], half, bids[row]);
    else if (bids[row] < slight) profile.addEvenly(azimuth[row], Math.sqrt(3) * azimuthSigma[row], bids[row]);
    else profile.add(azimuth[row], azimuthSigma[row], bids[row]);
  }
}

function addCells(detectability: Detectability, azimuth: number, sigma: number, half: number, bid: number): void {
  const scale = bid / meanDetectability(detectability);
  for (let cell = 0; cell < CELLS; cell++) {
    const [from, to] = [cellEdge(cell, sigma, half), cellEdge(cell + 1, sigma, half)];
    profile.addEvenly(
      azimuth + (from + to) / 2,
      (to - from) / 2,
      scale * cellDetectability(detectability.cells!, cell),
    );
  }
}
