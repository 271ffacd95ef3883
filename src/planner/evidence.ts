import type { Mission } from '../model/mission.js';
import type { Beam } from './beam.js';
import { isStale, type Exposure, type TrackEvidence } from './exposure.js';
import { isLikelyDead, meanHealth, relaxHealth, updateHealth } from './health.js';
import { levelsAfterMiss } from './height/levels.js';
import { weighMap } from './height/map-belief.js';
import { countOutcome } from './hit-rate.js';
import { meanSight, movingChance, relaxSight, Sight, sightInBeam, updateSight } from './sight.js';
import { ANSWERS, DOUBT, SIGHT } from './tuning.js';

/** No outcome is impossible, so that no belief is ever zero. */
const SURPRISE = 1e-6;

const EVERY_SENSOR = ~0;

/** At a detection. The offsets were from an estimate that this one replaces. */
function forgetMisses(track: TrackEvidence): void {
  track.misses = 0;
  track.sights.forEach((sight, sensor) => {
    if (!(sight?.cells ?? sight?.levels ?? sight?.doubted)) return;
    sight.cells = sight.levels = undefined;
    sight.doubted = false;
    track.unread |= 1 << sensor;
  });
}

/**
 * Weighs every look, for every strategy. A miss may be owed to the sensor's health, to its sight of the target, or to
 * the target's offset from its track. Bayes' rule shares the blame, and the planner reads the result.
 */
export class Evidence {
  tick = 0;
  /** Seconds since the stream opened. */
  now = 0;
  /** The looks that may still be answered. */
  open: Exposure[] = [];
  private beams: Beam[] = [];
  private trackCount = 0;
  private mayHaveStale = false;
  /** Of the answers that were surely prompt or surely late: the part that were late, and how many that is over. */
  private readonly late = { share: 1, samples: 0 };
  /** Recent updates that answered no look, and the ticks of tracks on which they could have come. */
  private readonly outside = { updates: 0, trackTicks: ANSWERS.outsideTicks / 10 };

  /** Beliefs are kept by the sensor's place in the mission, so they go when that changes. */
  adopt(beams: Beam[], tracks: TrackEvidence[]): void {
    if (this.beams.some((beam, index) => beam !== beams[index])) {
      for (const track of tracks) track.sights.length = track.shadows.length = track.open.length = 0;
      this.open = [];
    }
    this.beams = beams;
  }

  /** Begins a tick of `seconds`, in which these looks were made at some of `count` tracks. */
  record(exposures: Exposure[], count: number, seconds: number): void {
    const { outside } = this;
    this.tick++;
    this.trackCount = count;
    this.now += seconds;
    for (const { health } of this.beams) relaxHealth(health, seconds);
    for (const look of exposures) {
      this.open.push(look);
      look.track.open.push(look);
      look.track.dueAt = look.dueAt;
      look.track.lookChance = look.share * look.inBeam * look.moving * look.chance;
    }
    let awaited = 0;
    for (const look of this.open) if (look === look.track.open[0]) awaited++;
    outside.updates *= 1 - 1 / ANSWERS.outsideTicks;
    outside.trackTicks += Math.max(count - awaited, 0) - outside.trackTicks / ANSWERS.outsideTicks;
  }

  /** The track has been detected. Returns the looks that this answers: none, if a sensor outside the mission made it. */
  answer(track: TrackEvidence): Exposure[] {
    const dueAt = track.open.reduce((first, look) => Math.min(first, look.dueAt), Infinity);
    const looks = track.open.filter((look) => look.dueAt === dueAt);
    const overdue = this.tick - track.dueAt;
    const mayBeLate = overdue > 0 && overdue <= ANSWERS.lateTicks && (looks.length > 0 || track.misses > 0);
    if (mayBeLate && this.outsideRate * ANSWERS.lateTicks < ANSWERS.lateShare) this.noteLateness(1);
    else if (looks.length === 0) this.outside.updates++;
    else if (dueAt >= this.tick) this.noteLateness(0);

    const window = 1 + this.patience + Math.max(dueAt - this.tick, 0);
    const misses = looks.map((look) => 1 - meanHealth(this.beams[look.sensor].health) * this.chanceOf(look));
    looks.forEach((look, n) => {
      // The tracker does not say which sensor detected, only that at least one did.
      const others = misses.reduce((product, miss, m) => (m === n ? product : product * miss), 1);
      this.settle(look, true, others * (1 - this.outsideRate) ** window);
    });
    if (track.misses > 0) forgetMisses(track);
    track.silentLooks = 0;
    track.confirmed = true;
    track.detectedAt = this.tick;
    return looks;
  }

  /** Ends a tick. Each look whose answer can no longer come is a miss. Returns the tracks that have had too many. */
  close({ sensors, dwell }: Mission): TrackEvidence[] {
    const { tick, patience } = this;
    const silent: TrackEvidence[] = [];
    for (const look of this.open) {
      if (look.settled) continue;
      const { track, sensor, share, inBeam, chance, moving, dueAt } = look;
      if (dueAt + patience <= tick) this.settle(look, false, (1 - this.outsideRate) ** (1 + patience));
      const { health, hitRate } = this.beams[sensor];
      if (dueAt !== tick || track.detectedAt === tick) continue;
      if (moving <= SIGHT.surelyMoving || hitRate.silent || isLikelyDead(health)) continue;
      track.silentLooks += (share * inBeam * chance) / sensors[sensor].radar.detectionProbability;
      if (track.silentLooks >= dwell.maxSilentLooks - 1e-9) silent.push(track);
    }
    let kept = 0;
    for (const look of this.open) if (!look.settled) this.open[kept++] = look;
    this.open.length = kept;
    return silent;
  }

