import { buildQueue } from '../macro/queue.js';
import type { Mission } from '../model/mission.js';
import type { TrackSet } from '../model/track.js';
import { checker, except } from '../wire/check.js';
import { refuseWrongContainer } from '../wire/containers.js';
import { isList } from '../wire/json.js';
import type { ScheduleReply } from '../wire/replies.js';
import { ScheduleRequestSchema, type ScheduleRequest } from '../wire/schemas/schedule.js';
import { requestTime } from '../wire/time.js';
import { alignTracks, newestTime } from '../wire/tracks/align.js';
import { decodeTracks } from '../wire/tracks/decode.js';

const checkRequest = checker<ScheduleRequest>(except(ScheduleRequestSchema, 'tracks'));

/** Answers a schedule request, or a bare list of tracks. `tracks` are the ones that were ranked. */
export function schedule(mission: Mission, value: unknown): { reply: ScheduleReply; tracks: TrackSet } {
  refuseWrongContainer(value, 'tracks');
  const request = checkRequest(isList(value) ? { tracks: value } : value);
  const time = requestTime(request.time);
  const tracks = decodeTracks(request.tracks, request.layout, mission);
  alignTracks(tracks, time ?? newestTime(tracks, mission), mission);
  const queue = buildQueue(mission, tracks, tracks.warnings);
  return { reply: { queue, rejected: tracks.rejected, warnings: tracks.warnings }, tracks };
}
