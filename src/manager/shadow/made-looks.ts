import { RADIANS, wrap } from '../../math/angles.js';
import { tilts } from '../../drive/tilt.js';
import { beamWidthOf } from '../../drive/tuning.js';
import { levelReport } from '../../model/levelling.js';
import type { Mission, Sensor } from '../../model/mission.js';
import { zeroOf } from '../../model/mount.js';
import type { Warning } from '../../model/track.js';
import type { Pointing } from '../../planner/appraise.js';
import type { Beam } from '../../planner/beam.js';
import type { Coverage } from '../../planner/coverage.js';
import type { KnownTracks } from '../../planner/forecast.js';
import type { Command } from '../../wire/commands.js';
import { invalidField, quote } from '../../wire/problem.js';
import type { MadeLook } from '../../wire/schemas/shadow.js';
import { reportOf } from '../intake/sensors.js';

export type Account = Pick<Command, 'looked' | 'platform' | 'platforms'>;

/** Refuses a look that is of no sensor of these missions. */
export function checkLooked(looked: MadeLook[], ...missions: Mission[]): void {
  const names = (): string => missions[0].sensors.map(({ id }) => quote(id)).join(', ');
  looked.forEach(({ sensor }, index) => {
    const knows = ({ sensors }: Mission): boolean =>
      sensor === undefined ? sensors.length === 1 : sensors.some(({ id }) => id === sensor);
    if (!missions.some(knows)) throw invalidField(`/looked/${index}/sensor`, `must be one of ${names()}`);
  });
}

/** The looks that a message says a sensor has made, in level angles, or undefined if it does not say. */
export function looksOf(account: Account, sensor: Sensor, mission: Mission): MadeLook[] | undefined {
  const only = mission.sensors.length === 1 ? sensor.id : undefined;
  const { bearingDeg, elevationDeg } = reportOf(account, sensor, mission) ?? {};
  const reported = bearingDeg === undefined ? undefined : [{ bearingDeg, elevationDeg }];
  const looks = account.looked?.filter(({ sensor: id = only }) => id === sensor.id) ?? reported;
  return looks?.map((look) => levelReport(sensor.radar, look)!);
}

/** A sensor with no beam width sees one track: the nearest in bearing, if that could be the one that is meant. */
function trackAlong(
  { azimuth, azimuthSigma, obstacles }: Coverage,
  bearing: number,
  slack: number,
): number | undefined {
  let [nearest, least]: [number | undefined, number] = [undefined, Infinity];
  for (let row = 0; row < obstacles.length; row++) {
    const off = Math.abs(wrap(bearing - azimuth[row]));
    if (!obstacles[row] && off < least && off <= slack + 3 * azimuthSigma[row]) [nearest, least] = [row, off];
  }
  return nearest;
}

/** Where a reported look lay on the plane. Undefined, with a warning, if that cannot be told. */
export function locate(
  { bearingDeg, elevationDeg, seconds, target }: MadeLook,
  { id, radar }: Sensor,
  { coverage }: Beam,
  tracks: KnownTracks,
  warnings: Warning[],
): Pointing | undefined {
  const lacks = (what: string): undefined => {
    const detail = `Sensor ${quote(id)} made a look ${what}, so nothing is learnt from it.`;
    warnings.push({ id, code: 'shadow-unreported', detail });
  };
  const row = target === undefined ? undefined : tracks.rowOf(target);
  if (bearingDeg === undefined && row === undefined) return lacks(`at ${quote(target!)}, which was not a known track`);
  const bearing =
    bearingDeg === undefined ? coverage.azimuth[row!] : bearingDeg * RADIANS + zeroOf(radar, coverage.platform);
  const needsElevation = radar.beamHeightDeg !== undefined;
  if (needsElevation && elevationDeg === undefined && row === undefined) return lacks('with no elevationDeg');
  const given = elevationDeg === undefined ? undefined : elevationDeg * RADIANS;
  const elevation = tilts(radar) ? (given ?? (row === undefined ? undefined : coverage.elevation[row])) : undefined;
  const hasBeam = radar.beamWidthDeg !== undefined;
  return {
    bearing,
    elevation,
    seconds,
    main: row ?? (hasBeam ? undefined : trackAlong(coverage, bearing, beamWidthOf(radar) / 2)),
  };
}
