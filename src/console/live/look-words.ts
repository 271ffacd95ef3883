import inside from 'point-in-polygon-hao';
import type { WatchedSensor, WatchFrame } from '../../wire/schemas/watch.js';
import { formatLength, formatSeconds } from '../format.js';
import type { Site } from '../map/site.js';
import { nameAmong } from '../names.js';
import { tickInWords } from './array-words.js';
import { hasFailed } from './faults.js';
import type { ShownTrack } from './tracks.js';

/** Slower than this, in m/s, a track neither closes on an asset nor leaves it. */
const STANDING = 0.5;

/** How a track stands to the asset that drives its threat. */
export function approach({ state: [x, vx, y, vy], entry }: ShownTrack, { assets }: Site): string | undefined {
  const asset = assets.find(({ id }) => id === entry?.asset);
  if (!asset) return undefined;
  const [east, north] = [asset.position[0] - x, asset.position[1] - y];
  const distance = Math.hypot(east, north);
  const closing = (east * vx + north * vy) / distance;
  const name = typeof asset.id === 'number' ? `asset ${asset.id}` : nameAmong(assets, asset.id);
  if (!(Math.abs(closing) > STANDING)) return `${formatLength(distance)} from ${name}`;
  return `${closing > 0 ? 'closing on' : 'leaving'} ${name}, ${formatLength(distance)} away`;
}

/** The facts that the strategy in force goes by. */
function grounds(track: ShownTrack, { strategy }: WatchFrame, site: Site): string {
  const error = `error ${formatLength(track.error)}`;
  if (strategy === undefined) return 'the tracker chose it';
  if (strategy === 'uncertainty') return `the least certain when chosen, ${error}`;
  if (track.accuracy !== undefined) return `${error}, goal ${formatLength(track.accuracy)}`;
  return approach(track, site) ?? `${error}, unseen for ${formatSeconds(track.unseenSeconds ?? 0)}`;
}

function whyIdle({ trackCount, strategy, health }: WatchFrame): string {
  if (trackCount === 0) return 'there are no tracks';
  if (strategy === undefined) return 'the tracker has chosen no dwell';
  return health.outsideGoal === 0 ? 'every track is within its goal' : 'no track that it can see needs a look';
}

function viewInWords(
  { camera, look: { purpose, secondsLeft = 0 } }: WatchedSensor,
  { trackCount, tracks }: WatchFrame,
): string {
  const { on, held } = camera!;
  if (held !== undefined)
    return `Held on ${nameAmong(tracks, held)}${purpose === 'idle' ? ', which it cannot see' : ''}`;
  if (on.length === 0) return `Idle: ${trackCount > 0 ? 'no track that it can see is due' : 'there are no tracks'}`;
  const names = `${nameAmong(tracks, on[0])}${on.length > 1 ? ` and ${on.length - 1} more` : ''}`;
  return purpose === 'view' ? `Showing ${names}: ${secondsLeft.toFixed(1)} s left` : `Turning to ${names}`;
}

/** What a sensor is about to do, and why. */
export function lookInWords(sensor: WatchedSensor, frame: WatchFrame, tracks: ShownTrack[], site: Site): string {
  const { purpose, point, targets } = sensor.look;
  const name = targets.length > 0 ? nameAmong(frame.tracks, targets[0]) : undefined;
  if (!sensor.available) return 'Unavailable';
  if (sensor.camera) return viewInWords(sensor, frame);
  if (purpose === 'idle') return `Idle: ${whyIdle(frame)}`;
  if (hasFailed(sensor)) return `Trying ${name ?? 'a look'}, in case it works again`;
  if (sensor.array) return tickInWords(sensor.array);
  if (purpose === 'slew') return 'Turning to its next look';
  if (purpose === 'reacquire') return `Looking beside ${name ?? 'a track'}: it was not where expected`;
  if (purpose === 'search') {
    const region = point && site.regions.find(({ polygon }) => inside(point, [[...polygon, polygon[0]]]) !== false);
    return `Searching ${region ? `${nameAmong(site.regions, region.id)} ` : ''}for new targets`;
  }
  const track = tracks.find(({ id }) => id === targets[0]);
  return `Looking at ${name ?? 'a track'}${track ? `: ${grounds(track, frame, site)}` : ''}`;
}
