import { threatAt, threatField } from '../../macro/threat.js';
import type { Purpose } from '../../model/sensor-look.js';
import { sizeFor, weighSize, type Size } from '../../planner/beliefs/size.js';
import { compass } from '../drive.js';
import { altitudeOf, type Order } from '../orders.js';
import type { Scenario } from '../scenario.js';
import type { Track } from '../tracker.js';
import type { BeamPosition, Dwell, Place, SimulatedArray } from './array.js';
import { Raster } from './raster.js';
import { RULES, secondsFor, type Candidate, type Job, type Rule } from './rules.js';
import type { ArrayBaselineName, CommonSettings } from './settings.js';

/** A tentative track's size is hardly known, so its look is made long enough for this SNR. */
const CONFIRM_SNR_DB = 20;

/** What a baseline remembers of a track. */
interface Memory {
  size: Size;
  /** The size to go by, in m². */
  rcs: number;
  litOn: number;
  /** Looks of its own that have missed in a row, and the length of the last. */
  misses: number;
  seconds: number;
}

/** A look on a track, whose outcome is yet to be heard. */
interface Awaited {
  track: Track;
  tick: number;
  unitSnr: number;
  isOwn: boolean;
}

/**
 * Fills an array's ticks by one of the `RULES`: tracks first, then confirmation, then search, which goes ahead of both
 * once it has waited long enough. It learns sizes as the service does, and skips a track that another look lights.
 */
export class ArrayBaseline {
  private readonly rule: Rule;
  private readonly settings: CommonSettings;
  private readonly raster: Raster | undefined;
  private readonly memories = new WeakMap<Track, Memory>();
  private awaited: Awaited[] = [];
  /** The radar's seconds that search has waited for, less those that its looks have made up. */
  private searchWait = 0;
  /** The tick in hand. */
  private looks: (Dwell & { order: Order; cosine: number; track?: Track })[] = [];
  private began = 0;
  private spent = 0;

  constructor(
    private readonly scenario: Scenario,
    name: ArrayBaselineName,
    private readonly array: SimulatedArray,
  ) {
    const { search } = scenario.mission;
    this.settings = scenario.baselines[name];
    this.rule = RULES[name](scenario.baselines[name] as never, array);
    this.raster = search && new Raster(array, search.regions, search.cellSize, this.settings.stepBeams);
  }

  /** The looks of this tick, which is the coming one. */
  orders(tracks: Track[], tick: number): Order[] {
    const { array, settings } = this;
    [this.looks, this.spent, this.began] = [[], 0, (tick - 1) * array.radar.settings.tickSeconds];
    this.learn(tick - 1);
    const candidates = this.candidates(tracks, tick);
    for (const { candidate, seconds } of this.jobs(candidates)) {
      while (this.searchWait >= settings.searchWaitSeconds && this.search())
        this.searchWait -= settings.searchWaitSeconds;
      const { place, track } = candidate;
      const length = this.lengthNear(seconds);
      if (!this.fits(length) || this.lights(place, length) || !this.look(place, length, 'track', track)) continue;
      this.memories.get(track)!.seconds = length;
      this.searchWait += length + array.settings.overheadSeconds;
    }
    while (this.search()) this.searchWait = 0;
    for (const candidate of candidates) this.note(candidate, tick);
    return this.looks.map(({ order }) => order);
  }

  private learn(now: number): void {
    const { delayTicks = 0, tickSeconds } = this.array.radar.settings;
    const tellsSnr = this.scenario.habits?.snr ?? true;
    this.awaited = this.awaited.filter(({ track, tick, unitSnr, isOwn }) => {
      if (tick + delayTicks > now) return true;
      const memory = this.memories.get(track)!;
      const hit = track.measuredOn >= tick - 0.5;
      const snrDb = tellsSnr ? track.snrDb : undefined;
      weighSize(memory.size, { unitSnr, lit: 0.99, unaided: 1, hit, snrDb }, now * tickSeconds);
      memory.rcs = 10 ** (memory.size.meanDb / 10);
      memory.misses = hit ? 0 : memory.misses + Number(isOwn);
      return false;
    });
  }

  private candidates(tracks: Track[], tick: number): Candidate[] {
    const { array, scenario } = this;
    const { radar } = array;
    const { tickSeconds } = radar.settings;
    const field = threatField(scenario.mission);
    const ahead = new Float64Array(4);
    const candidates: Candidate[] = [];
    for (const track of tracks) {
      const { estimate: e, priority = 1, accelerationSigma = scenario.mission.targets.accelerationSigma } = track;
      for (let k = 0; k < 4; k++) ahead[k] = k % 2 ? e[k] : e[k] + tickSeconds * e[k + 1];
      const altitude = altitudeOf(radar, track);
      if (!radar.covers(ahead, altitude, radar.map)) continue;
      const memory = this.memoryOf(track);
      const place = array.placeOf(ahead, altitude);
      const cosine = array.settings.rpm ? 1 : array.scanCosine(place, 0);
      if (cosine <= 0) continue;
      const snrRate = array.peakSnr(1, cosine, place.range) * memory.rcs;
      const sigma = tick < track.manoeuvreUntil ? scenario.manoeuvres!.accelerationSigma : accelerationSigma;
      const [weight, waited] = [priority * threatAt(field, ahead, 0), (tick - memory.litOn) * tickSeconds];
      candidates.push({ track, place, weight, agility: sigma * sigma, snrRate, waited });
    }
    const mean = candidates.reduce((sum, { weight }) => sum + weight, 0) / candidates.length;
    for (const candidate of candidates) candidate.weight /= mean;
    return candidates;
  }

