import { RADIANS } from '../../math/angles.js';
import type { TrackId } from '../../model/track.js';
import type { WatchedSensor, WatchedTick } from '../../wire/schemas/watch.js';
import { formatLength, formatSector } from '../format.js';
import { hasFailed, SENSOR_FAULTS } from '../live/faults.js';
import type { Colour, Theme } from '../theme.js';
import { isInView, toScreen, type View } from './camera.js';
import type { Label } from './labels.js';
import { circle, fill, hatching, stroke, type Pen } from './shapes.js';
import type { SiteSensor } from './site.js';

/** A sensor, and its [x, vx, y, vy] at present. */
export interface PlacedSensor extends SiteSensor {
  name: string;
  state: number[];
  live?: WatchedSensor;
}

/** How many looks before the coming one stay on the map, fading. */
export const TRAIL = 8;

/** A sensor outside the view is shown this many pixels inside its edge. */
const EDGE = 14;

/** The dashes in which a failed sensor's beam and coverage are drawn. */
const FAILED = [6, 5];

/** The ground between two bearings that lies within the sensor's range limits, which are slant ranges. */
export function fan(view: View, sensor: PlacedSensor, centerDeg: number, widthDeg: number): Path2D {
  const { radar, platform, state, live } = sensor;
  const [x, y] = toScreen(view, state[0], state[2]);
  const pastView = Math.hypot(x - view.width / 2, y - view.height / 2) + view.width + view.height;
  const [near, far] = [radar.minRange ?? 0, radar.maxRange ?? Infinity].map((slant) =>
    Math.min(Math.sqrt(Math.max(slant ** 2 - (live ?? platform).altitude ** 2, 0)) * view.scale, pastView),
  );
  // A canvas measures angles clockwise from east.
  const [from, to] = [-1, 1].map((side) => (centerDeg + (side * widthDeg) / 2 - 90) * RADIANS);
  const path = new Path2D();
  path.arc(x, y, far, from, to);
  if (widthDeg >= 360) path.moveTo(x + near * Math.cos(to), y + near * Math.sin(to));
  path.arc(x, y, near, to, from, true);
  path.closePath();
  return path;
}

/** Where the sensor can look. One that can look anywhere shows nothing. */
export function drawCoverage(pen: Pen, view: View, theme: Theme, sensor: PlacedSensor): void {
  const { sector, minRange, maxRange } = sensor.radar;
  if (!sector && !minRange && !maxRange) return;
  const heading = sector?.from === 'heading' ? Math.atan2(sensor.state[1], sensor.state[3]) / RADIANS : 0;
  const covered = fan(
    view,
    sensor,
    sensor.live?.array?.sectorCenterDeg ?? sensor.live?.sectorCenterDeg ?? heading + (sector?.centerDeg ?? 0),
    sector?.widthDeg ?? 360,
  );
  if (hasFailed(sensor.live)) return stroke(pen, covered, theme.bad, { opacity: 0.4, dash: FAILED });
  if (sector) fill(pen, covered, theme.track, 0.035);
  stroke(pen, covered, theme.track, { opacity: 0.4 });
}

/** The bearings on which its looks have brought nothing, each named at its nearest to the middle of the view. */
export function drawDarkSectors(pen: Pen, view: View, theme: Theme, sensor: PlacedSensor): Label[] {
  const { id, name, radar, state, live } = sensor;
  return (live?.darkSectors ?? []).map(([from, to], index) => {
    const span = (to - from + 360) % 360;
    const wedge = fan(view, sensor, from + span / 2, span + (radar.beamWidthDeg ?? 1));
    fill(pen, wedge, hatching(pen, theme.bad), 0.35);
    stroke(pen, wedge, theme.bad, { opacity: 0.6, dash: [4, 3] });
    const [east, north] = [Math.sin, Math.cos].map((part) => part((from + span / 2) * RADIANS));
    const along = Math.max((view.x - state[0]) * east + (view.y - state[2]) * north, 80 / view.scale);
    const at = toScreen(view, state[0] + along * east, state[2] + along * north);
    const text = `dark to ${name}, ${formatSector([from, to])}`;
    return { key: `dark ${id} ${index}`, text, colour: theme.bad, at, gap: 12 };
  });
}

