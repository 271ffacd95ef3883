import type { Mission } from '../../model/mission.js';
import type { TrackId, Warning } from '../../model/track.js';
import { Evidence } from '../../planner/beliefs/evidence.js';
import type { Exposure } from '../../planner/beliefs/exposure.js';
import { creditLooks } from '../../planner/forecast.js';
import { hasGoals } from '../../planner/goals.js';
import { Planner } from '../../planner/planner.js';
import { STARVED } from '../../planner/tuning.js';
import { Views } from '../../views/views.js';
import type { Command } from '../../wire/commands.js';
import { checkTrackCount } from '../../wire/problem.js';
import { likelyCause, longGap } from '../../wire/time.js';
import { alignTracks, newestTime } from '../../wire/tracks/align.js';
import type { TrackBatch } from '../../wire/tracks/decode.js';
import { Shadow } from '../shadow/shadow.js';
import { Clock } from './clock.js';
import { Sensors, type Reports } from './sensors.js';
import { StreamChecks } from './stream-checks.js';
import { Timeouts } from './timeout.js';
import { TrackTable } from './track-table.js';
import { Updates } from './updates.js';

const HOUR = 3600;

/** Takes in a tracker's messages, and keeps what they have told: the time, the sensors, the tracks and the evidence. */
export class Intake {
  readonly clock = new Clock();
  readonly tracks = new TrackTable();
  readonly evidence = new Evidence();
  readonly timeouts = new Timeouts(this.tracks);
  readonly views: Views;
  readonly planner: Planner;
  readonly sensors: Sensors;
  readonly shadow: Shadow;
  /** Whether the mission or the tracks call for replies with looks. Stays on until the next `plan` or `dwell`. */
  steered = false;
  /** Whether the tracks come from a feed that does not answer looks. */
  passive = false;
  private surveyed = false;
  private readonly updates: Updates;
  private readonly checks: StreamChecks;

  constructor(private readonly warnings: Warning[]) {
    this.views = new Views(this.tracks, warnings);
    this.planner = new Planner(this.tracks, this.evidence, this.views);
    this.sensors = new Sensors(warnings);
    this.shadow = new Shadow(this.tracks, this.planner, this.views.ledger, warnings);
    this.updates = new Updates(this.tracks, this.evidence, this.timeouts, this.clock, this.sensors, warnings);
    this.checks = new StreamChecks(warnings);
  }

  /** Whether the tracker lately kept no covariance, so that its predictions may pass for detections. */
  get hidesMisses(): boolean {
    return this.evidence.tick < this.updates.frozenAt + STARVED.memoryTicks;
  }

  /** How many detections the tracker has reported. */
  get detections(): number {
    return this.updates.detections;
  }

  /** The planner, with its picture of the coming tick up to date. */
  survey(mission: Mission): Planner {
    if (!this.surveyed) this.planner.survey(mission, this.sensors.beams);
    this.surveyed = true;
    return this.planner;
  }

  /** Checks a `plan` or `dwell` and returns the ids it would leave known. Changes nothing here. */
  admit(command: Command, mission: Mission): TrackId[] {
    this.sensors.check(command, mission);
    this.shadow.check(command, mission);
    this.sensors.requirePlaces(command, mission);
    if (!command.tracks) return this.tracks.ids;
    command.time ??= newestTime(command.tracks, mission);
    this.updates.recallScheduling(command.tracks);
    alignTracks(command.tracks, command.time, mission);
    return command.tracks.ids;
  }

  /** Starts over from an admitted `plan` or `dwell`, which may set the clock back. */
  restart(command: Command, mission: Mission): void {
    const { clock, tracks, checks } = this;
    const { time, tracks: batch } = command;
    tracks.learning = command.strategy === 'revisit';
    const undone = clock.undoJump(time);
    if (undone > 0) this.updates.rewind(undone, mission);
    const gap = time === undefined || clock.now === undefined ? 0 : Math.max(time - clock.now, 0);
    this.noteGap(gap, !batch && tracks.count > 0, mission);
    clock.advance(gap, time);
    if (time !== undefined) checks.noteStatedTime();
    // A client may send a plan in place of a tick, after making the looks.
    const looked = gap > mission.radar.tickSeconds / 2;
    this.adoptSensors(mission);
    this.moveSensors(command, mission, gap - undone, looked);
    // Looks that were chosen for another mission's sensors cannot be weighed as this one's.
    if (!this.planner.isFor(mission)) this.planner.suspend();
    if (gap > 0) tracks.coast(mission, gap, true);
    if (looked) this.evidence.record(this.expose(mission, gap), tracks.count, gap);
    this.shadow.isOn = command.terms?.shadow ?? false;
    this.passive = command.terms?.passive ?? false;
    this.updates.isPassive = this.passive;
    if (this.passive) this.assumeAnswers(mission);
    if (batch?.ids.length) checks.noteLayout(batch.layout);
    if (batch) this.updates.replace(batch, mission);
    const isQueue = command.type === 'plan' && (command.strategy ?? 'queue') === 'queue';
    checks.notePlan(isQueue, clock.elapsed, tracks);
    if (looked) this.evidence.close(mission);
    this.steered = false;
    this.refresh(mission);
  }

