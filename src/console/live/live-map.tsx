import type { ComponentChildren, JSX } from 'preact';
import { platformAt } from '../../model/platform.js';
import type { TrackId } from '../../model/track.js';
import type { WatchedTick, WatchFrame } from '../../wire/schemas/watch.js';
import { counted } from '../format.js';
import type { Size } from '../hooks.js';
import { fitting, toScreen, type Camera, type View } from '../map/camera.js';
import { drawArray } from '../map/draw-array.js';
import { drawClutter } from '../map/draw-clutter.js';
import { drawAssets, regionLabels } from '../map/draw-ground.js';
import { drawSearch } from '../map/draw-search.js';
import { drawBeam, drawCoverage, drawDarkSectors, drawSensor, TRAIL } from '../map/draw-sensors.js';
import { drawTracks } from '../map/draw-tracks.js';
import type { Label } from '../map/labels.js';
import type { Pen } from '../map/shapes.js';
import { landmarks, pathOutline, type Site } from '../map/site.js';
import { Surface } from '../map/surface.js';
import { withoutWild } from '../map/wild.js';
import { sensorName } from '../names.js';
import type { Theme } from '../theme.js';
import { useBlindPicker } from './blind-picker.js';
import { hasFailed } from './faults.js';
import { Legend } from './legend.js';
import type { ShownTrack } from './tracks.js';

const PICK_RADIUS = 20;

/** The opening view takes in the sensors if that shrinks the scene by less than this. */
const MOST_SHRINKING = 2;

interface Props {
  site: Site;
  roads?: number[][];
  frame?: WatchFrame;
  tracks: ShownTrack[];
  ticks: WatchedTick[];
  selected?: TrackId;
  onSelect: (id: TrackId | undefined) => void;
  tools: ComponentChildren;
}

function trackAt(view: View, tracks: ShownTrack[], [left, top]: number[]): TrackId | undefined {
  let nearest: { id?: TrackId; distance: number } = { distance: PICK_RADIUS };
  for (const { id, state } of tracks) {
    const [x, y] = toScreen(view, state[0], state[2]);
    const distance = Math.hypot(x - left, y - top);
    if (distance < nearest.distance) nearest = { id, distance };
  }
  return nearest.id;
}

export function LiveMap({ site, roads, frame, tracks, ticks, selected, onSelect, tools }: Props): JSX.Element {
  const sensors = site.sensors.map((sensor) => {
    const index = frame?.sensors?.findIndex(({ id }) => id === sensor.id) ?? -1;
    const live = frame?.sensors?.[index];
    const name = sensorName(site.sensors, sensor.id);
    return { ...sensor, name, index, live, state: live?.platform ?? [...platformAt(sensor.platform, 0)] };
  });

  const [blind, blindPicker] = useBlindPicker(site, sensors);
  const places = tracks.map(({ state }) => [state[0], state[2]]);
  const tame = withoutWild(places, site, sensors);

  const draw = (pen: Pen, view: View, theme: Theme): Label[] => {
    drawSearch(pen, view, theme, site, frame?.search ?? []);
    for (const sensor of sensors) {
      const { live, index } = sensor;
      if (live?.available !== false) drawCoverage(pen, view, theme, sensor);
      const recent = ticks.slice(-TRAIL).flatMap(({ looks }) => looks[index] ?? []);
      if (live?.array && !hasFailed(live)) drawArray(pen, view, theme, sensor, live.array);
      else if (live)
        drawBeam(pen, view, theme, sensor, live.look, recent, (id) => tracks.find((one) => one.id === id)?.state);
    }
    const darkLabels = sensors.flatMap((sensor) => drawDarkSectors(pen, view, theme, sensor));
    const clutterLabels = drawClutter(pen, view, theme, frame?.clutter ?? []);
    const assetLabels = drawAssets(pen, view, theme, site, true);
    const trackLabels = drawTracks(pen, view, theme, tracks, selected);
    const sensorLabels = sensors.map((sensor) => drawSensor(pen, view, theme, sensor));
    return [
      ...sensorLabels,
      ...darkLabels,
      ...clutterLabels,
      ...assetLabels,
      ...regionLabels(view, theme, site),
      ...trackLabels,
    ];
  };

  const scene = (): number[][] => [...landmarks(site), ...tame];
  const fitScene = (size: Size): Camera => fitting(scene(), size);
  const fitSensors = (size: Size): Camera => {
    const paths = sensors.flatMap(({ platform, state }) => [[state[0], state[2]], ...pathOutline(platform)]);
    return fitting([...scene(), ...paths], size);
  };
  const fitAll = (size: Size): Camera => fitting([...scene(), ...places], size);
  const wild = places.length - tame.length;
  const opening = (size: Size): Camera => {
    const [close, wide] = [fitScene(size), fitSensors(size)];
    return scene().length === 0 || close.scale < MOST_SHRINKING * wide.scale ? wide : close;
  };

  return (
    <Surface
      site={site}
      roads={roads}
      draw={draw}
      fits={{
        'Fit scene': fitScene,
        'Fit sensors': fitSensors,
        ...(wild > 0 && { [`Fit ${counted(wild, 'far track')}`]: fitAll }),
      }}
      blind={blind}
      opening={opening}
      subject={[site, frame?.source.id, tracks.length === 0]}
      onClick={(pixel, view) => onSelect(trackAt(view, tracks, pixel))}
      tools={tools}
      legend={
        <Legend site={site} frame={frame}>
          {blindPicker}
        </Legend>
      }
    />
  );
}