  private memoryOf(track: Track): Memory {
    let memory = this.memories.get(track);
    if (memory) return memory;
    const size = sizeFor(undefined, undefined);
    memory = { size, rcs: 10 ** (size.meanDb / 10), litOn: track.measuredOn, misses: 0, seconds: 0 };
    this.memories.set(track, memory);
    return memory;
  }

  /** In the order in which they get their turn. A retry is half as long again as the look that missed. */
  private jobs(candidates: Candidate[]): Job[] {
    const { retries, confirmSeconds } = this.settings;
    const confirmed = candidates.filter(({ track }) => !track.tentative);
    const again = confirmed
      .filter(({ track }) => this.memoryOf(track).misses > 0 && this.memoryOf(track).misses <= retries)
      .map((candidate) => ({ candidate, seconds: 1.5 * this.memoryOf(candidate.track).seconds, urgency: 0 }));
    const byUrgency = (a: Job, b: Job): number => b.urgency - a.urgency;
    const updates = this.rule(confirmed, this.began).sort(byUrgency);
    const confirmations = candidates
      .filter(({ track, waited }) => track.tentative && waited >= confirmSeconds - 1e-9)
      .map((candidate) => ({ candidate, seconds: secondsFor(candidate, CONFIRM_SNR_DB), urgency: candidate.waited }))
      .sort(byUrgency);
    // A rule that wants every track at every tick would leave nothing for confirmation.
    return updates.length === confirmed.length
      ? [...again, ...confirmations, ...updates]
      : [...again, ...updates, ...confirmations];
  }

  /** The array's nearest length, cut to what a tick can hold. */
  private lengthNear(wanted: number): number {
    const { lengths, overheadSeconds, share } = this.array.settings;
    const most = share * this.array.radar.settings.tickSeconds - overheadSeconds;
    if (lengths[0].id === undefined)
      return Math.max(Math.min(wanted, most, lengths.at(-1)!.seconds), lengths[0].seconds);
    const apart = (seconds: number): number =>
      seconds > most + 1e-12 ? Infinity : Math.abs(Math.log(seconds / wanted));
    return lengths.reduce((best, one) => (apart(one.seconds) < apart(best.seconds) ? one : best)).seconds;
  }

  private fits(seconds: number): boolean {
    const { overheadSeconds, share } = this.array.settings;
    return this.spent + seconds + overheadSeconds <= share * this.array.radar.settings.tickSeconds + 1e-12;
  }

  /** The mean SNR from 1 m² of the strongest look so far. */
  private strongest(place: Place): number {
    let most = 0;
    for (const look of this.looks) most = Math.max(most, this.array.snr(look, look.cosine, place));
    return most;
  }

  /** Whether a look so far gives this place enough of what its own, of this length, would. */
  private lights(place: Place, seconds: number, most = this.strongest(place)): boolean {
    if (most === 0) return false;
    const cosine = this.array.scanCosine(place, this.began + this.spent);
    return most >= this.settings.litPart * this.array.peakSnr(seconds, cosine, place.range);
  }

  private look(at: BeamPosition, seconds: number, purpose: Purpose, track?: Track): boolean {
    const { array, spent: startSeconds } = this;
    const { bearingDeg, elevationDeg } = at;
    if (!array.canLook(bearingDeg, this.began + startSeconds)) return false;
    const mountDeg = compass(bearingDeg - array.radar.bearingOf(0));
    const order = {
      sensor: array.radar.id,
      purpose,
      bearingDeg: mountDeg,
      elevationDeg,
      targets: track ? [track.id] : [],
      startSeconds,
      seconds,
    };
    const cosine = array.scanCosine(at, this.began + startSeconds);
    this.looks.push({ bearingDeg, elevationDeg, startSeconds, seconds, order, cosine, track });
    this.spent += seconds + array.settings.overheadSeconds;
    return true;
  }

  /** Makes the next search look, lengthened for its scan loss, if there is one and it fits. */
  private search(): boolean {
    const { array, raster, spent } = this;
    const position = raster?.next(this.began + spent);
    if (!position) return false;
    const cosine = array.scanCosine(position, this.began + spent);
    const seconds = this.lengthNear((this.settings.searchSeconds ?? array.settings.referenceSeconds) / cosine ** 3);
    if (!this.fits(seconds)) return false;
    raster!.done(position);
    return this.look(position, seconds, 'search');
  }

  private note({ track, place }: Candidate, tick: number): void {
    const unitSnr = this.strongest(place);
    if (unitSnr === 0) return;
    const memory = this.memories.get(track)!;
    if (unitSnr * 10 ** ((memory.size.meanDb + 2 * memory.size.sigmaDb) / 10) < 3) return;
    const isOwn = this.looks.some((look) => look.track === track);
    this.awaited.push({ track, tick, unitSnr, isOwn });
    if (isOwn || (memory.seconds > 0 && this.lights(place, memory.seconds, unitSnr))) memory.litOn = tick;
  }
}
