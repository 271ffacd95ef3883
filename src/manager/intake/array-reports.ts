import { RADIANS, wrap } from '../../math/angles.js';
import { turnRateOf, type ArrayState } from '../../model/array.js';
import type { RadarSettings, Sensor } from '../../model/mission.js';
import { invalidField, quote } from '../../wire/problem.js';
import type { PlatformReport } from '../../wire/schemas/looks.js';
import { toSeconds } from '../../wire/time.js';

/** A report that is older than this, in seconds, is on another clock. */
const OLDEST_REPORT = 10;

/** Refuses what a report says of an array, unless it applies to one of these forms of its sensor. */
export function checkArrayReport({ share, boresightDeg }: PlatformReport, forms: Sensor[], pointer: string): void {
  const arrays = forms.flatMap(({ radar }) => radar.array ?? []);
  const sensor = `sensor ${quote(forms[0].id)}`;
  if (share !== undefined && arrays.length === 0)
    throw invalidField(`${pointer}/share`, `applies only to an array, and ${sensor} has no radar.array`);
  if (boresightDeg === undefined || arrays.some((array) => array.rpm || array.boresightDeg === boresightDeg)) return;
  const advice = "On a vehicle that turns, measure its sector from 'heading' and send headingDeg";
  throw invalidField(
    `${pointer}/boresightDeg`,
    `applies only to a turning face, and ${sensor} has no array.rpm. ${advice}`,
  );
}

/** Takes the share of the coming tick, and turns the face on by `seconds` unless the report says where it is. */
export function updateArray(
  state: ArrayState,
  radar: RadarSettings,
  report: PlatformReport | undefined,
  seconds: number,
  now: number | undefined,
): void {
  const turnRate = turnRateOf(radar);
  state.share = report?.share;
  if (turnRate === 0) state.boresight = undefined;
  else if (report?.boresightDeg === undefined)
    state.boresight = wrap((state.boresight ?? radar.array!.boresightDeg! * RADIANS) + turnRate * seconds);
  else {
    const age = (now ?? NaN) - toSeconds(report.time);
    state.boresight = wrap(report.boresightDeg * RADIANS + turnRate * (Math.abs(age) < OLDEST_REPORT ? age : 0));
  }
}
