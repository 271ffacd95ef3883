import { Random } from '../math/random.js';
import { ALTITUDE } from '../model/platform.js';
import type { TrackId } from '../model/track.js';
import { elevationSigmaDeg, HeightFilter, tracksHeight } from './height-filter.js';
import type { Radar } from './radar.js';
import { noNews, type News } from './reporter.js';
import type { Track, Tracker } from './tracker.js';
import type { Followed, Hit, Tracking } from './tracking.js';
import { drawEstimate, eventsIn, type Target, type Truth } from './truth.js';
import { DRAWS, type World } from './world.js';

/** A false track starts this many of a new track's standard deviations from a real target, as a stray plot would. */
const STRAY = 10;

/** Tracking that is told which target each detection came from, and so never takes one for another. */
export class IdealTracking implements Tracking {
  private readonly tracksHeight: boolean;
  private readonly strays: Random;
  private readonly switches: Random;
  private falseTracks: Track[] = [];
  /** The looks whose outcome the tracker has yet to hear. */
  private unanswered: { id: TrackId; heardOn: number }[] = [];
  private news = noNews();

  constructor(
    private readonly world: World,
    run: number,
    private readonly truth: Truth,
    private readonly tracker: Tracker,
  ) {
    this.tracksHeight = tracksHeight(world);
    this.strays = new Random(world.seed, run, DRAWS.falseTracks);
    this.switches = new Random(world.seed, run, DRAWS.idSwitches);
  }

  predict(followed: Followed[]): void {
    const { truth, tracker } = this;
    this.news = noNews();
    for (const track of this.falseTracks) tracker.predict(track, truth.tick);
    for (const { target, track } of followed) {
      if (!track) continue;
      tracker.predict(track, truth.tick);
      if (this.world.tracker === 'covariance') track.estimate.set(target.state);
    }
  }

  leave(one: Followed): void {
    this.drop(one);
  }

  arrive(one: Followed, isKnown: boolean): void {
    if (!isKnown) return;
    const { target } = one;
    const estimate = this.world.tracker !== 'covariance' ? target.estimate : target.state;
    const track = this.tracker.start(this.name(one), estimate, this.truth.tick);
    one.track = this.raise(track, target, this.truth.lookDraws(target, -1));
    one.found = true;
  }

  look(radar: Radar, hits: Iterable<Hit>, soughtIds: TrackId[]): void {
    const heardOn = this.truth.tick + (radar.settings.delayTicks ?? 0);
    for (const id of soughtIds) this.unanswered.push({ id, heardOn });
    for (const hit of hits) this.detect(radar, hit, heardOn);
  }

  listen(followed: Followed[]): News {
    const { tick } = this.truth;
    for (const one of followed) {
      const { track, target } = one;
      if (!track) continue;
      track.height?.hear(tick);
      if (this.tracker.hear(track, tick) || track.knownFrom === tick) this.news.changed.add(track);
      if (this.world.tracker === 'covariance') track.estimate.set(target.state);
      if (track.knownFrom >= tick || !this.isLost(track, target)) continue;
      one.losses++;
      this.drop(one);
    }
    for (const { id, heardOn } of this.unanswered) if (heardOn === tick) this.news.missed.add(id);
    this.unanswered = this.unanswered.filter(({ heardOn }) => heardOn > tick);
    this.misbehave(followed);
    return this.news;
  }

  tracks(followed: Followed[]): Track[] {
    const published = followed.flatMap(({ track }) => (track && track.knownFrom <= this.truth.tick ? track : []));
    return published.concat(this.falseTracks);
  }

  /** Gives a new track this target's own settings, and a first estimate of its height if the tracker keeps heights. */
  private raise(track: Track, { altitude, climb, accelerationSigma, priority }: Target, draws: Random): Track {
    if (this.world.variety) Object.assign(track, { accelerationSigma, priority });
    if (!this.tracksHeight) return track;
    const { world } = this;
    const [z, vz] = world.tracker === 'covariance' ? [altitude, climb] : drawEstimate(world, [altitude, climb], draws);
    return Object.assign(track, { height: new HeightFilter(world, z, vz, this.truth.tick) });
  }