  /** Applies a `tick`, or throws before anything has changed. `latest` may be about to replace `mission`. */
  tick(command: Command, mission: Mission, latest: Mission, withPriors: boolean): void {
    const { clock, tracks } = this;
    const batch = command.tracks;
    this.sensors.check(command, latest, mission);
    this.shadow.check(command, latest, mission);
    const gap = clock.gapTo(command.time, mission.radar.tickSeconds);
    const absent = command.complete ? this.absentFrom(batch!) : undefined;
    this.checkGrowth(command, absent, mission);

    this.advanceClock(command, gap, mission);
    this.moveSensors(command, mission, gap, true);
    if (latest !== mission) this.sensors.foresee(command, latest);
    tracks.coast(mission, gap, withPriors);
    this.evidence.record(this.expose(mission, gap), tracks.count, gap);
    if (this.passive) this.assumeAnswers(mission);
    if (batch?.ids.length) {
      this.checks.noteLayout(batch.layout);
      this.updates.recallScheduling(batch);
      alignTracks(batch, clock.now, mission);
      this.updates.merge(batch, mission);
    }

    const count = tracks.count;
    if (command.dropped) this.drop(command.dropped, batch);
    if (absent) this.drop(absent.filter((id) => tracks.rowOf(id) !== undefined));
    this.dropSilent(mission);
    if (tracks.count < count) tracks.normalizeShares();
    this.refresh(mission);
  }

  /** A tick on which every look brings what it is expected to. */
  rehearse(mission: Mission): void {
    const { tracks, evidence } = this;
    const { tickSeconds } = mission.radar;
    this.clock.advance(tickSeconds, undefined);
    this.moveSensors({}, mission, tickSeconds, true);
    tracks.coast(mission, tickSeconds, false);
    evidence.record(this.expose(mission, tickSeconds), tracks.count, tickSeconds);
    this.assumeAnswers(mission);
    this.refresh(mission);
  }

  /** Takes up a replaced mission. */
  adopt(mission: Mission): void {
    this.adoptSensors(mission);
    this.refresh(mission);
  }

  /** Credits each open look with what it is expected to bring, and counts it as answered. */
  private assumeAnswers({ sensors }: Mission): void {
    const { tracks, evidence } = this;
    for (const { track, sensor, share, chance, moving, inBeam, vertical, clearance, echo } of evidence.open.splice(0)) {
      const row = tracks.rowOf(track.id);
      if (row === undefined) continue;
      const { platform } = this.sensors.beams[sensor];
      const pd = share * chance * moving * inBeam;
      creditLooks(tracks, row, sensors[sensor].radar, platform, pd, pd, 0, echo?.noise);
      if (inBeam * (vertical?.inBeam ?? 1) > 0.5) tracks.unseen[row] = 0;
      // A look at what the map hides is not expected to prove the map wrong.
      if (clearance && clearance.believed < 0.5) track.open.length = 0;
      if (track.open.length > 0) evidence.answer(track);
    }
  }

  private adoptSensors(mission: Mission): void {
    this.sensors.adopt(mission);
    this.views.adopt(mission);
    this.evidence.adopt(this.sensors.beams, this.tracks.evidence);
    this.tracks.platform.set(this.sensors.beams[0].platform);
  }

  /** The tracks or the mission have changed, so nothing that was planned holds. */
  private refresh(mission: Mission): void {
    this.timeouts.review();
    this.planner.suspend();
    this.surveyed = false;
    this.steered ||= mission.steered || !this.sensors.beams[0].inUse || hasGoals(mission, this.tracks);
    if (this.steered) this.survey(mission);
  }

