import { isCamera } from '../../model/view.js';
import { Appraiser } from '../../planner/appraise.js';
import { meanDetectability, relaxDetectability } from '../../planner/beliefs/detectability.js';
import { meanHealth } from '../../planner/beliefs/health.js';
import { bestFurtherLook } from '../../planner/choosers/array/appraise.js';
import type { LookChoice } from '../../planner/choosers/choice.js';
import type { Claim } from '../../planner/claims/claim.js';
import { bidFor } from '../../planner/claims/demand.js';
import { PROMISES, WORTHS } from '../../planner/claims/index.js';
import { aimAt, tiltAt } from '../../planner/coverage.js';
import { ticksToTrack, type Situation } from '../../planner/situation.js';
import { DETECTABILITY } from '../../planner/tuning.js';
import type { Standing } from '../../wire/schemas/explanation.js';
import type { Manager } from '../manager.js';
import { CAUSES } from '../steering/track-warnings.js';

function claimsOn(situation: Situation, row: number): Standing['claims'] {
  // A claim may leave notes on its beam.
  const apart = { ...situation, beam: { ...situation.beam } };
  const bidOf = ({ ask }: Claim): number => {
    const asked = ask(apart) ?? {};
    return asked.holds === undefined ? bidFor(asked, row) : Number(asked.holds === row);
  };
  const promises = PROMISES.filter((claim) => bidOf(claim) > 0);
  const worths = WORTHS.map((claim) => ({ why: claim.name, worth: bidOf(claim) }));
  const bidding = worths.filter(({ worth }) => worth > 0).sort((a, b) => b.worth - a.worth);
  return [...promises.map(({ name }) => ({ why: name })), ...bidding];
}

/** A look that is on its way is worth what it will be when it gets there. */
function worthOf(appraiser: Appraiser, { bearing, goal, tilt, main, sought }: LookChoice): number {
  if (bearing === undefined) return 0;
  const arrival = { bearing: goal ?? bearing, elevation: tilt?.goal ?? tilt?.bearing, main: main ?? sought };
  return appraiser.appraise(arrival).worth;
}

function describeChoice({ tracks }: Pick<Situation, 'tracks'>, choice: LookChoice): Standing['look'] {
  const { purpose, why, isPromised = !!choice.array?.promisedPart, main = choice.sought } = choice;
  return { purpose, why, promised: isPromised, target: main === undefined ? null : tracks.ids[main] };
}

/** What a look is worth, and for an array the time that it takes. */
type Price = Pick<Standing, 'worth' | 'seconds'>;

function priceOf(situation: Situation, choice: LookChoice): Price {
  const { array } = situation.radar;
  if (!array) return { worth: worthOf(new Appraiser(situation), choice) };
  return { worth: choice.worth, seconds: choice.array && choice.array.timing.seconds + array.overheadSeconds };
}

function priceAt(situation: Situation, row: number): Price | undefined {
  const { radar, beam, tilt } = situation;
  const { coverage } = beam;
  if (radar.array) return bestFurtherLook(situation, row);
  const straight = { bearing: aimAt(coverage, radar, row), elevation: tilt && tiltAt(coverage, radar, row), main: row };
  return { worth: new Appraiser(situation).appraise(straight).worth };
}

/** What the claims made of a track when this radar chose. */
function contest(situation: Situation, row: number): Partial<Standing> {
  const { tracks, beam } = situation;
  const { coverage, choices, looks } = beam;
  const prices = choices.map((choice) => priceOf(situation, choice));
  const rates = prices.map(({ worth = 0, seconds = 1 }) => worth / seconds);
  const taking = looks.findIndex(({ targets }) => targets.includes(tracks.ids[row]));
  const shown = taking >= 0 ? taking : rates.indexOf(Math.min(...rates));
  const look = { ...describeChoice(situation, choices[shown]), ...prices[shown] };
  if (coverage.obstacles[row]) return { look };
  return {
    look,
    claims: claimsOn(situation, row),
    ...priceAt(situation, row),
    ticksAway: ticksToTrack(situation, row),
    gaveWay: beam.gaveWay.includes(row) || undefined,
  };
}

function surveyed({ mission, tracks, intake }: Manager, index: number, row: number): Standing {
  const [sensor, { coverage, choices, looks }] = [mission.sensors[index], intake.sensors.beams[index]];
  const [id, obstacle, camera] = [tracks.ids[row], coverage.obstacles[row], intake.views.cameras.get(sensor.id)];
  const look = describeChoice({ tracks }, choices[0]);
  return {
    sensor: sensor.id,
    obstacle: obstacle && CAUSES[obstacle](sensor.radar),
    chance: isCamera(sensor) ? undefined : coverage.chance[row] * coverage.pdFactor[row],
    inBeam: looks.some(({ targets }) => targets.includes(id)),
    look: camera ? { ...look, target: camera.view?.targets[0] ?? null } : look,
    turn: (camera && camera.next.indexOf(id) + 1) || undefined,
  };
}

/** The thesis's radar has no beam, and is on its dwell's lead or shares the tick out. */
function unsteered({ mission, tracks, intake, target, strategies }: Manager, row: number): Standing {
  const [{ id, radar }, { health }] = [mission.sensors[0], intake.sensors.beams[0]];
  // A copy, since bringing a belief up to date in two steps is not quite the same as in one.
  const belief = structuredClone(tracks.evidence[row].detectabilities[0]);
  if (belief) relaxDetectability(belief, intake.evidence.now);
  const why = target === null ? 'none' : strategies.name ? 'strategy' : 'dwell';
  return {
    sensor: id,
    chance: radar.detectionProbability * meanHealth(health) * meanDetectability(belief ?? DETECTABILITY.prior),
    inBeam: tracks.shares[row] > 0,
    look: { purpose: target === null ? 'idle' : 'track', why, promised: false, target },
  };
}

/** How a track stands with each sensor. */
export function standingsOf(manager: Manager, row: number): Standing[] {
  const { planner } = manager.intake;
  if (!planner.first) return [unsteered(manager, row)];
  const standings = manager.mission.sensors.map((_, index) => surveyed(manager, index, row));
  planner.review((situation) => Object.assign(standings[situation.index], contest(situation, row)));
  return standings;
}
