import type { ComponentChildren, JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { WatchFrame } from '../../wire/schemas/watch.js';
import { ELLIPSE_SIGMAS, LEADER_SECONDS } from '../map/draw-tracks.js';
import type { Site } from '../map/site.js';
import { hasFailed } from './faults.js';

/** An entry stays once it has been needed, since a legend that changed its length would make the map jump. */
function Entry(props: { when: unknown; mark: string; children: string }): JSX.Element | null {
  const needed = useRef(false);
  needed.current ||= Boolean(props.when);
  if (!needed.current) return null;
  return (
    <li>
      <i class={props.mark} /> {props.children}
    </li>
  );
}

interface Props {
  site: Site;
  frame?: WatchFrame;
  children: ComponentChildren;
}

export function Legend({ site, frame, children }: Props): JSX.Element {
  const hasCameras = site.sensors.some(({ radar }) => radar.view);
  const hasAssets = site.assets.length > 0;
  return (
    <ul class="legend">
      <li title={`A track's line is ${LEADER_SECONDS} s of travel, and its ellipse the ${ELLIPSE_SIGMAS}σ error.`}>
        {(hasAssets ? [0, 1, 2, 3] : [0]).map((level) => (
          <i key={level} class={`dot threat-${level}`} />
        ))}
        {hasAssets ? 'track, low to high threat' : 'track'}
      </li>
      <Entry when={hasCameras} mark="dot hollow threat-0">
        shown
      </Entry>
      <Entry when={frame?.tracks.some(({ hiddenBy }) => hiddenBy)} mark="dot cross threat-0">
        hidden
      </Entry>
      <Entry when={frame?.tracks.some(({ tentative }) => tentative)} mark="dot triangle threat-0">
        tentative
      </Entry>
      <Entry when={hasAssets} mark="diamond">
        asset
      </Entry>
      <Entry when={site.sensors.some(({ radar }) => !radar.view)} mark="swatch track">
        beam
      </Entry>
      <Entry when={hasCameras} mark="swatch view">
        view
      </Entry>
      <Entry when={frame?.sensors?.some(hasFailed)} mark="swatch dashed bad">
        failed sensor's beam
      </Entry>
      <Entry when={frame?.clutter?.length} mark="swatch hatched warn">
        makes false tracks
      </Entry>
      <Entry when={site.terrain} mark="swatch hill">
        high ground
      </Entry>
      {children}
      <Entry when={site.regions.length} mark="swatch search">
        may hold unseen targets
      </Entry>
      <li>↑ north</li>
    </ul>
  );
}
