import type { TrackId } from '../../model/track.js';
import { formatAltitude } from '../format.js';
import { briefCause } from '../live/faults.js';
import { TURNS, type ShownTrack } from '../live/tracks.js';
import type { Colour, Theme } from '../theme.js';
import { isInView, toScreen, type View } from './camera.js';
import { errorEllipse } from './ellipse.js';
import type { Label } from './labels.js';
import { circle, stroke, type Pen } from './shapes.js';

export const LEADER_SECONDS = 10;
export const ELLIPSE_SIGMAS = 2;

/** With more tracks than this in view, only the first few and those picked out are named. */
const CROWD = 30;
const NAMED_IN_A_CROWD = 6;

const pixelOf = (view: View, { state }: ShownTrack): [number, number] => toScreen(view, state[0], state[2]);

/** In place of its dot: a cross if no sensor can see it, a triangle if tentative, and a ring once a camera has shown it. */
function outlineOf(track: ShownTrack, x: number, y: number, radius: number): Path2D | undefined {
  if (track.hiddenBy) return new Path2D(`M${x - 4} ${y - 4}l8 8m0-8l-8 8`);
  if (track.tentative) return new Path2D(`M${x} ${y - 5}l4.5 8h-9z`);
  return track.done || track.shownSecondsAgo !== undefined ? circle(x, y, radius + 0.5) : undefined;
}

/** The tracks of one level of threat. Size repeats what colour says. */
function drawLevel(pen: Pen, view: View, tracks: ShownTrack[], colour: string, radius: number): void {
  const [ellipses, leaders, outlines] = [new Path2D(), new Path2D(), new Path2D()];
  pen.fillStyle = colour;
  for (const track of tracks) {
    const { state, positionCovariance } = track;
    const [x, y] = pixelOf(view, track);
    const { major, minor, angle } = errorEllipse(positionCovariance);
    const [a, b] = [major, minor].map((axis) => Math.min(ELLIPSE_SIGMAS * axis * view.scale, 1e4));
    if (a > radius) {
      ellipses.moveTo(x + a * Math.cos(angle), y - a * Math.sin(angle));
      ellipses.ellipse(x, y, a, b, -angle, 0, 2 * Math.PI);
    }
    leaders.moveTo(x, y);
    leaders.lineTo(...toScreen(view, state[0] + LEADER_SECONDS * state[1], state[2] + LEADER_SECONDS * state[3]));
    const outline = outlineOf(track, x, y, radius);
    if (outline) {
      outlines.addPath(outline);
      continue;
    }
    pen.beginPath();
    pen.arc(x, y, radius, 0, 2 * Math.PI);
    pen.fill();
  }
  stroke(pen, ellipses, colour, { opacity: 0.4 });
  stroke(pen, leaders, colour);
  stroke(pen, outlines, colour, { width: 1.4 });
}

function labelOf({ name, altitude, turn, tentative, hiddenBy }: ShownTrack): string {
  const notes = [
    name,
    altitude !== undefined && formatAltitude(altitude),
    turn && TURNS[turn - 1],
    tentative && 'tentative',
    hiddenBy && briefCause(hiddenBy),
  ];
  return notes.filter(Boolean).join(' · ');
}

/** Returns their labels, the most wanted first. */
export function drawTracks(pen: Pen, view: View, theme: Theme, tracks: ShownTrack[], selected?: TrackId): Label[] {
  for (const level of [0, 1, 2, 3]) {
    const ofLevel = tracks.filter((track) => track.level === level);
    drawLevel(pen, view, ofLevel, theme[`threat-${level}` as Colour], 2.5 + 0.5 * level);
  }
  const inView = tracks.filter((track) => isInView(view, pixelOf(view, track)));
  const picked = inView.filter(({ id }) => id === selected);
  const lit = inView.filter(({ lit }) => lit === 'main');
  for (const track of lit) stroke(pen, circle(...pixelOf(view, track), 9), theme.track, { width: 2 });
  for (const [x, y] of picked.map((track) => pixelOf(view, track))) {
    stroke(pen, new Path2D(`M${x - 8} ${y - 8}h16v16h-16z`), theme.text, { width: 1.5 });
  }
  const coming = inView.filter(({ turn }) => turn !== undefined);
  for (const track of coming) stroke(pen, circle(...pixelOf(view, track), 9), theme.view, { dash: [3, 2] });
  const named = new Set([
    ...picked,
    ...lit,
    ...coming,
    ...(inView.length > CROWD ? inView.slice(0, NAMED_IN_A_CROWD) : inView),
  ]);
  return [...named].map((track) => ({
    key: `track ${track.id}`,
    text: labelOf(track),
    colour:
      track.lit === 'main' ? theme.track : track.id === selected ? theme.text : track.turn ? theme.view : theme.muted,
    at: pixelOf(view, track),
    gap: 11,
  }));
}
