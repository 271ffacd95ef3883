import type { Mission } from '../model/mission.js';
import { ALTITUDE, carryForward, distanceFromPath, pathTolerance, platformAt } from '../model/platform.js';
import type { TrackId, Warning } from '../model/track.js';
import type { Command } from '../wire/commands.js';
import { checkTrackCount, Problem } from '../wire/problem.js';
import { likelyCause, longGap } from '../wire/time.js';
import { alignTracks, newestTime } from '../wire/tracks/align.js';
import type { TrackBatch } from '../wire/tracks/decode.js';
import { Clock } from './clock.js';
import { Misses } from './misses.js';
import { Symptoms } from './symptoms.js';
import { TrackTable } from './track-table.js';
import { Updates } from './updates.js';

const HOUR = 3600;

/** What the tracker has told a stream: the time, the platform and the tracks. */
export class TrackerState {
  readonly clock = new Clock();
  readonly tracks = new TrackTable();
  readonly misses: Misses;
  private readonly updates: Updates;
  private readonly symptoms: Symptoms;
  private platformSent = false;
  private altitudeSent = false;

  constructor(private readonly warnings: Warning[]) {
    this.misses = new Misses(this.tracks, warnings);
    this.updates = new Updates(this.tracks, this.misses, this.clock, warnings);
    this.symptoms = new Symptoms(warnings);
  }

  /** Checks a `plan` or `dwell` and returns the ids it would leave known. Changes nothing here. */
  admit(command: Command, mission: Mission): TrackId[] {
    if (!command.platform && !this.platformSent && mission.platform.path !== 'fixed') {
      throw new Problem('platform-required', 'The first message needs "platform": {"state": [x, vx, y, vy]}.');
    }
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
    this.movePlatform(command, mission, gap - undone);
    if (gap > 0) {
      tracks.coast(mission, gap, true);
      this.expose();
      tracks.age(gap);
    }
    if (batch?.ids.length) symptoms.noteLayout(batch.layout);
    if (batch) this.updates.replace(batch, mission);
    const isQueue = command.type === 'plan' && (command.strategy ?? 'queue') === 'queue';
    symptoms.notePlan(isQueue, clock.elapsed, tracks, this.misses);
  }

  /** Applies a `tick`, or throws before anything has changed. */
  tick(command: Command, mission: Mission, withPriors: boolean): void {
    const { clock, tracks } = this;
    const batch = command.tracks;
    const gap = clock.gapTo(command.time, mission.radar.tickSeconds);
    const absent = command.complete ? this.absentFrom(batch!) : undefined;
    this.checkGrowth(command, absent, mission);

    this.advanceClock(command, gap, mission);
    this.movePlatform(command, mission, gap);
    tracks.coast(mission, gap, withPriors);
    this.expose();
    tracks.age(gap);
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

  /** Works out how much of a look each track had on the tick in hand. */
  private expose(): void {
    const { tracks } = this;
    for (let row = 0; row < tracks.count; row++) tracks.exposure[row] = tracks.shares[row];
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

  private movePlatform({ platform: sent }: Command, { platform: path }: Mission, seconds: number): void {
    const { platform } = this.tracks;
    if (!this.altitudeSent) platform[ALTITUDE] = path.altitude;
    if (!sent) {
      if (this.platformSent) carryForward(path, platform, seconds);
      else platform.set(platformAt(path, 0));
      return;
    }
    for (let k = 0; k < 4; k++) platform[k] = sent.state[k];
    this.platformSent = true;
    if (sent.altitude !== undefined) {
      platform[ALTITUDE] = sent.altitude;
      this.altitudeSent = true;
    }
    const distance = distanceFromPath(path, platform);
    if (distance > pathTolerance(path)) {
      const detail = `The platform is ${Math.round(distance)} m off the mission's ${path.path} path, for which the policy was trained.`;
      this.warnings.push({ code: 'platform-off-path', detail });
    }
  }
}
