import { describe, expect, it } from 'vitest';
import { FeedClock } from '../../src/recordings/feed-clock.js';
import { Picture } from '../../src/recordings/picture.js';
import { replay } from '../../src/recordings/replay.js';

const at = (id, time, more = {}) => ({ id, time, position: [0, 0], velocity: [1, 1], ...more });

/** Each step as its time, a star if it restarts, and the living tracks. */
async function play(...records) {
  const [steps, faults] = [[], []];
  const picture = new Picture(25, (cause) => faults.push(cause));
  const onFault = (_place, cause) => faults.push(cause);
  for await (const { time, restart } of replay(records, picture, { every: 10, maxAge: 25, onFault })) {
    steps.push(
      `${time}${restart ? '*' : ''} ${picture
        .all()
        .map(({ id }) => id)
        .join('')}`,
    );
  }
  return { steps, faults };
}

describe('a replay', () => {
  it('holds each track from its first record until it ends or grows old', async () => {
    const records = [at('a', 0), at('b', 0), at('c', 11), at('b', 12, { ended: true }), at('c', 31)];
    expect(await play(...records)).toEqual({ steps: ['0* ab', '10 ab', '20 ac', '30 c', '40 c'], faults: [] });
  });

  it('starts at a first time that is no whole microsecond', async () => {
    expect((await play(at('a', 1 / 3))).steps).toEqual(['0.333333* a']);
  });

  it('passes over a gap', async () => {
    expect((await play(at('a', 0), at('b', 1e9 + 1), at('b', 1e9 + 2))).steps).toEqual([
      '0* a',
      '10 a',
      '20 a',
      '1000000010* b',
    ]);
  });

  it.each([5000, -5000])('leaves out one wild time of %d', async (wild) => {
    expect(await play(at('a', 0), at('x', wild), at('b', 5))).toEqual({
      steps: ['0* a', '10 ab'],
      faults: [expect.stringContaining('is left out')],
    });
  });

  it('says so when a file is sorted by track and not by time', async () => {
    const { steps, faults } = await play(...['a', 'b'].flatMap((id) => [0, 10, 20, 30].map((time) => at(id, time))));
    expect(steps.slice(3, 5)).toEqual(['30 a', '0* b']);
    expect(faults).toEqual([expect.stringContaining('sorted by time')]);
  });
});

describe('a picture', () => {
  it('tells of records that are late or have no velocity', async () => {
    const { steps, faults } = await play(at('a', 0), at('a', 20), at('b', 1), at('c', 20, { velocity: undefined }));
    expect(steps.at(-1)).toBe('20 ab');
    expect(faults).toEqual([expect.stringContaining('15 s late'), expect.stringContaining('velocity')]);
  });
});

describe("a picture's changes", () => {
  it('are the newest records, and drop a reused number before it comes back', () => {
    const picture = new Picture(60, () => {});
    picture.add(at('a', 0));
    picture.all();
    const ended = { ended: true };
    for (const record of [at('a', 1, ended), at('a', 2), at('b', 2), at('b', 1), at('c', 1), at('c', 2, ended)])
      picture.add(record);
    expect(picture.changes()).toEqual({ tracks: [at('b', 2)], dropped: ['a'] });
    expect(picture.changes()).toEqual({ tracks: [at('a', 2)], dropped: [] });
  });
});

describe("a feed's clock", () => {
  it('runs on from the record that came soonest, and recovers from one that was ahead', () => {
    const clock = new FeedClock();
    expect(clock.read(0)).toBeUndefined();
    clock.hear(1000, 0);
    expect(clock.read(0.5)).toEqual({ time: 1000.5, restart: true });
    clock.hear(998, 1);
    expect(clock.read(2)).toEqual({ time: 1002, restart: false });
    clock.hear(1033, 3);
    const readings = [4, 14, 24].map((wall) => (clock.hear(1000 + wall, wall), clock.read(wall)));
    expect(readings.at(-1)).toEqual({ time: 1024, restart: true });
  });
});
