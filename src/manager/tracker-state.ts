import type { Mission } from '../model/mission.js';
import type { TrackId, Warning } from '../model/track.js';
import { creditLooks } from '../planner/forecast.js';
import { Planner, type Sighted } from '../planner/planner.js';
import type { Command } from '../wire/commands.js';
import { checkTrackCount } from '../wire/problem.js';
import { likelyCause, longGap } from '../wire/time.js';
import { alignTracks, newestTime } from '../wire/tracks/align.js';
import type { TrackBatch } from '../wire/tracks/decode.js';
import { Clock } from './clock.js';
import { Misses } from './misses.js';
import { Sensors, type Reports } from './sensors.js';
import { Symptoms } from './symptoms.js';
import { TrackTable } from './track-table.js';
import { Updates } from './updates.js';

const HOUR = 3600;

/** What the tracker has told a stream: the time, the sensors and the tracks. */
export class TrackerState {
  readonly clock = new Clock();
  readonly tracks = new TrackTable();
  readonly planner = new Planner(this.tracks);
  readonly sensors: Sensors;
  readonly misses: Misses;
  private readonly updates: Updates;
  private readonly symptoms: Symptoms;

  constructor(private readonly warnings: Warning[]) {
    this.sensors = new Sensors(warnings);
    this.misses = new Misses(this.tracks, warnings);
    this.updates = new Updates(this.tracks, this.misses, this.clock, this.sensors, warnings);
    this.symptoms = new Symptoms(warnings);
  }

  /** Checks a `plan` or `dwell` and returns the ids it would leave known. Changes nothing here. */
  admit(command: Command, mission: Mission): TrackId[] {
    this.sensors.check(command, mission);
    this.sensors.requirePlaces(command, mission);
    if (!command.tracks) return this.tracks.ids;
    command.time ??= newestTime(command.tracks, mission);
    this.updates.recallScheduling(command.tracks);
    alignTracks(command.tracks, command.time, mission);
    return command.tracks.ids;
  }

  /** Starts over from an admitted `plan` or `dwell`, which may set the clock back. */
  restart(command: Command, mission: Mission): void {
    const { clock, tracks, symptoms } = this;
    const { time, tracks: batch } = command;
    const undone = clock.undoJump(time);
    if (undone > 0) this.updates.rewind(undone, mission);
    const gap = time === undefined || clock.now === undefined ? 0 : Math.max(time - clock.now, 0);
    this.noteGap(gap, !batch && tracks.count > 0, mission);
    clock.advance(gap, time);
    if (time !== undefined) symptoms.noteStatedTime();
    // A client may send a plan in place of a tick, after making the looks.
    const looked = gap > mission.radar.tickSeconds / 2;
    this.adopt(mission);
    this.moveSensors(command, mission, gap - undone, looked);
    if (gap > 0) {
      tracks.coast(mission, gap, true);
      tracks.age(gap);
    }
    if (looked) this.expose(mission, gap);
    if (batch?.ids.length) symptoms.noteLayout(batch.layout);
    if (batch) this.updates.replace(batch, mission);
    const isQueue = command.type === 'plan' && (command.strategy ?? 'queue') === 'queue';
    symptoms.notePlan(isQueue, clock.elapsed, tracks, this.misses);
  }

  /** Applies a `tick`, or throws before anything has changed. `latest` may be about to replace `mission`. */
  tick(command: Command, mission: Mission, latest: Mission, withPriors: boolean): void {
    const { clock, tracks } = this;
    const batch = command.tracks;
    this.sensors.check(command, latest, mission);
    const gap = clock.gapTo(command.time, mission.radar.tickSeconds);
    const absent = command.complete ? this.absentFrom(batch!) : undefined;
    this.checkGrowth(command, absent, mission);

    this.advanceClock(command, gap, mission);
    this.moveSensors(command, mission, gap, true);
    if (latest !== mission) this.sensors.foresee(command, latest);
    tracks.coast(mission, gap, withPriors);
    tracks.age(gap);
    this.expose(mission, gap);
    this.misses.charge(mission);
    if (batch?.ids.length) {
      this.symptoms.noteLayout(batch.layout);
      this.updates.recallScheduling(batch);
      alignTracks(batch, clock.now, mission);
      this.updates.merge(batch, mission);
    }

    const count = tracks.count;
    if (command.dropped) this.drop(command.dropped, mission, batch);
    if (absent)
      this.drop(
        absent.filter((id) => tracks.rowOf(id) !== undefined),
        mission,
      );
    this.misses.review(mission);
    if (tracks.count < count) tracks.normalizeShares();
  }