/** The coming look at its true width, over the recent ones. A beam with no width is a line, and leaves a glow on its target. */
export function drawBeam(
  pen: Pen,
  view: View,
  theme: Theme,
  sensor: PlacedSensor,
  { purpose, bearingDeg, point }: WatchedSensor['look'],
  recent: WatchedTick['looks'],
  placeOf: (id: TrackId) => number[] | undefined,
): void {
  const width = sensor.radar.beamWidthDeg;
  if (hasFailed(sensor.live)) {
    if (bearingDeg !== null) stroke(pen, fan(view, sensor, bearingDeg, width ?? 0), theme.bad, { dash: FAILED });
    return;
  }
  recent.forEach((look, index) => {
    const freshness = (TRAIL - recent.length + index + 1) / TRAIL;
    const place = look.target === null ? undefined : placeOf(look.target);
    if (width && look.bearingDeg !== null) {
      fill(pen, fan(view, sensor, look.bearingDeg, width), theme[look.purpose], 0.06 * freshness);
    } else if (place && look.purpose !== 'slew') {
      fill(pen, circle(...toScreen(view, place[0], place[2]), 9), theme[look.purpose], 0.25 * freshness);
    }
  });
  if (bearingDeg === null) return;
  if (width || !point || purpose === 'slew') {
    const beam = fan(view, sensor, bearingDeg, width ?? 0);
    fill(pen, beam, theme[purpose], 0.16);
    return stroke(pen, beam, theme[purpose], { opacity: 0.7 });
  }
  const line = new Path2D();
  line.moveTo(...toScreen(view, sensor.state[0], sensor.state[2]));
  line.lineTo(...toScreen(view, point[0], point[1]));
  stroke(pen, line, theme[purpose], { width: 2 });
}

/** Its pixel; or, for one outside the view, where the line to it from the middle meets the edge. */
function markerAt(view: View, [x, , y]: number[]): { at: number[]; outside: boolean } {
  const at = toScreen(view, x, y);
  if (isInView(view, at)) return { at, outside: false };
  const [right, down] = [at[0] - view.width / 2, at[1] - view.height / 2];
  const part = Math.min((view.width / 2 - EDGE) / Math.abs(right), (view.height / 2 - EDGE) / Math.abs(down));
  return { at: [view.width / 2 + part * right, view.height / 2 + part * down], outside: true };
}

function conditionOf({ live }: PlacedSensor): { colour: Colour; words?: string } {
  if (live?.available === false) return { colour: 'muted', words: 'unavailable' };
  if (!live?.fault) return { colour: 'text' };
  return { colour: hasFailed(live) ? 'bad' : 'warn', words: SENSOR_FAULTS[live.fault] };
}

/** A ring, with a dot if it works and a cross if it has failed; or, outside the view, an arrow towards it with its distance. */
export function drawSensor(pen: Pen, view: View, theme: Theme, sensor: PlacedSensor): Label {
  const { id, name, state, live } = sensor;
  const { at, outside } = markerAt(view, state);
  const condition = conditionOf(sensor);
  const colour = theme[condition.colour];
  const [east, north] = [state[0] - view.x, state[2] - view.y];
  pen.save();
  pen.translate(at[0], at[1]);
  if (outside) {
    pen.rotate(-Math.atan2(north, east));
    fill(pen, new Path2D('M8 0L-5 6L-2 0L-5-6z'), colour);
  } else {
    fill(pen, circle(0, 0, 7), theme.map);
    stroke(pen, circle(0, 0, 7), colour, { width: 1.5 });
    if (hasFailed(live)) stroke(pen, new Path2D('M-4-4l8 8m0-8l-8 8'), colour, { width: 2 });
    else if (live?.available !== false) fill(pen, circle(0, 0, 3), colour);
  }
  pen.restore();
  const notes = [name, outside && formatLength(Math.hypot(east, north)), condition.words];
  return { key: `sensor ${id}`, text: notes.filter(Boolean).join(' · '), colour, at, gap: 12 };
}
