import { RADIANS } from '../math/angles.js';
import type { Mission } from '../model/mission.js';
import type { TrackId, Warning } from '../model/track.js';
import { hasCameras, isCamera } from '../model/view.js';
import { isStalled, type Beam } from '../planner/beam.js';
import type { CameraPlan, Cameras } from '../planner/cameras.js';
import type { Objective } from '../planner/situation.js';
import type { Forecast, KnownTracks } from '../planner/forecast.js';
import { quote } from '../wire/problem.js';
import type { ViewOrders } from '../wire/schemas/view.js';
import { viewOf, type Camera } from './camera.js';
import { canSharpen } from './cue.js';
import { canShow, Dispatch, hasIdleWork, rowsOf, type Post, type Scene } from './dispatch.js';
import { advance, follow, idle } from './follow.js';
import { fieldOfViewDeg } from './frame.js';
import { Ledger, SAME_TIME } from './ledger.js';
import { obey } from './operator.js';
import { Outlook } from './outlook.js';
import { leastWait, type Router } from './route.js';
import { CUE, FOLLOW } from './tuning.js';

/** Points a stream's cameras. Each tick goes `plan`, and once the looks have been made, `settle`. */
export class Views implements Cameras {
  readonly ledger = new Ledger();
  /** Those of the mission in force, by id. */
  readonly cameras = new Map<string, Camera>();
  /** A simulation's baseline, in place of the least wait. */
  router: Router | undefined;
  /** How many tracks were waiting for their first view on the last tick. More calls for a new order, as an operator does. */
  private waiting = 0;

  constructor(
    private readonly tracks: KnownTracks,
    private readonly warnings: Warning[],
  ) {}

  /** Takes up a mission's cameras. Those whose ids stay keep their views and holds. */
  adopt({ sensors }: Mission): void {
    const ids = sensors.filter(isCamera).map(({ id }) => id);
    for (const id of this.cameras.keys()) if (!ids.includes(id)) this.cameras.delete(id);
    for (const id of ids) if (!this.cameras.has(id)) this.cameras.set(id, { next: [], lagging: false });
  }

  /** The orders show in the next looks that are planned. `beams` must have been surveyed since the tracks changed. */
  obey(orders: ViewOrders, beams: Beam[]): Warning[] {
    const { tracks, ledger, cameras } = this;
    this.waiting = -Infinity;
    return obey({ tracks, ledger, cameras, beams }, orders);
  }

  plan(mission: Mission, beams: Beam[], forecast: Forecast, objective: Objective): CameraPlan | undefined {
    if (!hasCameras(mission)) return undefined;
    const { tracks, ledger } = this;
    ledger.forgetDropped(tracks);
    const canBeSharpened = (outlook: Outlook, row: number): boolean =>
      outlook.isVague(row) && canSharpen(mission, beams, outlook, row);
    const chance: Scene['chance'] = (outlook, row) => (canBeSharpened(outlook, row) ? 1 : outlook.chanceInFrame(row));
    const scene = { tracks, ledger, threats: objective.weights, chance };

    const pointed: CameraPlan['pointed'] = new Map();
    const posts = mission.sensors.flatMap((sensor, index) => {
      const [camera, beam] = [this.cameras.get(sensor.id), beams[index]];
      if (!camera) return [];
      this.checkHold(sensor.id, camera);
      pointed.set(index, idle(beam, camera));
      if (beam.available) return [{ index, camera, outlook: new Outlook(mission, sensor, beam, forecast) }];
      [camera.view, camera.next] = [undefined, []];
      return [];
    });
    this.chooseViews(scene, posts);

    const cued = new Set<number>();
    for (const { index, camera, outlook } of posts) {
      const rows = rowsOf(tracks, camera.view?.targets);
      for (const row of [...rows.slice(0, 1), ...rowsOf(tracks, camera.next.slice(0, CUE.ahead))])
        if (canBeSharpened(outlook, row)) cued.add(row);
      if (!camera.view) continue;
      pointed.set(index, follow(outlook, camera, camera.view, rows, this.whyOf(camera)));
      if (camera.view.coming!.shows && !cued.has(rows[0])) this.warnIfVague(outlook, rows[0]);
    }
    return { pointed, objective: { ...objective, cued } };
  }

  /** The ordered looks have been made, and `seconds` have passed. */
  settle({ sensors }: Mission, beams: Beam[], seconds: number): void {
    this.ledger.now += seconds;
    sensors.forEach(({ id, radar }, index) => {
      const camera = this.cameras.get(id);
      if (!camera?.view) return;
      advance(camera, beams[index], radar, seconds);
      if (camera.view.shownSeconds < radar.view!.seconds - SAME_TIME) return;
      for (const track of camera.view.targets)
        this.ledger.write(track, { shownAt: this.ledger.now, shownThisRound: true });
    });
  }