  /** A tick on which every look brings what it is expected to. */
  rehearse(mission: Mission): void {
    const { tickSeconds } = mission.radar;
    this.clock.advance(tickSeconds, undefined);
    this.moveSensors({}, mission, tickSeconds, true);
    this.tracks.coast(mission, tickSeconds, false);
    this.tracks.age(tickSeconds);
    for (const { row, sensor, chance } of this.expose(mission, tickSeconds)) {
      creditLooks(this.tracks, row, mission.sensors[sensor].radar, this.sensors.beams[sensor].platform, chance);
    }
  }

  /** Takes up a mission's sensors. */
  adopt(mission: Mission): void {
    this.sensors.adopt(mission);
    this.tracks.platform.set(this.sensors.beams[0].platform);
  }

  /** Works out how much of a look each track had in the last `seconds`, and ends the waits of those that had one. */
  private expose({ radar }: Mission, seconds: number): Sighted[] {
    const { tracks, planner } = this;
    const sighted = planner.settle(seconds);
    // A tick that is shared out among tracks is no single look, so its shares stand for it.
    const byShares =
      !planner.first || (tracks.shares[tracks.lead] < 1 && sighted.some(({ row }) => row === tracks.lead));
    for (let row = 0; row < tracks.count; row++) {
      tracks.exposure[row] = byShares ? tracks.shares[row] : 0;
      if (tracks.exposure[row] > 0) tracks.waited[row] = tracks.litBy[row] = 0;
    }
    for (const { row, sensor, chance, expected } of byShares ? [] : sighted) {
      tracks.litBy[row] = (tracks.exposure[row] > 0 ? tracks.litBy[row] : 0) | (1 << sensor);
      tracks.exposure[row] += chance / radar.detectionProbability;
      if (expected) tracks.waited[row] = 0;
    }
    return sighted;
  }

  private advanceClock({ time, tracks: batch }: Command, gap: number, mission: Mission): void {
    const { clock, symptoms } = this;
    // A pause of some minutes is just a pause if it ends with news of most tracks, unless it is a tick in milliseconds.
    const renewed = batch !== undefined && 2 * batch.ids.length > this.tracks.count && gap < HOUR;
    this.noteGap(gap, !renewed || Math.round(gap / mission.radar.tickSeconds / 1000) === 1, mission);
    symptoms.noteTick();
    const newest = time === undefined && batch ? newestTime(batch, mission) : undefined;
    clock.advance(gap, time ?? (clock.now === undefined ? newest : undefined));
    if (time !== undefined) symptoms.noteStatedTime();
    else if (newest !== undefined) symptoms.noteTrackTime(newest, clock.now!, mission);
  }

  private noteGap(gap: number, suspect: boolean, { radar }: Mission): void {
    if (gap <= longGap(radar.tickSeconds)) return;
    this.clock.markJump();
    if (!suspect) return;
    const detail = `The stream's time jumped by ${Math.round(gap)} s, and its tracks were predicted over that. ${likelyCause(gap)} A plan with the right time undoes it.`;
    this.warnings.push({ code: 'long-gap', detail });
  }

  /** The known ids that a whole list leaves out. A rejected track is still in the list. */
  private absentFrom({ ids, rejected }: TrackBatch): TrackId[] {
    const present = new Set<TrackId | null>(ids);
    for (const { id } of rejected) present.add(id);
    return this.tracks.ids.filter((id) => !present.has(id));
  }

  private checkGrowth({ tracks: batch, dropped = [] }: Command, absent: TrackId[] | undefined, mission: Mission): void {
    let joining = 0;
    if (batch) for (const id of batch.ids) if (this.tracks.rowOf(id) === undefined) joining++;
    if (joining === 0) return;
    let leaving = 0;
    for (const id of new Set(dropped.concat(absent ?? []))) if (this.tracks.rowOf(id) !== undefined) leaving++;
    checkTrackCount(this.tracks.count + joining - leaving, mission.assets.length);
  }

  private drop(ids: TrackId[], mission: Mission, batch?: TrackBatch): void {
    const updated = new Set(ids.length > 0 ? batch?.ids : undefined);
    for (const id of ids) {
      const row = this.tracks.rowOf(id);
      if (row === undefined) {
        this.warnings.push({ id, code: 'unknown-track', detail: 'It was dropped, but is not a known track.' });
        continue;
      }
      this.misses.noteDropped(row, mission);
      this.tracks.remove(row);
      if (!updated.has(id)) continue;
      const detail =
        'It was both updated and dropped in this tick, and is dropped. If the id now names a new target, send that again.';
      this.warnings.push({ id, code: 'updated-and-dropped', detail });
    }
  }

  private moveSensors(reports: Reports, mission: Mission, seconds: number, looked: boolean): void {
    this.sensors.move(reports, mission, seconds, looked);
    this.tracks.platform.set(this.sensors.beams[0].platform);
  }
}
