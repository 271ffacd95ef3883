import { copyHeight, HEIGHT_SIZE, predictHeight } from '../../model/height.js';
import type { Mission } from '../../model/mission.js';
import { predictTrack } from '../../model/motion.js';
import { trackMotion } from '../../model/track-motion.js';
import { copyTrack, TRACK_SIZE } from '../../model/track.js';
import { isAboutADay, likelyCause, longGap, SAME_TIME } from '../time.js';
import type { TrackBatch } from './decode.js';
import { rangeFault } from './vetting.js';

/** With as many tracks on either side of a gap, the later ones are believed unless it is this many times too long. */
const EVEN_SPLIT = 60;

/** The latest of the tracks' own times, if any has one. A few times far ahead of all the others are passed over. */
export function newestTime({ ids, times }: TrackBatch, mission: Mission): number | undefined {
  if (!times) return undefined;
  let oldest = Infinity;
  let newest = -Infinity;
  for (let row = 0; row < ids.length; row++) {
    if (times[row] < oldest) oldest = times[row];
    if (times[row] > newest) newest = times[row];
  }
  const limit = longGap(mission.radar.tickSeconds);
  if (newest - oldest <= limit) return newest === -Infinity ? undefined : newest;

  const sorted = times.filter((time, row) => row < ids.length && !Number.isNaN(time)).sort();
  for (let before = Math.ceil(sorted.length / 2); before < sorted.length; before++) {
    const wild = 2 * before === sorted.length ? EVEN_SPLIT * limit : limit;
    if (sorted[before] - sorted[before - 1] > wild) return sorted[before - 1];
  }
  return newest;
}

function moveRow(batch: TrackBatch, from: number, to: number): void {
  for (const tracks of [batch.data, batch.asSent]) if (tracks) copyTrack(tracks, from, tracks, to);
  for (const heights of [batch.heights, batch.heightsAsSent]) if (heights) copyHeight(heights, from, heights, to);
  for (const column of [batch.ids, batch.times, batch.ages, batch.scheduling, batch.coasted, batch.words, batch.snrs]) {
    if (column) column[to] = column[from];
  }
}

/** Predicts a row over its age. Returns whether it is still usable. */
function predictRow(batch: TrackBatch, row: number, age: number, mission: Mission): boolean {
  batch.asSent ??= batch.data.slice();
  batch.heightsAsSent ??= batch.heights?.slice();
  const motion = trackMotion(mission, batch.scheduling?.[row], age);
  predictTrack(batch.data, row * TRACK_SIZE, motion);
  if (batch.heights) predictHeight(batch.heights, row * HEIGHT_SIZE, motion);
  const fault = rangeFault(batch.data, row * TRACK_SIZE);
  if (!fault) return true;
  const cause = `That is after predicting it over ${age.toPrecision(3)} s; do the track and the request share a clock?`;
  batch.rejected.push({ id: batch.ids[row], code: fault.code, detail: `${fault.detail} ${cause}` });
  return false;
}

/** Predicts each track that has its own, older time to `now`, and fills in `ages`. */
export function alignTracks(batch: TrackBatch, now: number | undefined, mission: Mission): void {
  const { ids, times, warnings } = batch;
  if (!times || now === undefined || batch.ages) return;
  const limit = longGap(mission.radar.tickSeconds);
  const ages = (batch.ages = new Float64Array(ids.length));
  const tooOld = { count: 0, id: ids[0], age: 0 };
  let kept = 0;
  for (let row = 0; row < ids.length; row++) {
    const id = ids[row];
    const age = now - times[row];
    // Across midnight the time says nothing that can be used.
    ages[row] = isAboutADay(age) ? NaN : age;
    if (ages[row] > SAME_TIME && !predictRow(batch, row, age, mission)) continue;
    if (age < -SAME_TIME) {
      const detail = `Its time is ${(-age).toPrecision(3)} s after the request's. It is used as it stands.`;
      warnings.push({ id, code: 'time-ahead', detail: -age > limit ? `${detail} ${likelyCause(age)}` : detail });
    } else if (age > limit) {
      tooOld.count++;
      if (age > tooOld.age) Object.assign(tooOld, { id, age });
    }
    if (kept < row) moveRow(batch, row, kept);
    kept++;
  }
  ids.length = kept;

  if (tooOld.count === 0) return;
  const { count, id, age } = tooOld;
  const fate = isAboutADay(age) ? 'It is used as it stands' : 'It is predicted over that gap';
  const others = count > 1 ? ` In all, ${count} tracks are over ${limit} s old.` : '';
  const detail = `Its time is ${Math.round(age)} s before the request's. ${fate}.${others} ${likelyCause(age)}`;
  warnings.push({ id, code: 'long-gap', detail });
}
