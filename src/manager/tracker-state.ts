import { coast } from '../micro/dwell.js';
import type { Mission } from '../model/mission.js';
import { motionOver } from '../model/motion.js';
import { ALTITUDE, carryForward, distanceFromPath, pathTolerance, platformAt } from '../model/platform.js';
import type { TrackId, Warning } from '../model/track.js';
import type { Command } from '../wire/commands.js';
import { checkTrackCount, Problem } from '../wire/problem.js';
import { alignTracks, newestTime } from '../wire/tracks/align.js';
import { Clock } from './clock.js';
import { TrackTable } from './track-table.js';

/** What the tracker has told a stream: the time, the platform and the tracks. */
export class TrackerState {
  readonly clock = new Clock();
  readonly tracks = new TrackTable();
  private platformSent = false;
  private altitudeSent = false;

  constructor(private readonly warnings: Warning[]) {}

  /** Checks a `plan` or `dwell` and returns the ids it would leave known. Changes nothing here. */
  admit(command: Command, mission: Mission): TrackId[] {
    if (!command.platform && !this.platformSent && mission.platform.path !== 'fixed') {
      throw new Problem('platform-required', 'The first message needs "platform": {"state": [x, vx, y, vy]}.');
    }
    if (!command.tracks) return this.tracks.ids;
    command.time ??= newestTime(command.tracks);
    alignTracks(command.tracks, command.time, mission);
    return command.tracks.ids;
  }

  /** Starts over from an admitted `plan` or `dwell`, which may set the clock back. */
  restart(command: Command, mission: Mission): void {
    const { now } = this.clock;
    const gap = command.time === undefined || now === undefined ? 0 : Math.max(command.time - now, 0);
    if (command.tracks) this.tracks.clear();
    if (gap > 0) coast(this.tracks, motionOver(mission, gap));
    if (command.tracks) this.tracks.update(command.tracks);
    this.clock.advance(gap, command.time);
    this.movePlatform(command, mission, gap);
  }

  /** Applies a `tick`, or throws before anything has changed. */
  tick(command: Command, mission: Mission, withPriors: boolean): void {
    const { clock, tracks } = this;
    const gap = clock.gapTo(command.time, mission.radar.tickSeconds);
    this.checkGrowth(command, mission);

    const updates = command.tracks;
    clock.advance(gap, command.time ?? (clock.now === undefined && updates ? newestTime(updates) : undefined));
    this.movePlatform(command, mission, gap);
    coast(tracks, motionOver(mission, gap), withPriors);
    for (let row = 0; row < tracks.count; row++) {
      tracks.silentLooks[row] += tracks.shares[row];
      tracks.waited[row] = tracks.shares[row] > 0 ? 0 : tracks.waited[row] + gap;
    }
    if (updates) {
      alignTracks(updates, clock.now, mission);
      tracks.update(updates);
    }

    const count = tracks.count;
    if (command.dropped) for (const id of command.dropped) this.drop(id);
    this.dropSilent(mission.dwell.maxSilentLooks);
    if (tracks.count < count) tracks.normalizeShares();
  }

  private checkGrowth({ tracks: updates, dropped }: Command, mission: Mission): void {
    let joining = 0;
    if (updates) for (const id of updates.ids) if (this.tracks.rowOf(id) === undefined) joining++;
    if (joining === 0) return;
    let leaving = 0;
    for (const id of new Set(dropped)) if (this.tracks.rowOf(id) !== undefined) leaving++;
    checkTrackCount(this.tracks.count + joining - leaving, mission.assets.length);
  }

  private drop(id: TrackId): void {
    const row = this.tracks.rowOf(id);
    if (row === undefined)
      this.warnings.push({ id, code: 'unknown-track', detail: 'It was dropped, but is not a known track.' });
    else this.tracks.remove(row);
  }

  private dropSilent(limit: number): void {
    const { tracks } = this;
    for (let row = tracks.count - 1; row >= 0; row--) {
      // Shares that add up to the limit may fall short of it by rounding.
      if (tracks.silentLooks[row] < limit - 1e-9) continue;
      const detail = `Dropped after ${limit} looks brought no update (dwell.maxSilentLooks). Send it again to restore it.`;
      this.warnings.push({ id: tracks.ids[row], code: 'track-silent', detail });
      tracks.remove(row);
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
