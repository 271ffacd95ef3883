import type { SchedulerClient } from '../../client/client.js';
import type { SchedulerStream } from '../../client/stream.js';
import type { SensorLook } from '../../model/sensor-look.js';
import type { Picture } from '../../recordings/picture.js';
import { RECORD_LAYOUT } from '../../recordings/record.js';
import type { Step } from '../../recordings/replay.js';
import { Problem, PROBLEM_STATUS } from '../../wire/problem.js';
import type { Decision, PlanReply } from '../../wire/replies.js';
import type { MissionConfig } from '../../wire/schemas/mission.js';
import type { StrategyName } from '../../wire/schemas/stream.js';
import type { Tally } from '../tally.js';
import { Geometry } from './geometry.js';
import type { MissionCopy } from './mission-copy.js';
import type { DeviceNotes } from './mount.js';
import type { Rig } from './rig.js';

export interface DriverSettings {
  client: SchedulerClient;
  missionId: string;
  strategy?: StrategyName;
  passive?: boolean;
  mission: MissionCopy;
  /** Of the mission as it is at the start. */
  geometry: Geometry;
  picture: Picture;
  rig: Rig;
  tally: Tally;
  /** For a live feed, whose time runs on while a connection is being made. */
  present?: () => Step | undefined;
}

/** Tells a stream what has changed in the picture, and gives the looks that come back to the devices. */
export class Driver {
  ticks = 0;
  private readonly stream: SchedulerStream;
  private start: number | undefined;
  private time = 0;
  private connected = true;
  private config: MissionConfig;
  private geometry: Geometry;

  constructor(private readonly settings: DriverSettings) {
    const { client, missionId, strategy, passive, picture, rig, tally, present } = settings;
    [this.config, this.geometry] = [settings.mission.config!, settings.geometry];
    this.stream = client.stream(missionId, {
      strategy,
      label: 'bridge',
      retrySeconds: Infinity,
      picture: () => {
        this.time = present?.()?.time ?? this.time;
        const { time } = this;
        const platforms = this.geometry.platforms(rig.reports(time, true), this.elapsed);
        return { time, layout: RECORD_LAYOUT, tracks: picture.all(), ...platforms, passive, limits: rig.limits() };
      },
      onDisconnect: (cause) => {
        if (this.connected) tally.add('disconnected', `${cause.message} Trying again.`, Infinity);
        this.connected = false;
      },
    });
  }

  private get elapsed(): number {
    return this.time - (this.start ??= this.time);
  }

  /** The looks of the coming tick, with its time. */
  async step({ time, restart }: Step): Promise<({ time: number } & SensorLook & DeviceNotes)[]> {
    const { picture, rig, tally } = this.settings;
    if (time < this.time) this.start = undefined;
    this.time = time;
    const reply = await this.exchange(restart);
    this.connected = true;
    this.ticks++;
    for (const { id, code, detail } of [...(reply.rejected ?? []), ...(reply.warnings ?? [])]) {
      // A warning about a sensor names it.
      tally.add(
        code,
        id === undefined || detail.startsWith('Sensor ') ? detail : `track ${JSON.stringify(id)}: ${detail}`,
        1,
      );
    }

    const { geometry } = this;
    const { tickSeconds } = geometry;
    const lookTime = Math.round((this.time + tickSeconds) * 1e6) / 1e6;
    const next = reply.next === null ? undefined : picture.get(String(reply.next));
    const looks = reply.looks ?? [geometry.lookAt(next, lookTime, this.elapsed + tickSeconds)];
    return looks.map((look) => ({ time: lookTime, ...look, ...rig.point(look) }));
  }

  private async exchange(restart: boolean): Promise<Decision | PlanReply> {
    const { mission, picture, rig } = this.settings;
    const { time } = this;
    try {
      if (this.adopt() || restart || rig.needsPlan) return await this.plan();
      const platforms = this.geometry.platforms(rig.reports(time, false));
      return await this.stream.tick({ time, layout: RECORD_LAYOUT, ...picture.changes(), ...platforms });
    } catch (error) {
      if (!(error instanceof Problem) || PROBLEM_STATUS[error.code] !== 400) throw error;
      // The message may have named a sensor that the mission has just lost.
      await mission.refresh().catch(() => {});
      if (mission.config === this.config) throw error;
      return this.exchange(true);
    }
  }

  /** Takes up the mission if it has been replaced. Returns whether that calls for a new plan. */
  private adopt(): boolean {
    const { mission, rig, tally, geometry: first } = this.settings;
    if (mission.config === this.config) return false;
    const before = this.geometry;
    const geometry = (this.geometry = new Geometry((this.config = mission.config!)));
    if (geometry.isLike(before)) return false;
    tally.log("The mission's sensors have changed, and are taken up.");
    if (geometry.tickSeconds !== first.tickSeconds) {
      const pace = `the bridge keeps to ${first.tickSeconds} s until it is restarted`;
      tally.log(`warning: the mission's tickSeconds is now ${geometry.tickSeconds}, but ${pace}.`);
    }
    rig.adopt(geometry.mission);
    return true;
  }

  /** A plan keeps what the stream knows of each id in it, so tracks that have gone are dropped first. */
  private async plan(): Promise<PlanReply> {
    const { dropped } = this.settings.picture.changes();
    if (dropped.length > 0) await this.stream.tick({ dropped });
    return this.stream.plan();
  }

  close(): void {
    this.stream.close();
  }
}
