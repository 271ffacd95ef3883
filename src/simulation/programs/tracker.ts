import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import Type from 'typebox';
import { checker } from '../../wire/check.js';
import { LIMITS } from '../../wire/limits.js';
import { invalidField, quote } from '../../wire/problem.js';
import { Id, Numbers } from '../../wire/schemas/common.js';
import type { OutsideTracker, TrackReport } from '../association/messages.js';
import { Program, type ProgramOptions } from './program.js';

const { Optional } = Type;

/** A time may be this far ahead, in seconds, from being rounded. */
const ROUNDING = 1e-3;

const fourOf = (item: Type.TSchema): Type.TArray => Type.Array(item, { minItems: 4, maxItems: 4 });

const check = checker<{ tracks: (Omit<TrackReport, 'time'> & { time?: number })[] }>(
  Type.Object({
    tracks: Type.Array(
      Type.Object({
        id: Id,
        state: Numbers(4),
        covariance: fourOf(fourOf(Type.Number())),
        time: Optional(Type.Number({ minimum: 0 })),
        tentative: Optional(Type.Boolean()),
        existence: Optional(Type.Number({ minimum: 0, maximum: 1 })),
        coasted: Optional(Type.Boolean()),
      }),
      { maxItems: LIMITS.tracks },
    ),
  }),
);

function readTracks(reply: unknown, now: number): TrackReport[] {
  const ids = new Set<string>();
  return check(reply).tracks.map(({ time = now, ...track }, index) => {
    const root = `/tracks/${index}`;
    if (ids.has(String(track.id))) throw invalidField(`${root}/id`, `repeats ${quote(track.id)}`);
    ids.add(String(track.id));
    if (time > now + ROUNDING) throw invalidField(`${root}/time`, `is after the message's, ${now}`);
    const given = new Matrix(track.covariance);
    const covariance = given.transpose().add(given).div(2);
    if (!new CholeskyDecomposition(covariance).isPositiveDefinite())
      throw invalidField(`${root}/covariance`, 'must be positive definite');
    return { ...track, covariance: covariance.to2DArray(), time: Math.min(time, now) };
  });
}

/** Starts the user's tracker, for one run. */
export function startTracker(options: Omit<ProgramOptions, 'label'>): OutsideTracker {
  const program = new Program({ ...options, label: 'the tracker' });
  return {
    update: (time, looks) => program.ask({ time, looks }, (reply) => readTracks(reply, time)),
    close: () => program.close(),
  };
}