  /** The target's own id at first, then `v7.2`, `v7.3` and so on. */
  private name(one: Followed): TrackId {
    return ++one.names === 1 ? one.target.id : `${one.target.id}.${one.names}`;
  }

  private drop(one: Followed): void {
    if (one.track && one.track.knownFrom < this.truth.tick) this.news.dropped.push(one.track.id);
    one.track = undefined;
  }

  private detect(radar: Radar, { one, strength, draws, snrDb }: Hit, heardOn: number): void {
    const { world } = this;
    const { tick } = this.truth;
    const { state, altitude } = one.target;
    if (one.track) {
      const errors = [draws.normal(), draws.normal(), draws.normal()];
      const platform =
        altitude === 0 ? radar.platform : radar.platform.with(ALTITUDE, radar.platform[ALTITUDE] - altitude);
      const seen = { radar: radar.settings, platform, state: state.slice(), errors };
      this.tracker.expect(one.track, { tick, heardOn, strength, snrDb, ...seen });
      const sigmaDeg = elevationSigmaDeg(radar.settings);
      if (!one.track.height || sigmaDeg === undefined) return;
      const variance =
        ((radar.slantRange(state, altitude) * sigmaDeg * Math.PI) / 180) ** 2 /
        (strength * radar.settings.looksPerTick);
      const error = world.tracker === 'covariance' ? 0 : Math.sqrt(variance) * draws.normal();
      one.track.height.expect({ tick, heardOn, altitude: altitude + error, variance });
      return;
    }
    const estimate = world.tracker !== 'covariance' ? drawEstimate(world, state, draws) : state;
    one.track = this.raise(this.tracker.start(this.name(one), estimate, tick, heardOn), one.target, draws);
  }

  private isLost({ estimate, measuredOn }: Track, { state }: Target): boolean {
    const { loss, mission } = this.world;
    if (!loss) return false;
    if ((this.truth.tick - measuredOn) * mission.radar.tickSeconds > (loss.unseenSeconds ?? Infinity)) return true;
    return Math.hypot(estimate[0] - state[0], estimate[2] - state[2]) > (loss.distance ?? Infinity);
  }

  /** Switches ids, and starts and ends false tracks. */
  private misbehave(followed: Followed[]): void {
    const { world, news, strays, switches } = this;
    if (!world.habits) return;
    const { tick } = this.truth;
    const T = world.mission.radar.tickSeconds;
    const { idSwitchesPerMinute = 0, falseTracks = { perMinute: 0, seconds: 0 } } = world.habits;
    const ended = this.falseTracks.filter(({ knownFrom }) => (tick - knownFrom) * T >= falseTracks.seconds);
    news.dropped.push(...ended.map(({ id }) => id));
    this.falseTracks = this.falseTracks.slice(ended.length);
    if (followed.length === 0) return;

    for (let n = eventsIn(T, idSwitchesPerMinute, switches); n > 0; n--) {
      const one = followed[switches.integer(0, followed.length - 1)];
      if (!one.track || one.track.knownFrom >= tick) continue;
      news.dropped.push(one.track.id);
      news.changed.add(Object.assign(one.track, { id: this.name(one), knownFrom: tick }));
    }
    for (let n = eventsIn(T, falseTracks.perMinute, strays); n > 0; n--) {
      const { target } = followed[strays.integer(0, followed.length - 1)];
      const { position, velocity } = world.initialError;
      const stray = target.state.map((value, k) => value + (k % 2 ? velocity : STRAY * position) * strays.normal());
      const track = this.raise(this.tracker.start(`false-${tick}-${n}`, stray, tick), target, strays);
      this.falseTracks.push(track);
      news.changed.add(track);
    }
  }
}
