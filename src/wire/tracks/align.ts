import type { Mission } from '../../model/mission.js';
import { motionOver, predictTrack } from '../../model/motion.js';
import { copyTrack, TRACK_SIZE } from '../../model/track.js';
import { SAME_TIME } from '../time.js';
import type { TrackBatch } from './decode.js';
import { rangeFault } from './vetting.js';

/** The latest of the tracks' own times, if any has one. */
export function newestTime({ ids, times }: TrackBatch): number | undefined {
  let newest = -Infinity;
  if (times) for (let row = 0; row < ids.length; row++) if (times[row] > newest) newest = times[row];
  return newest === -Infinity ? undefined : newest;
}

/** Predicts each track that has its own, older time to `now`. */
export function alignTracks(batch: TrackBatch, now: number | undefined, mission: Mission): void {
  const { ids, data, times } = batch;
  if (!times || now === undefined) return;
  let kept = 0;
  for (let row = 0; row < ids.length; row++) {
    const id = ids[row];
    const age = now - times[row];
    if (age > SAME_TIME) {
      predictTrack(data, row * TRACK_SIZE, motionOver(mission, age));
      const fault = rangeFault(data, row * TRACK_SIZE);
      if (fault) {
        const cause = `That is after predicting it over ${age.toPrecision(3)} s; do the track and the request share a clock?`;
        batch.rejected.push({ id, code: fault.code, detail: `${fault.detail} ${cause}` });
        continue;
      }
    } else if (age < -SAME_TIME) {
      const detail = `Its time is ${(-age).toPrecision(3)} s after the request's. It is used as it stands.`;
      batch.warnings.push({ id, code: 'time-ahead', detail });
    }
    copyTrack(data, row, data, kept);
    ids[kept++] = id;
  }
  ids.length = kept;
  batch.times = undefined;
}
