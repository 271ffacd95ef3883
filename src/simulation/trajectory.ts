import type { TrackId } from '../model/track.js';
import type { Trajectory } from './world.js';

/** Where one target was at one time. */
export interface Fix {
  id: TrackId;
  time: number;
  position: number[];
}

/**
 * Joins fixes into trajectories, with time counted from the first fix. One that comes within `minGapSeconds` of the
 * last kept is left out, because jitter in close fixes would pass for speed. A lone fix makes no trajectory.
 */
export function trajectoriesOf(fixes: Fix[], minGapSeconds: number): Trajectory[] {
  const inOrder = [...fixes].sort((a, b) => a.time - b.time);
  const byId = new Map<TrackId, Trajectory>();
  for (const { id, time: stamp, position } of inOrder) {
    const time = stamp - inOrder[0].time;
    if (!byId.has(id)) byId.set(id, { id, fixes: [] });
    const kept = byId.get(id)!.fixes;
    const gap = time - (kept.at(-1)?.time ?? -Infinity);
    if (gap > 0 && gap >= minGapSeconds) kept.push({ time, position });
  }
  return [...byId.values()].filter((trajectory) => trajectory.fixes.length > 1);
}

/** [x, vx, y, vy] on the straight line between two fixes. Undefined after the last. */
export function stateOnTrajectory({ fixes }: Trajectory, time: number): number[] | undefined {
  let [low, high] = [0, fixes.length - 1];
  if (time > fixes[high].time) return undefined;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (fixes[middle].time <= time) low = middle;
    else high = middle;
  }
  const [from, to] = [fixes[low], fixes[high]];
  const [vx, vy] = [0, 1].map((axis) => (to.position[axis] - from.position[axis]) / (to.time - from.time));
  return [from.position[0] + vx * (time - from.time), vx, from.position[1] + vy * (time - from.time), vy];
}
