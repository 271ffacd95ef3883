import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { platformAt } from '../../model/platform.js';
import type { Size } from '../hooks.js';
import { fitting, toScreen, toWorld, type Camera, type View } from '../map/camera.js';
import { drawAssets, regionLabels } from '../map/draw-ground.js';
import { drawCoverage, drawSensor } from '../map/draw-sensors.js';
import type { Label } from '../map/labels.js';
import { circle, fill, polyline, stroke, type Pen } from '../map/shapes.js';
import { landmarks, pathOutline, type SiteSensor } from '../map/site.js';
import { Surface, type Drag } from '../map/surface.js';
import { sensorName } from '../names.js';
import type { Theme } from '../theme.js';
import { isCameraAt } from './cameras.js';
import { DraftSite, type Handle } from './draft-site.js';
import { valueAt } from './draft.js';
import { withAsset, withRegion, withSensor } from './edits.js';
import { useForm } from './fields.js';
import { roadLines } from './roads.js';

const GRAB_RADIUS = 12;

const TOOLS = {
  asset: { name: 'Place an asset', help: 'Click where it stands.' },
  sensor: { name: 'Place a radar', help: 'Click where it stands.' },
  region: { name: 'Draw a region', help: 'Click the corners, then the first.' },
};
type Tool = keyof typeof TOOLS;

/** To a round number of metres, about as fine as a pixel. */
function snapped(point: number[], { scale }: View): number[] {
  const step = Math.max(10 ** Math.floor(Math.log10(3 / scale)), 1);
  return point.map((metres) => Math.round(metres / step) * step || 0);
}

function pixelsBetween(view: View, [x, y]: number[], [left, top]: number[]): number {
  const at = toScreen(view, x, y);
  return Math.hypot(at[0] - left, at[1] - top);
}

/** A sensor's path, and as far as it sees from where it starts. */
function reachOf({ platform, radar: { maxRange = 0 } }: SiteSensor): number[][] {
  const [x, , y] = platformAt(platform, 0);
  return [...pathOutline(platform), [x - maxRange, y - maxRange], [x + maxRange, y + maxRange]];
}

function drawHandle(pen: Pen, view: View, theme: Theme, { point, mark }: Omit<Handle, 'movedTo'>): void {
  const [x, y] = toScreen(view, point[0], point[1]);
  if (mark === 'center') stroke(pen, new Path2D(`M${x - 6} ${y}h12m-6-6v12`), theme.muted, { width: 1.5 });
  if (mark === 'new-corner') fill(pen, circle(x, y, 3), theme.search, 0.5);
  if (mark !== 'corner') return;
  fill(pen, circle(x, y, 4.5), theme.map);
  stroke(pen, circle(x, y, 4.5), theme.search, { width: 2 });
}

/** The draft on a map, where its assets, sensors and regions are placed and dragged. */
export function EditorMap(): JSX.Element {
  const { draft, places, terrain, change, readOnly } = useForm();
  const [tool, setTool] = useState<Tool>();
  const [corners, setCorners] = useState<number[][]>([]);
  // A view that followed the draft would slide from under the pointer.
  const [touched, setTouched] = useState<string>();
  const geojson = valueAt(draft, ['roads', 'geojson']);
  const roads = useMemo(() => roadLines(geojson, places), [geojson, places]);
  const site = useMemo(() => new DraftSite(draft, places, terrain), [draft, places, terrain]);
  const sensors = site.sensors.map((sensor) => ({
    ...sensor,
    name: sensorName(site.sensors, sensor.id),
    state: [...platformAt(sensor.platform, 0)],
  }));
  const layout =
    touched ?? JSON.stringify([site.handles.map(({ point }) => point), sensors.map(({ radar }) => radar.maxRange)]);

  const pick = (next: Tool | undefined): void => {
    setTool(next);
    setCorners([]);
  };
  const edit = (next: unknown): void => {
    setTouched(layout);
    change(next);
    pick(undefined);
  };
  useEffect(() => {
    const cancel = ({ key }: KeyboardEvent): void => (key === 'Escape' ? pick(undefined) : undefined);
    addEventListener('keydown', cancel);
    return () => removeEventListener('keydown', cancel);
  }, []);

  const onClick = (pixel: number[], view: View): void => {
    const point = snapped(toWorld(view, pixel[0], pixel[1]), view);
    if (tool === 'asset') edit(withAsset(draft, point));
    if (tool === 'sensor') edit(withSensor(draft, point));
    if (tool !== 'region') return;
    // The first corner closes the region, and so does the second click of a double click.
    const closes = [corners[0], corners.at(-1)].some((one) => one && pixelsBetween(view, one, pixel) < GRAB_RADIUS);
    if (!closes) setCorners([...corners, point]);
    else if (corners.length >= 3) edit(withRegion(draft, corners));
  };
  const grab = (pixel: number[], view: View): Drag | undefined => {
    if (tool || readOnly) return undefined;
    const reach = ({ point }: Handle): number => pixelsBetween(view, point, pixel);
    const [nearest] = site.handles.filter((one) => reach(one) < GRAB_RADIUS).sort((a, b) => reach(a) - reach(b));
    return nearest && ((point) => edit(nearest.movedTo(snapped(point, view))));
  };

  const draw = (pen: Pen, view: View, theme: Theme): Label[] => {
    for (const sensor of sensors) drawCoverage(pen, view, theme, sensor);
    for (const handle of readOnly ? [] : site.handles) drawHandle(pen, view, theme, handle);
    stroke(pen, polyline(view, corners), theme.search, { width: 1.5, dash: [5, 4] });
    for (const point of corners) drawHandle(pen, view, theme, { point, mark: 'corner' });
    const assetLabels = drawAssets(pen, view, theme, site, false);
    const sensorLabels = sensors.map((sensor) => drawSensor(pen, view, theme, sensor));
    return [...sensorLabels, ...assetLabels, ...regionLabels(view, theme, site)];
  };

  const scene = (): number[][] => [...landmarks(site), ...roads.map(([x, y]) => [x, y])];
  const fitScene = (size: Size): Camera => fitting(scene(), size);
  const fitSensors = (size: Size): Camera => fitting([...scene(), ...sensors.flatMap(reachOf)], size);
  // The sensors are taken in unless that would heap the assets and the roads on one spot.
  const opening = (size: Size): Camera =>
    scene().length > 1 && fitScene(size).scale > 6 * fitSensors(size).scale ? fitScene(size) : fitSensors(size);

  const noun = valueAt(draft, ['radar', 'view']) ? 'camera' : 'radar';
  const offered = Object.entries(TOOLS).filter(([key]) => key !== 'region' || !isCameraAt(draft, []));
  const tools = offered.map(([key, { name }]) => (
    <button
      type="button"
      key={key}
      aria-pressed={tool === key}
      onClick={() => pick(tool === key ? undefined : (key as Tool))}
    >
      {name.replace('radar', noun)}
    </button>
  ));
  const help = tool ? `${TOOLS[tool].help} Esc cancels.` : `Drag an asset, a ${noun} or a corner to move it.`;
  return (
    <Surface
      site={site}
      roads={roads}
      draw={draw}
      fits={{ 'Fit scene': fitScene, 'Fit sensors': fitSensors }}
      opening={opening}
      subject={[layout, roads]}
      grab={grab}
      onClick={onClick}
      aiming={tool !== undefined}
      tools={!readOnly && tools}
      legend={!readOnly && <span class="hint">{help}</span>}
    />
  );
}
