import type { Mission } from '../../model/mission.js';
import type { Beam } from '../beam.js';
import { isOn } from '../rules.js';
import { ANSWERS, DETECTABILITY, RETRY } from '../tuning.js';
import {
  Detectability,
  detectabilityAhead,
  detectabilityInBeam,
  movingChance,
  relaxDetectability,
  splitIntoCells,
  updateDetectability,
  type Likelihood,
} from './detectability.js';
import { elevationAfterMiss } from './elevation.js';
import { updateExistence } from './existence.js';
import { isMissing, type Exposure, type TrackEvidence } from './exposure.js';
import { FalseAlarms } from './false-alarms.js';
import { isLikelyDead, meanHealth, relaxHealth, updateHealth } from './health.js';
import { countOutcome, judgeSilence } from './hit-rate.js';
import { weighMap } from './map-belief.js';
import { SearchGrid } from './search-grid.js';
import { weighSize } from './size.js';

/** No outcome is impossible, so that no belief is ever zero. */
const SURPRISE = 1e-6;

const EVERY_SENSOR = ~0;

/** At a detection. The offsets were from an estimate that this one replaces. */
function forgetMisses(track: TrackEvidence): void {
  track.misses = 0;
  track.detectabilities.forEach((belief, sensor) => {
    if (!belief || belief.isFound) return;
    belief.cells = belief.elevationCells = undefined;
    belief.isFound = true;
    track.unread |= 1 << sensor;
  });
}

/** What a look brought. `unaided` is the chance that no other sensor would have brought a detection. */
interface Outcome {
  hit: boolean;
  unaided: number;
  /** The chance that a false alarm would have passed for one. */
  falseHit: number;
  /** What the tracker said of a hit. One that is only assumed says nothing of the target's size. */
  heard?: { snrDb?: number };
}

/**
 * Weighs every look, for every strategy. A miss may be owed to the track's existence, the sensor's health, the target's
 * detectability, or its offset from its track. Bayes' rule shares the blame, and the planner reads the result.
 */
export class Evidence {
  tick = 0;
  /** Seconds since the stream opened. */
  now = 0;
  /** The looks that may still be answered. */
  open: Exposure[] = [];
  readonly searchGrid = new SearchGrid();
  readonly falseAlarms = new FalseAlarms(this.searchGrid);
  private beams: Beam[] = [];
  private trackCount = 0;
  /** Of the answers that were surely prompt or surely late: the part that were late, and how many that is over. */
  private readonly late = { share: 1, samples: 0 };
  /** Recent updates that answered no look, and the ticks of tracks on which they could have come. */
  private readonly outside = { updates: 0, trackTicks: ANSWERS.outsideTicks / 10 };

  /** Beliefs are kept by the sensor's place in the mission, so they go when that changes. */
  adopt(beams: Beam[], tracks: TrackEvidence[]): void {
    if (this.beams.some((beam, index) => beam !== beams[index])) {
      for (const track of tracks) track.detectabilities.length = track.shadows.length = track.open.length = 0;
      for (const beam of beams) beam.unanswered = [];
      this.open = [];
    }
    this.beams = beams;
  }

  adoptSearch(mission: Mission): void {
    this.searchGrid.adopt(mission);
    this.falseAlarms.adopt(mission);
  }

  /** Begins a tick of `seconds`, in which these looks were made at some of `count` tracks. */
  record(exposures: Exposure[], count: number, seconds: number): void {
    const { outside } = this;
    this.tick++;
    this.trackCount = count;
    this.now += seconds;
    for (const { health } of this.beams) relaxHealth(health, seconds);
    this.falseAlarms.fade(seconds, this.beams);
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

