import { SYM4_INDEX } from '../../math/sym4.js';
import { motionOver, predictTrack, type Motion } from '../../model/motion.js';
import { COVARIANCE, TRACK_SIZE, type TrackId } from '../../model/track.js';
import type { Radar } from '../radar.js';
import { noNews, type News } from '../reporter.js';
import type { Track } from '../tracker.js';
import type { Followed, Hit, Tracking } from '../tracking.js';
import type { Truth } from '../truth.js';
import { missDistance, type Gnn, type World } from '../world.js';
import { GnnTracker } from './gnn.js';
import { Identities } from './identities.js';
import type { Estimate, LookReport, OutsideTracker, TrackReport } from './messages.js';
import { Receiver } from './receiver.js';

/** A look whose outcome the tracker has yet to hear. */
interface Unheard {
  report: LookReport;
  soughtIds: TrackId[];
  heardOn: number;
}

function packed({ state, covariance }: Estimate): Float64Array {
  const estimate = new Float64Array(TRACK_SIZE);
  estimate.set(state);
  covariance.flat().forEach((value, k) => (estimate[COVARIANCE + SYM4_INDEX[k]] = value));
  return estimate;
}

function isSame(a: Estimate, b: Estimate): boolean {
  return a.state.every((value, k) => value === b.state[k]) && a.covariance[0][0] === b.covariance[0][0];
}

/** Tracking by a tracker that gets only looks and detections. It is handed no target, so each must be searched for. */
export class AssociatingTracking implements Tracking {
  readonly identities: Identities;
  private readonly receiver: Receiver;
  private readonly tracker: GnnTracker;
  private readonly model: Parameters<typeof motionOver>[0];
  private readonly step: Motion;
  private known = new Map<TrackId, { track: Track; report: TrackReport }>();
  private unheard: Unheard[] = [];
  private looksThisTick = 0;
  private serials = 0;

  constructor(
    private readonly world: World,
    settings: Gnn,
    run: number,
    private readonly truth: Truth,
  ) {
    const { radar, targets } = world.mission;
    const accelerationSigma = world.habits?.accelerationSigma ?? targets.accelerationSigma;
    const q = accelerationSigma ** 2 * radar.tickSeconds;
    this.model = { radar, targets: { accelerationSigma } };
    this.step = motionOver(this.model);
    this.tracker = new GnnTracker(settings, { q, velocitySigma: world.initialError.velocity });
    this.receiver = new Receiver(world, run);
    this.identities = new Identities(missDistance(world));
  }

  predict(): void {
    this.looksThisTick = 0;
    for (const { track } of this.known.values()) predictTrack(track.estimate, 0, this.step);
  }

  /** Nobody tells the tracker, so its track lives on until it is deleted. */
  leave(): void {}

  arrive(one: Followed): void {
    this.identities.arrive(one, this.truth.time);
  }

  look(radar: Radar, hits: Iterable<Hit>, soughtIds: TrackId[]): void {
    const { tick } = this.truth;
    const report = this.receiver.report(radar, hits, tick, this.looksThisTick++);
    if (radar.settings.array) report.sought = soughtIds;
    this.expect(report, soughtIds, tick + (radar.settings.delayTicks ?? 0));
  }

  /** Takes a look that is ready made. A tick may have any number, in order of time. */
  expect(report: LookReport, soughtIds: TrackId[], heardOn: number): void {
    this.unheard.push({ report, soughtIds, heardOn });
  }

  listen(followed: Followed[]): News {
    return this.publish(this.tracker.update(this.truth.time, this.heard()), followed);
  }

  async listenTo(tracker: OutsideTracker, followed: Followed[]): Promise<News> {
    return this.publish(await tracker.update(this.truth.time, this.heard()), followed);
  }

  tracks(): Track[] {
    return Array.from(this.known.values(), ({ track }) => track);
  }

  private heard(): LookReport[] {
    return this.unheard.filter(({ heardOn }) => heardOn <= this.truth.tick).map(({ report }) => report);
  }

  /** Finds what has changed in the tracker's whole list. */
  private publish(reports: TrackReport[], followed: Followed[]): News {
    const { tick, time } = this.truth;
    const news = noNews();
    const before = this.known;
    this.known = new Map(reports.map((report) => [report.id, this.revise(before.get(report.id), report, news)]));
    const withholds = this.world.habits?.tentative === 'withheld';
    for (const [id, { track }] of before)
      if (!this.known.has(id) && !(withholds && track.tentative)) news.dropped.push(id);
    news.missed = new Set(this.unheard.flatMap(({ heardOn, soughtIds }) => (heardOn <= tick ? soughtIds : [])));
    this.unheard = this.unheard.filter(({ heardOn }) => heardOn > tick);
    const confirmed = this.tracks().filter(({ tentative }) => !tentative);
    this.identities.pair(followed, confirmed, time);
    return news;
  }

  private revise(
    old: { track: Track; report: TrackReport } | undefined,
    report: TrackReport,
    news: News,
  ): { track: Track; report: TrackReport } {
    if (old?.report === report) return old;
    const { tick, time } = this.truth;
    const track = old?.track ?? this.begin(report);
    if (track.tentative !== report.tentative || track.existence !== report.existence) news.changed.add(track);
    Object.assign(track, { tentative: report.tentative, existence: report.existence });
    if (old && isSame(old.report, report)) return { track, report };
    track.estimate = packed(report);
    if (!old || !report.coasted) {
      track.measured = track.estimate.slice();
      track.snrDb = report.snrDb;
      const ticksAgo = (time - report.time) / this.model.radar.tickSeconds;
      track.measuredOn = tick - Math.round(ticksAgo * 1e3) / 1e3;
      news.changed.add(track);
    }
    if (report.time < time) predictTrack(track.estimate, 0, motionOver(this.model, time - report.time));
    return { track, report };
  }

  private begin(report: TrackReport): Track {
    const { tick } = this.truth;
    const estimates = { estimate: packed(report), measured: packed(report), measuredOn: tick };
    return {
      id: report.id,
      serial: this.serials++,
      ...estimates,
      knownFrom: tick,
      manoeuvreUntil: 0,
      turning: 0,
      pending: [],
    };
  }
}