  /** The looks that the tracks had in the last `seconds`. Ends the waits of those that had one. */
  private expose(mission: Mission, seconds: number): Exposure[] {
    const { radar } = mission;
    const { tracks, planner } = this;
    const { shares, lead, evidence } = tracks;
    this.views.settle(mission, this.sensors.beams, seconds);
    const looks = planner.first && planner.settle(seconds);
    // A tick that is shared out among tracks is no single look, so its shares stand for it.
    if (looks && !(shares[lead] < 1 && looks.some(({ track }) => track === evidence[lead]))) return looks;
    const [chance, dueAt] = [radar.detectionProbability, this.evidence.tick + 1 + (radar.delayTicks ?? 0)];
    const shared: Exposure[] = [];
    for (let row = 0; row < tracks.count; row++) {
      if (shares[row] === 0) continue;
      shared.push({
        track: evidence[row],
        sensor: 0,
        share: shares[row],
        chance,
        moving: 1,
        dueAt,
        settled: false,
        crowded: false,
        offset: 0,
        azimuthSigma: 0,
        half: Infinity,
        inBeam: 1,
        vertical: undefined,
        clearance: undefined,
      });
      tracks.waited[row] = 0;
    }
    return shared;
  }

  private dropSilent(mission: Mission): void {
    for (const track of this.evidence.close(mission)) {
      const row = this.tracks.rowOf(track.id);
      if (row === undefined || this.tracks.evidence[row] !== track) continue;
      const detail = `Dropped after ${mission.dwell.maxSilentLooks} looks brought no detection (dwell.maxSilentLooks). Send it again to restore it.`;
      this.warnings.push({ id: track.id, code: 'track-silent', detail });
      this.tracks.remove(row);
    }
  }

  private advanceClock({ time, tracks: batch }: Command, gap: number, mission: Mission): void {
    const { clock, checks } = this;
    // A pause of some minutes is just a pause if it ends with news of most tracks, unless it is a tick in milliseconds.
    const renewed = batch !== undefined && 2 * batch.ids.length > this.tracks.count && gap < HOUR;
    this.noteGap(gap, !renewed || Math.round(gap / mission.radar.tickSeconds / 1000) === 1, mission);
    checks.noteTick();
    const newest = time === undefined && batch ? newestTime(batch, mission) : undefined;
    clock.advance(gap, time ?? (clock.now === undefined ? newest : undefined));
    if (time !== undefined) checks.noteStatedTime();
    else if (newest !== undefined) checks.noteTrackTime(newest, clock.now!, mission);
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
    const present = new Set([...ids, ...rejected.map(({ id }) => id)]);
    return this.tracks.ids.filter((id) => !present.has(id));
  }

  private checkGrowth({ tracks: batch, dropped = [] }: Command, absent: TrackId[] | undefined, mission: Mission): void {
    const isKnown = (id: TrackId): boolean => this.tracks.rowOf(id) !== undefined;
    const joining = batch?.ids.filter((id) => !isKnown(id)).length;
    if (!joining) return;
    const leaving = new Set(dropped.concat(absent ?? []).filter(isKnown)).size;
    checkTrackCount(this.tracks.count + joining - leaving, mission.assets.length);
  }

  private drop(ids: TrackId[], batch?: TrackBatch): void {
    const updated = new Set(ids.length > 0 ? batch?.ids : undefined);
    for (const id of ids) {
      const row = this.tracks.rowOf(id);
      if (row === undefined) {
        this.warnings.push({ id, code: 'unknown-track', detail: 'It was dropped, but is not a known track.' });
        continue;
      }
      if (!this.passive) this.updates.noteDrop(row);
      this.tracks.remove(row);
      if (!updated.has(id)) continue;
      const detail =
        'It was both updated and dropped in this tick, and is dropped. If the id now names a new target, send that again.';
      this.warnings.push({ id, code: 'updated-and-dropped', detail });
    }
  }

  private moveSensors(reports: Reports, mission: Mission, seconds: number, looked: boolean): void {
    const { shadow, sensors } = this;
    if (shadow.isOn) shadow.follow(reports, mission, sensors.beams, seconds, looked);
    sensors.move(reports, mission, seconds, looked, this.clock.now, !shadow.isOn);
    this.tracks.platform.set(this.sensors.beams[0].platform);
  }
}