  /**
   * The track has been detected, unless that was a false alarm in its gate, as a look brings with the chance `falseHit`.
   * Returns the looks that this answers: none, if a sensor outside the mission made it.
   */
  answer(track: TrackEvidence, falseHit = 0, heard?: Outcome['heard']): Exposure[] {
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
      this.settle(look, { hit: true, unaided: others * (1 - this.outsideRate) ** window, falseHit, heard });
    });
    const missed = looks.length > 0 ? misses.reduce((product, miss) => product * miss) : 0;
    updateExistence(track.existence, SURPRISE + 1 - missed * (1 - falseHit), falseHit);
    track.existence.hits++;
    this.falseAlarms.recount(track.existence);
    if (track.misses > 0) forgetMisses(track);
    track.silentLooks = 0;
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
      if (dueAt + patience <= tick)
        this.settle(look, { hit: false, unaided: (1 - this.outsideRate) ** (1 + patience), falseHit: 0 });
      const { health, hitRate } = this.beams[sensor];
      if (dueAt !== tick || track.detectedAt === tick) continue;
      if (moving <= DETECTABILITY.surelyMoving || hitRate.silent || isLikelyDead(health)) continue;
      track.silentLooks += (share * inBeam * chance) / sensors[sensor].radar.detectionProbability;
      if (track.silentLooks >= dwell.maxSilentLooks - 1e-9) silent.push(track);
    }
    for (const { hitRate } of this.beams) judgeSilence(hitRate, this.now);
    let kept = 0;
    for (const look of this.open) if (!look.settled) this.open[kept++] = look;
    this.open.length = kept;
    return silent;
  }

  /**
   * Calls `read` for the beliefs that are worth reading again: those with an outcome since the last call, those of rows
   * that hold another track now, and the rest in turn, since they drift slowly. Reading `all` makes a tick of 1,000 tracks a fifth slower.
   */
  readChanged(
    tracks: TrackEvidence[],
    all: boolean,
    read: (sensor: number, row: number, detectability?: Detectability) => void,
  ): void {
    const stride = all
      ? 1
      : Math.min(Math.ceil(tracks.length / DETECTABILITY.readPerTick), DETECTABILITY.readEveryTicks);
    for (let row = 0, turn = this.tick % stride; row < tracks.length; row++, turn = turn + 1 < stride ? turn + 1 : 0) {
      const track = tracks[row];
      const unread = turn === 0 || track.readAs !== row ? EVERY_SENSOR : track.unread;
      if (unread === 0) continue;
      for (let sensor = 0; sensor < this.beams.length; sensor++)
        if (unread & (1 << sensor)) read(sensor, row, this.detectabilityOf(track, sensor));
      track.readAs = row;
      track.unread = 0;
    }
  }

  /** The belief, brought up to date, of a sensor that has looked at the track. */
  detectabilityOf(track: TrackEvidence, sensor: number): Detectability | undefined {
    const detectability = track.detectabilities[sensor];
    if (detectability) relaxDetectability(detectability, this.now);
    return detectability;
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
    const detectability = (track.detectabilities[sensor] =
      this.detectabilityOf(track, sensor) ?? new Detectability(this.now));
    return share * chance * detectabilityInBeam(detectability, look) * movingChance(detectability, moving);
  }

  /** With x the look's chance at a real target, a miss has the likelihood 1 − x, and a hit 1 − unaided (1 − x). */
  private settle(look: Exposure, outcome: Outcome): void {
    const { hit, unaided: byNoOther, falseHit } = outcome;
    const { track, sensor, share, moving, vertical, clearance } = look;
    const { health, hitRate } = this.beams[sensor];
    const { now } = this;
    const unaided = byNoOther * (1 - falseHit);
    const ifReal = { base: SURPRISE + (hit ? 1 - unaided : 1), slope: hit ? unaided : -1 };
    const [ifSound, sound] = [this.chanceOf(look), meanHealth(health)];
    const belief = track.detectabilities[sensor]!;
    this.weighTarget(look, ifReal, sound * ifSound);
    if (look.echo && (!hit || outcome.heard)) {
      const lit = Math.min((track.existence.chance * sound * ifSound) / look.echo.pd, 1);
      weighSize(track.size!, { unitSnr: look.echo.unitSnr, lit, unaided, hit, snrDb: outcome.heard?.snrDb }, now);
    }

    // One detection may have been a false alarm, however many arrivals the mission expects.
    if (track.existence.hits > 1) this.weighSensor(look, outcome, ifReal, ifSound);

    const covered = share * look.inBeam * (vertical?.inBeam ?? 1) * (clearance?.believed ?? 1);
    if (belief.misses < 0.5 || hitRate.silent) belief.missedFrom = now;
    if (!hit) {
      updateExistence(track.existence, ifReal.base - sound * ifSound, 1);
      this.falseAlarms.recount(track.existence);
      belief.isFound = false;
      belief.misses += covered * moving;
      track.misses += covered;
    } else if (byNoOther > 0.5) {
      belief.misses = 0;
      const beam = this.beams[sensor];
      if (isMissing(belief)) beam.failedRetries = Math.max(beam.failedRetries - RETRY.forgiven, -RETRY.forgiven);
    }
    const answerChance =
      (track.existence.chance * meanHealth(health) * detectabilityAhead(belief, look) * belief.moving) / (moving || 1);
    belief[hit ? 'usualChance' : 'answerChance'] = answerChance;
    look.settled = true;
    track.unread |= 1 << sensor;
    if (track.open[0] === look) track.open.shift();
    else track.open.splice(track.open.indexOf(look), 1);
  }

  /** A look at a false track says nothing of the sensor, so each counts by its track's chance of being real. */
  private weighSensor(look: Exposure, { hit, unaided, falseHit }: Outcome, ifReal: Likelihood, ifSound: number): void {
    const { health, hitRate, coverage } = this.beams[look.sensor];
    const real = look.track.existence.chance;
    updateHealth(health, real * ifReal.base + (1 - real) * (hit ? falseHit : 1), real * ifReal.slope * ifSound);
    // Another sensor would have answered anyway.
    if (unaided < 0.5) return;
    const alone = real * unaided + 1 - real;
    const fair = look.track.detectabilities[look.sensor]!.misses < 0.9;
    const counted = { hit, unaided: alone * (1 - falseHit), real: (real * unaided) / alone, falseHit, fair };
    countOutcome(hitRate, look, counted, this.now, Math.min(coverage.visible, this.trackCount));
  }

  /** Updates all that may have kept a real target from a look, whose chance of detecting it was `pd`. */
  private weighTarget(look: Exposure, { base, slope }: Likelihood, pd: number): void {
    const { track, sensor, share, chance, half, crowded, vertical, clearance } = look;
    const { health, map } = this.beams[sensor];
    const belief = track.detectabilities[sensor]!;
    const moving = movingChance(belief, look.moving);
    const keepsOffset = slope < 0 && !crowded && isOn('look-aside');
    if (keepsOffset && half < Math.PI / 2) splitIntoCells(belief);
    const ifClear = share * chance * meanHealth(health) * moving;
    updateDetectability(belief, look, { base, slope: slope * ifClear });
    belief.moving = (base * moving + slope * pd) / (base + slope * pd);
    belief.movingAt = this.now;
    if (keepsOffset && vertical)
      belief.elevationCells = elevationAfterMiss(belief.elevationCells, vertical, base, (slope * pd) / vertical.likely);
    if (clearance) weighMap(track.shadows[sensor]!, map, clearance, { a: base, b: slope, chance: pd, now: this.now });
  }
}
