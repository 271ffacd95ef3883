import type { PlatformPath, RadarSettings } from '../../model/mission.js';
import type { Terrain } from '../../model/terrain.js';
import type { JsonObject } from '../../wire/json.js';
import type { Site, SiteSensor } from '../map/site.js';
import { listAt, toText, valueAt, withValue, type Path } from './draft.js';
import { ASSETS, REGIONS, SENSORS } from './edits.js';
import type { Places } from './places.js';
import { platformOf } from './platforms.js';

/** A point of the draft that can be dragged. */
export interface Handle {
  point: number[];
  /** Assets and sensors have marks of their own. */
  mark?: 'corner' | 'new-corner' | 'center';
  /** The draft with the point moved. */
  movedTo: (point: number[]) => unknown;
}

const positive = (value: unknown): number | undefined => (typeof value === 'number' && value > 0 ? value : undefined);

/** The map of a draft, which leaves out whatever is half typed, and the points by which it can be changed. */
export class DraftSite implements Site {
  readonly assets: Site['assets'] = [];
  readonly sensors: Site['sensors'] = [];
  readonly regions: Site['regions'] = [];
  readonly handles: Handle[] = [];

  constructor(
    private readonly draft: unknown,
    private readonly places: Places,
    readonly terrain?: Terrain,
  ) {
    const items = (path: Path): Path[] => listAt(draft, path).map((_, index) => [...path, index]);
    for (const asset of items(ASSETS)) this.addAsset(asset);
    for (const sensor of valueAt(draft, SENSORS) ? items(SENSORS) : [[]]) this.addSensor(sensor);
    for (const region of items(REGIONS)) this.addRegion(region);
  }

  private at(path: Path, ...rest: Path): unknown {
    return valueAt(this.draft, [...path, ...rest]);
  }

  /** Makes a position draggable, and gives it in metres. */
  private place(path: Path, mark?: Handle['mark'], position = this.at(path)): number[] | undefined {
    const point = this.places.inMetres(position);
    const movedTo = (to: number[]): unknown => withValue(this.draft, path, this.places.like(position, to));
    if (point) this.handles.push({ point, mark, movedTo });
    return point;
  }

  private addAsset(asset: Path): void {
    const position = this.place([...asset, 'position']);
    if (!position) return;
    const [radius, weight] = [positive(this.at(asset, 'radius')) ?? 0, positive(this.at(asset, 'importance')) ?? 1];
    this.assets.push({ id: toText(this.at(asset, 'id')), position, radius, weight });
  }

  private addSensor(owner: Path): void {
    const platform = this.pathOf([...owner, 'platform'], platformOf(this.draft, owner));
    if (!platform) return;
    const settings = { ...(this.at(['radar']) as object), ...(this.at(owner, 'radar') as object) } as RadarSettings;
    const { sector, minRange, maxRange, view } = settings;
    const radar: SiteSensor['radar'] = {
      view,
      minRange: positive(minRange),
      maxRange: positive(maxRange),
      sector: Number.isFinite(sector?.centerDeg) && positive(sector?.widthDeg) ? sector : undefined,
    };
    this.sensors.push({ id: owner.length > 0 ? toText(this.at(owner, 'id')) : 'radar', radar, platform });
  }

  /** An orbit is dragged by its centre, and sized by its aircraft. A line is dragged by its start. */
  private pathOf(path: Path, platform: JsonObject): PlatformPath | undefined {
    const altitude = positive(platform.altitude) ?? 0;
    const set = (key: string, value: unknown): unknown => withValue(this.draft, [...path, key], value);
    if (platform.path === 'fixed') {
      const position = this.place([...path, 'position'], undefined, platform.position);
      return position && { path: 'fixed', position, altitude };
    }
    if (platform.path === 'orbit') {
      const center = this.place([...path, 'center'], 'center', platform.center);
      const radius = positive(platform.radius);
      if (!center || !radius) return undefined;
      const movedTo = ([x, y]: number[]): unknown => set('radius', Math.ceil(Math.hypot(x - center[0], y - center[1])));
      this.handles.push({ point: [center[0] + radius, center[1]], movedTo });
      return { path: 'orbit', center, radius, speed: 1, altitude, segments: 1 };
    }
    const state = listAt(platform, ['state']) as number[];
    if (state.length !== 4 || !state.every(Number.isFinite)) return undefined;
    this.handles.push({ point: [state[0], state[2]], movedTo: ([x, y]) => set('state', [x, state[1], y, state[3]]) });
    return { path: 'line', state, durationSeconds: positive(platform.durationSeconds) ?? 0, altitude, segments: 1 };
  }

  /** Dragging the middle of a side makes a corner there. */
  private addRegion(region: Path): void {
    const path = [...region, 'polygon'];
    const corners = listAt(this.draft, path);
    const polygon = corners
      .map((_, index) => this.place([...path, index], 'corner'))
      .filter((one) => one !== undefined);
    if (polygon.length < 3) return;
    this.regions.push({ id: toText(this.at(region, 'id')), polygon });
    if (polygon.length < corners.length) return;
    polygon.forEach(([x, y], index) => {
      const next = polygon[(index + 1) % polygon.length];
      const movedTo = (to: number[]): unknown =>
        withValue(this.draft, path, corners.toSpliced(index + 1, 0, this.places.like(corners[index], to)));
      this.handles.push({ point: [(x + next[0]) / 2, (y + next[1]) / 2], mark: 'new-corner', movedTo });
    });
  }
}
