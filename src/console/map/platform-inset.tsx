import type { JSX } from 'preact';
import { segmentCount } from '../../model/platform.js';
import type { MissionStatus } from '../../wire/schemas/mission-status.js';
import type { WatchFrame } from '../../wire/schemas/watch.js';
import { formatLength } from '../theme.js';
import { fitting, toScreen } from './camera.js';
import { pathOutline } from './draw-ground.js';

const SIZE = { width: 96, height: 84 };

/** The platform is usually far off the map, so its whole path is shown small in a corner. */
export function PlatformInset({
  status,
  beam,
}: {
  status: MissionStatus;
  beam: NonNullable<WatchFrame['beam']>;
}): JSX.Element {
  const outline = pathOutline(status.platform);
  const scene = status.assets[0].position;
  const platform = [beam.platform[0], beam.platform[2]];
  const view = { ...SIZE, ...fitting([...outline, scene, platform], SIZE) };
  const at = ([x, y]: number[]): string => toScreen(view, x, y).join(' ');
  return (
    <figure class="inset">
      <svg {...SIZE} aria-hidden="true">
        <path class="path" d={`M${outline.map(at).join('L')}`} />
        <path class="sight" d={`M${at(platform)}L${at(scene)}`} />
        <path class="scene" d={`M${at(scene)}m0-4l4 4l-4 4l-4-4z`} />
        <circle r="4" transform={`translate(${at(platform)})`} />
      </svg>
      <figcaption>
        Platform, {formatLength(Math.hypot(platform[0] - scene[0], platform[1] - scene[1]))}
        <br />
        segment {beam.segment} of 0–{segmentCount(status.platform) - 1}
      </figcaption>
    </figure>
  );
}