  /**
   * Calls `read` for the beliefs that are worth reading again: those with an outcome since the last call, those of rows
   * that hold another track now, and the rest in turn, since they drift slowly. Reading `all` triples a large tick's time.
   */
  readChanged(tracks: TrackEvidence[], all: boolean, read: (sensor: number, row: number, sight?: Sight) => void): void {
    const stride = all ? 1 : Math.min(Math.ceil(tracks.length / SIGHT.readPerTick), SIGHT.readEveryTicks);
    for (let row = 0, turn = this.tick % stride; row < tracks.length; row++, turn = turn + 1 < stride ? turn + 1 : 0) {
      const track = tracks[row];
      const unread = turn === 0 || track.readAs !== row ? EVERY_SENSOR : track.unread;
      if (unread === 0) continue;
      for (let sensor = 0; sensor < this.beams.length; sensor++)
        if (unread & (1 << sensor)) read(sensor, row, this.sightOf(track, sensor));
      track.readAs = row;
      track.unread = 0;
    }
  }

  /** Whether several tracks have stopped answering, as false ones and replaced ids do. Only a miss can make that so. */
  hasStale(tracks: TrackEvidence[]): boolean {
    return (this.mayHaveStale &&= tracks.filter(isStale).length > 1);
  }

  /** The belief, brought up to date, of a sensor that has looked at the track. */
  sightOf(track: TrackEvidence, sensor: number): Sight | undefined {
    const sight = track.sights[sensor];
    if (sight) relaxSight(sight, this.now);
    return sight;
  }

  /** The chance of an update from outside the mission, for one track on one tick. */
  private get outsideRate(): number {
    return Math.min(this.outside.updates / Math.max(this.outside.trackTicks, 1), 1);
  }

  /** The ticks that a look stays open after it is due. */
  private get patience(): number {
    return this.late.share > ANSWERS.lateShare ? ANSWERS.lateTicks : 0;
  }

  private noteLateness(late: number): void {
    this.late.samples = Math.min(this.late.samples + 1, ANSWERS.lateSamples);
    this.late.share += (late - this.late.share) / this.late.samples;
  }

  /** Of a detection by this look, if the sensor is sound. */
  private chanceOf(look: Exposure): number {
    const { track, sensor, share, chance, moving } = look;
    const sight = (track.sights[sensor] = this.sightOf(track, sensor) ?? new Sight(this.now, track.confirmed));
    return share * chance * sightInBeam(sight, look) * movingChance(sight, moving);
  }

  /** With x the look's chance, a miss has the likelihood 1 − x, and a hit 1 − unaided (1 − x). */
  private settle(look: Exposure, hit: boolean, unaided: number): void {
    const { track, sensor, share, chance, moving, rise, clearance } = look;
    const inBeam = look.inBeam * (rise?.inBeam ?? 1) * (clearance?.believed ?? 1);
    const { health, hitRate, coverage, map } = this.beams[sensor];
    const ifSound = this.chanceOf(look);
    const sight = track.sights[sensor]!;
    const a = SURPRISE + (hit ? 1 - unaided : 1);
    const b = hit ? unaided : -1;
    const sound = meanHealth(health);
    const isMoving = movingChance(sight, moving);
    updateSight(sight, look, a, b * share * chance * sound * isMoving, !look.crowded);
    updateHealth(health, a, b * ifSound);
    const { now } = this;
    sight.moving = (a * isMoving + b * sound * ifSound) / (a + b * sound * ifSound);
    sight.movingAt = now;
    if (rise && !hit && !look.crowded)
      sight.levels = levelsAfterMiss(sight.levels, rise, a, (b * sound * ifSound) / rise.likely);
    if (clearance) weighMap(track.shadows[sensor]!, map, clearance, { a, b, chance: sound * ifSound, now });

    const inView = Math.min(coverage.visible, this.trackCount);
    countOutcome(hitRate, look, { hit, unaided, now, inView, fair: sight.misses < 0.9 });
    if (sight.misses < 0.5 || hitRate.silent) sight.missedFrom = now;
    sight.misses = hit && unaided > 0.5 ? 0 : sight.misses + (hit ? 0 : share * inBeam * moving);
    sight.latest = meanSight(sight);
    if (hit) sight.usual = sight.latest;
    if (!hit) track.misses += share * inBeam;
    else if (sight.doubted && unaided > 0.5) this.beams[sensor].retries = DOUBT.earned;
    this.mayHaveStale ||= isStale(track);
    const hasFaded = sight.latest * sight.moving < DOUBT.odds * sight.usual * moving;
    sight.doubted ||= track.misses > DOUBT.looks - 0.1 && hasFaded;
    look.settled = true;
    track.unread |= 1 << sensor;
    if (track.open[0] === look) track.open.shift();
    else track.open.splice(track.open.indexOf(look), 1);
  }
}
