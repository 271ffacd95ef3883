import { SAME_TIME } from '../wire/time.js';
import type { Picture } from './picture.js';
import { arrivalOf, type OnFault, type TrackRecord } from './record.js';
import { Timeline, type Moment } from './timeline.js';

/** An instant at which the picture is up to date. */
export interface Step {
  time: number;
  /** The first step, or the first after a gap or after time went back. */
  restart: boolean;
}

export interface ReplaySettings {
  /** Seconds between steps. */
  every: number;
  maxAge: number;
  onFault: OnFault;
}

async function* moments(records: AsyncIterable<TrackRecord>, timeline: Timeline): AsyncGenerator<Moment> {
  for await (const record of records) yield* timeline.admit(record);
  yield* timeline.end();
}

/**
 * Plays records into `picture`, and stops every so many seconds from the first record's arrival until the last is in.
 * Stretches in which no track lives are passed over.
 */
export async function* replay(
  records: AsyncIterable<TrackRecord>,
  picture: Picture,
  { every, maxAge, onFault }: ReplaySettings,
): AsyncGenerator<Step> {
  let start: number | undefined;
  let count = 0;
  let restart = true;
  const due = (): number => Math.round((start! + count * every) * 1e6) / 1e6;
  function* step(): Generator<Step> {
    picture.expire(due());
    const isEmpty = picture.size === 0;
    if (!isEmpty) yield { time: due(), restart };
    restart = isEmpty;
    count++;
  }

  for await (const { record, rewound } of moments(records, new Timeline(maxAge, onFault))) {
    if (rewound) {
      yield* step();
      picture.rewind(-Infinity);
      [start, count, restart] = [undefined, 0, true];
    }
    const arrival = arrivalOf(record);
    start ??= arrival;
    while (due() < arrival - SAME_TIME) {
      yield* step();
      if (restart) count = Math.max(count, Math.floor((arrival - start) / every));
    }
    picture.add(record);
  }
  if (start !== undefined) yield* step();
}