  /** Ends the views that are over, and puts the tracks in a new order if anything calls for that. */
  private chooseViews(scene: Scene, posts: Post[]): void {
    const { tracks, ledger } = this;
    const held = posts.flatMap(({ camera, outlook }) => (isStalled(outlook.beam) ? [] : (camera.held ?? [])));
    const before = posts.map(({ camera }) => camera.view);
    for (const post of posts) this.review(scene, post, held);
    const waiting = tracks.ids.filter(
      (id, row) => ledger.isNew(id) && posts.some(({ outlook }) => canShow(scene, outlook, row)),
    ).length;
    const hasEnded = posts.some(({ camera }, n) => before[n] && !camera.view);
    const hasNews = waiting > this.waiting;
    if (hasNews || hasEnded || hasIdleWork(scene, posts)) {
      new Dispatch(scene, this.router ?? leastWait, hasNews).assign(posts);
    }
    for (const { camera, outlook } of posts) if (!camera.view || hasEnded) this.warnOfFast(scene, outlook);
    this.waiting = waiting;
    // A camera that stays on its track has no need to settle again.
    posts.forEach(({ camera: { view } }, n) => {
      const last = before[n];
      if (view && last && view !== last && last.targets.includes(view.targets[0])) view.following ??= last.following;
    });
  }

  /** Takes from a camera's view the tracks that it cannot go on with, and ends the view if its own is among them. */
  private review(scene: Scene, { camera, outlook }: Post, held: TrackId[]): void {
    const { tracks, ledger } = this;
    const { view } = camera;
    if (camera.held !== undefined) {
      const isKept = view?.targets[0] === camera.held;
      camera.view = isKept ? { ...view, targets: [camera.held], triedSeconds: 0 } : viewOf([camera.held]);
      if (!outlook.sees(tracks.rowOf(camera.held)!)) camera.view = undefined;
      return;
    }
    if (!view) return;
    const [lead] = view.targets;
    const isOver = view.shownSeconds >= outlook.settings.seconds - SAME_TIME;
    if (!isOver && view.triedSeconds > FOLLOW.attempts * outlook.viewSeconds + FOLLOW.spareSeconds) {
      ledger.write(lead, { restsUntil: ledger.now + FOLLOW.restSeconds });
      const detail = `Camera ${quote(outlook.beam.id)} could not keep it in the picture for ${outlook.settings.seconds} s: the track jumps, or the drive falls behind. It is tried again in ${FOLLOW.restSeconds} s.`;
      this.warnings.push({ id: lead, code: 'track-too-vague', detail });
    }
    const targets = view.targets.filter((id) => {
      const row = tracks.rowOf(id);
      return row !== undefined && !held.includes(id) && canShow(scene, outlook, row);
    });
    camera.view = isOver || targets.length === 0 ? undefined : { ...view, targets };
  }

  private whyOf({ held, view }: Camera): string {
    if (held !== undefined) return 'hold';
    return this.ledger.isNew(view!.targets[0]) ? 'first-view' : 'repeat-view';
  }

  private checkHold(sensor: string, camera: Camera): void {
    if (camera.held === undefined || this.tracks.rowOf(camera.held) !== undefined) return;
    const detail = `It has been dropped, so camera ${quote(sensor)} goes on to other tracks.`;
    this.warnings.push({ id: camera.held, code: 'hold-ended', detail });
    camera.held = undefined;
  }

  private warnIfVague(outlook: Outlook, row: number): void {
    if (!outlook.isVague(row)) return;
    const needed = fieldOfViewDeg(
      outlook,
      [row],
      outlook.coverage.azimuth[row],
      outlook.coverage.elevation[row],
    ).toFixed(1);
    const detail = `Its error needs a picture ${needed}° wide, which is more than camera ${quote(outlook.beam.id)} has, so the target may be outside it.`;
    this.warnOnce({ id: this.tracks.ids[row], code: 'track-too-vague', detail });
  }

  private warnOfFast({ threats }: Scene, outlook: Outlook): void {
    this.tracks.ids.forEach((id, row) => {
      if (threats[row] === 0 || !outlook.sees(row) || !outlook.isTooFast(row)) return;
      const [pan, tilt] = [outlook.rate(row), outlook.tiltRate(row)].map((rate) => Math.abs(rate / RADIANS).toFixed(1));
      const detail = `Its bearing changes by ${pan}°/s and its elevation by ${tilt}°/s, which camera ${quote(outlook.beam.id)} cannot follow (slewRateDeg, tiltRateDeg). It is taken up when that falls.`;
      this.warnOnce({ id, code: 'track-too-fast', detail });
    });
  }

  private warnOnce(warning: Warning & { id: TrackId }): void {
    const { warned = [] } = this.ledger.read(warning.id);
    if (warned.includes(warning.code)) return;
    this.ledger.write(warning.id, { warned: [...warned, warning.code] });
    this.warnings.push(warning);
  }
}
