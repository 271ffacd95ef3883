import { orient } from '../../drive/heading.js';
import { updateDrive } from '../../drive/report.js';
import { updateTilt } from '../../drive/tilt.js';
import { levelReport } from '../../model/levelling.js';
import type { Mission, Sensor } from '../../model/mission.js';
import { ALTITUDE, carryForward, distanceFromPath, pathTolerance, platformAt } from '../../model/platform.js';
import type { Warning } from '../../model/track.js';
import { Beam, IDLE } from '../../planner/beam.js';
import type { Command } from '../../wire/commands.js';
import { invalidField, pointerTo, Problem, quote } from '../../wire/problem.js';
import type { PlatformReport } from '../../wire/schemas/looks.js';
import { checkArrayReport, updateArray } from './array-reports.js';

export type Reports = Pick<Command, 'platform' | 'platforms'>;

export function reportOf(
  { platform, platforms }: Reports,
  { id }: Sensor,
  { sensors }: Mission,
): PlatformReport | undefined {
  if (platforms) return Object.hasOwn(platforms, id) ? platforms[id] : undefined;
  return sensors.length === 1 ? platform : undefined;
}

/** Where each sensor is and where it points, from what the client reports and by dead reckoning in between. */
export class Sensors {
  /** Those of the mission in force, in its order. */
  beams: Beam[] = [];
  /** Also those of a mission that is about to replace it. */
  private readonly known = new Map<string, Beam>();

  constructor(private readonly warnings: Warning[]) {}

  /** Refuses reports that name no sensor of these missions, or say what does not apply to theirs. */
  check(reports: Reports, ...missions: Mission[]): void {
    this.checkNames(reports, missions);
    for (const mission of missions) {
      for (const sensor of mission.sensors) {
        const report = reportOf(reports, sensor, mission);
        if ((report?.share ?? report?.boresightDeg) === undefined) continue;
        const forms = missions.flatMap(({ sensors }) => sensors.filter(({ id }) => id === sensor.id));
        checkArrayReport(report!, forms, reports.platforms ? pointerTo('/platforms', sensor.id) : '/platform');
      }
    }
  }

  private checkNames({ platform, platforms }: Reports, missions: Mission[]): void {
    if (!platforms && (!platform || missions[0].sensors.length === 1)) return;
    if (platform && platforms) throw invalidField('/platform', 'must be left out when platforms is sent');
    const names = (): string => missions[0].sensors.map(({ id }) => quote(id)).join(', ');
    if (platform && missions.every(({ sensors }) => sensors.length > 1)) {
      throw invalidField('/platform', `does not say which sensor it is. Send "platforms", by id: ${names()}`);
    }
    for (const id in platforms) {
      if (missions.some(({ sensors }) => sensors.some((sensor) => sensor.id === id))) continue;
      throw invalidField(pointerTo('/platforms', id), `is not a sensor of this mission, which has ${names()}`);
    }
  }

  /** Refuses to start without knowing where each moving sensor is. */
  requirePlaces(reports: Reports, mission: Mission): void {
    for (const sensor of mission.sensors) {
      const [beam, report] = [this.known.get(sensor.id), reportOf(reports, sensor, mission)];
      const inUse = report?.available ?? beam?.inUse ?? true;
      if (sensor.platform.path === 'fixed' || report?.state || beam?.stateSent || !inUse) continue;
      const state = '{"state": [x, vx, y, vy]}';
      const field =
        mission.sensors.length > 1 ? `"platforms": {${quote(sensor.id)}: ${state}}` : `"platform": ${state}`;
      throw new Problem('platform-required', `The first message needs ${field}.`);
    }
  }

  /** Takes up a mission's sensors. Those whose ids stay keep what is known of them. */
  adopt(mission: Mission): void {
    this.beams = mission.sensors.map((sensor) => {
      const beam = this.beamOf(sensor);
      if (!beam.stateSent) this.place(beam, sensor, mission, undefined, 0);
      return beam;
    });
    for (const [id, beam] of this.known) if (!this.beams.includes(beam)) this.known.delete(id);
  }

  /** Moves every sensor on by `seconds`. Once it has `looked`, its drive has had its order, if it `takesOrders`. */
  move(reports: Reports, mission: Mission, seconds: number, looked: boolean, now?: number, takesOrders = true): void {
    mission.sensors.forEach((sensor, index) => {
      const beam = this.beams[index];
      const report = levelReport(
        sensor.radar,
        reportOf(reports, sensor, mission),
        beam.position.angle,
        beam.tilt.angle,
      );
      this.place(beam, sensor, mission, report, seconds);
      if (report?.state) this.checkPath(beam, sensor, mission);
      if (sensor.radar.array) updateArray(beam.array, sensor.radar, report, seconds, now);
      if (!takesOrders) return;
      const { move, tilt } = looked && beam.available ? beam.order : IDLE;
      updateDrive(beam.position, sensor, { move, seconds, report, now }, this.warnings);
      updateTilt(beam.tilt, sensor, { move: tilt, seconds, report, now }, this.warnings);
    });
  }

  /** Keeps the reports of sensors that only the `coming` mission has. */
  foresee(reports: Reports, coming: Mission): void {
    for (const sensor of coming.sensors) {
      const beam = this.beamOf(sensor);
      if (this.beams.includes(beam)) continue;
      const report = levelReport(sensor.radar, reportOf(reports, sensor, coming));
      this.place(beam, sensor, coming, report, 0);
      if (sensor.radar.array) updateArray(beam.array, sensor.radar, report, 0, undefined);
      updateDrive(beam.position, sensor, { seconds: 0, report }, []);
      updateTilt(beam.tilt, sensor, { seconds: 0, report }, []);
    }
  }

  private beamOf({ id }: Sensor): Beam {
    if (!this.known.has(id)) this.known.set(id, new Beam(id));
    return this.known.get(id)!;
  }

  private place(
    beam: Beam,
    sensor: Sensor,
    { origin, steered }: Mission,
    report: PlatformReport | undefined,
    seconds: number,
  ): void {
    const [{ platform }, path] = [beam, sensor.platform];
    if (!beam.stateSent)
      platform.set(platformAt(path, 0).subarray(0, beam.headingAge < Infinity ? ALTITUDE : undefined));
    if (report?.state) for (let k = 0; k < 4; k++) platform[k] = report.state[k];
    else if (beam.stateSent) carryForward(path, platform, seconds);
    beam.stateSent ||= report?.state !== undefined;
    beam.altitude = report?.altitude ?? beam.altitude;
    platform[ALTITUDE] = beam.altitude ?? path.altitude;
    beam.headingAge = orient(platform, sensor.radar, origin, report, beam.headingAge + seconds);
    beam.inUse = report?.available ?? beam.inUse;
    beam.available = beam.inUse && (beam.stateSent || path.path === 'fixed' || !steered);
    beam.awaySeconds = beam.available ? 0 : beam.awaySeconds + seconds;
  }

  private checkPath({ platform }: Beam, { id, platform: path }: Sensor, { sensors }: Mission): void {
    const distance = distanceFromPath(path, platform);
    if (distance <= pathTolerance(path)) return;
    const off = `is ${Math.round(distance)} m off the mission's ${path.path} path`;
    const detail =
      sensors.length > 1 ? `Sensor ${quote(id)} ${off}.` : `The platform ${off}, for which the policy was trained.`;
    this.warnings.push({ code: 'platform-off-path', detail });
  }
}
