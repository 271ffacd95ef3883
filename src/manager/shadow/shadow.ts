import { RADIANS } from '../../math/angles.js';
import { isArray } from '../../model/array.js';
import type { Mission, Sensor } from '../../model/mission.js';
import { zeroOf } from '../../model/mount.js';
import type { Warning } from '../../model/track.js';
import { isCamera } from '../../model/view.js';
import type { Pointing } from '../../planner/appraise.js';
import type { Beam } from '../../planner/beam.js';
import type { KnownTracks } from '../../planner/forecast.js';
import type { Planner } from '../../planner/planner.js';
import type { Ledger } from '../../views/ledger.js';
import type { Command } from '../../wire/commands.js';
import { invalidField, quote } from '../../wire/problem.js';
import type { Comparison, ShadowTotal } from '../../wire/schemas/shadow.js';
import { agreementOf, pointingsOf, rowsTakenIn, worthOfChoices } from './compare.js';
import { placeBeam } from './drives.js';
import { checkLooked, locate, looksOf, type Account } from './made-looks.js';
import { overrule } from './overrule.js';
import { Pictures } from './pictures.js';

const MEANS = ['agreement', 'adviceWorth', 'lookWorth'] as const;

const inRadians = (degrees: number | undefined): number | undefined => degrees && degrees * RADIANS;

/** Runs beside another scheduler: puts the looks that were really made in place of the advice, and compares the two. */
export class Shadow {
  isOn = false;
  /** Of the tick that has just passed. */
  comparisons: Comparison[] = [];
  /** By sensor, over the whole stream. */
  readonly totals = new Map<string, ShadowTotal>();
  private readonly pictures: Pictures;

  constructor(
    private readonly tracks: KnownTracks,
    private readonly planner: Planner,
    ledger: Ledger,
    private readonly warnings: Warning[],
  ) {
    this.pictures = new Pictures(tracks, ledger);
  }

  /** Refuses a message's `looked` if it cannot be used. Changes nothing. */
  check({ looked, terms }: Command, ...missions: Mission[]): void {
    if (!looked) return;
    if (!this.isOn && !terms?.shadow) throw invalidField('/looked', 'needs a plan with "shadow": true');
    checkLooked(looked, ...missions);
  }

  /** Takes in a message that comes `seconds` after the last. Call it before the sensors and the tracks are moved on. */
  follow(account: Account, mission: Mission, beams: Beam[], seconds: number, hasLooked: boolean): void {
    this.comparisons = [];
    if (hasLooked && this.planner.first && this.planner.isFor(mission))
      return this.compare(account, mission, beams, seconds);
    // No advice has had its tick, but the message may say where the beams are.
    mission.sensors.forEach((sensor, index) => {
      const { bearingDeg, elevationDeg } = looksOf(account, sensor, mission)?.at(-1) ?? {};
      placeBeam(beams[index], sensor.radar, Math.max(seconds, 0), inRadians(bearingDeg), inRadians(elevationDeg));
    });
  }

  /** Both sides are priced from the same state, which is the one that the advice was given in. */
  private compare(account: Account, mission: Mission, beams: Beam[], seconds: number): void {
    const { planner, tracks, pictures } = this;
    const { sensors } = mission;
    const advice = sensors.map((sensor, index) => ({ looks: pointingsOf(sensor, beams[index]), worth: 0 }));
    planner.review((situation) => (advice[situation.index].worth = worthOfChoices(situation)));

    const made = sensors.map((sensor, index) => this.read(account, mission, sensor, beams[index], seconds));
    planner.review((situation) => overrule(situation, made[situation.index] ?? []));

    sensors.forEach((sensor, index) => {
      const [beam, looks] = [beams[index], made[index]];
      const targets = isCamera(sensor)
        ? pictures.watch(sensor, beam.coverage, looks?.at(-1), seconds)
        : rowsTakenIn(beam).map((row) => tracks.ids[row]);
      if (!looks) return;
      const asSettled = isCamera(sensor) || isArray(sensor) ? looks : pointingsOf(sensor, beam);
      this.note({
        sensor: sensor.id,
        agreement: agreementOf(sensor.radar, advice[index].looks, asSettled),
        adviceWorth: advice[index].worth,
        lookWorth: beam.choices.reduce((sum, { worth }) => sum + worth, 0),
        targets,
      });
    });
  }

  /** A sensor's looks, if the message tells of them. Its drives are put at the last. */
  private read(
    account: Account,
    mission: Mission,
    sensor: Sensor,
    beam: Beam,
    seconds: number,
  ): Pointing[] | undefined {
    const { id, radar } = sensor;
    const reported = looksOf(account, sensor, mission);
    if (!reported && beam.available) {
      const detail = `Sensor ${quote(id)} is in shadow, and this message does not say where it looked. Send its bearingDeg, or "looked", which may be empty.`;
      this.warnings.push({ id, code: 'shadow-unreported', detail });
    }
    const looks = reported?.flatMap((look) => locate(look, sensor, beam, this.tracks, this.warnings) ?? []);
    const last = looks?.at(-1);
    placeBeam(beam, radar, seconds, last && last.bearing - zeroOf(radar, beam.coverage.platform), last?.elevation);
    return looks;
  }

  private note(comparison: Comparison): void {
    const { sensor } = comparison;
    this.comparisons.push(comparison);
    const total = this.totals.get(sensor) ?? { sensor, ticks: 0, agreement: 0, adviceWorth: 0, lookWorth: 0 };
    this.totals.set(sensor, total);
    total.ticks++;
    for (const key of MEANS) total[key] += (comparison[key] - total[key]) / total.ticks;
  }
}
