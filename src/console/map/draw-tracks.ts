import type { TrackId } from '../../model/track.js';
import type { WatchFrame } from '../../wire/schemas/watch.js';
import { shortId, THEME } from '../theme.js';
import { toScreen, type View } from './camera.js';
import { errorEllipse } from './ellipse.js';

type Pen = CanvasRenderingContext2D;
type Track = WatchFrame['tracks'][number];

export const LEADER_SECONDS = 10;
export const ELLIPSE_SIGMAS = 2;
const MOST_LABELS = 40;

/** All of one colour in three paths, which is what keeps hundreds of tracks quick. */
function drawGroup(pen: Pen, view: View, tracks: Track[], colour: string, labelled: boolean): void {
  const [ellipses, leaders, dots] = [new Path2D(), new Path2D(), new Path2D()];
  pen.fillStyle = colour;
  for (const { id, state, positionCovariance } of tracks) {
    const [x, y] = toScreen(view, state[0], state[2]);
    const { major, minor, angle } = errorEllipse(positionCovariance);
    const [a, b] = [major, minor].map((axis) => Math.min(ELLIPSE_SIGMAS * axis * view.scale, 1e4));
    ellipses.moveTo(x + a * Math.cos(angle), y - a * Math.sin(angle));
    ellipses.ellipse(x, y, a, b, -angle, 0, 2 * Math.PI);
    leaders.moveTo(x, y);
    leaders.lineTo(...toScreen(view, state[0] + LEADER_SECONDS * state[1], state[2] + LEADER_SECONDS * state[3]));
    dots.rect(x - 2.5, y - 2.5, 5, 5);
    if (labelled) pen.fillText(shortId(id), x + 11, y - 8);
  }
  pen.fill(dots);
  pen.strokeStyle = colour;
  pen.stroke(leaders);
  pen.strokeStyle = `${colour}88`;
  pen.stroke(ellipses);
}

function drawPlatform(pen: Pen, view: View, [px, vx, py, vy]: number[]): void {
  pen.save();
  pen.translate(...toScreen(view, px, py));
  pen.fillStyle = THEME.text;
  pen.fillText('platform', 12, -8);
  pen.rotate(-Math.atan2(vy, vx));
  pen.fill(new Path2D('M10 0L-7 6L-3 0L-7-6z'));
  pen.restore();
}

/** A wedge from the platform, and a ring on the target. */
function drawBeam(pen: Pen, view: View, platform: number[], { state }: Track): void {
  const [x, y] = toScreen(view, state[0], state[2]);
  const [px, py] = toScreen(view, platform[0], platform[2]);
  const half = 11 / (Math.hypot(x - px, y - py) || 1);
  const [nx, ny] = [(py - y) * half, (x - px) * half];
  pen.fillStyle = `${THEME.beam}22`;
  pen.fill(new Path2D(`M${px} ${py}L${x + nx} ${y + ny}L${x - nx} ${y - ny}z`));
  pen.strokeStyle = THEME.beam;
  pen.beginPath();
  pen.arc(x, y, 11, 0, 2 * Math.PI);
  pen.stroke();
}

export function drawTracks(pen: Pen, view: View, { tracks, beam }: WatchFrame, selected: TrackId | undefined): void {
  const lit = tracks.filter(({ id }) => id === beam?.target);
  const picked = tracks.filter(({ id }) => id === selected);
  const others = tracks.filter(({ id }) => id !== beam?.target && id !== selected);
  const inView = others.filter(({ state }) => {
    return (
      Math.abs(state[0] - view.x) * view.scale < view.width / 2 &&
      Math.abs(state[2] - view.y) * view.scale < view.height / 2
    );
  });
  drawGroup(pen, view, others, THEME.track, inView.length <= MOST_LABELS);

  pen.lineWidth = 1.6;
  drawGroup(pen, view, picked, THEME.text, true);
  for (const { state } of picked) {
    const [x, y] = toScreen(view, state[0], state[2]);
    pen.strokeStyle = THEME.text;
    pen.strokeRect(x - 8, y - 8, 16, 16);
  }
  if (!beam) return;
  drawGroup(pen, view, lit, THEME.beam, true);
  for (const track of lit) drawBeam(pen, view, beam.platform, track);
  drawPlatform(pen, view, beam.platform);
}
