import Type, { type Static } from 'typebox';

/*
 * A journal is lines of JSON: a header, and then an entry for each thing that happened to its stream. About once a
 * second the new lines are added to the file as one gzip member, a block, which has a checksum of its own.
 */

/** Raise this when an earlier release would misread a file, and go on reading every earlier format. */
export const FORMAT = 1;

const { Optional } = Type;

export const HeaderSchema = Type.Object({
  journal: Type.Integer({ minimum: 1, description: 'The format.' }),
  version: Type.String(),
  node: Type.String(),
  started: Type.String(),
  /** Only the service knows these. */
  missionId: Optional(Type.String()),
  streamId: Optional(Type.String()),
  label: Optional(Type.String()),
  simulated: Optional(Type.Boolean()),
});

export type Header = Static<typeof HeaderSchema>;
export type Subject = Pick<Header, 'missionId' | 'streamId' | 'label' | 'simulated'>;

/** A message and its reply. One that was refused unread has only the reply, and one that was never answered has none. */
export interface Exchange {
  message?: unknown;
  /** In place of `message`, for a frame that could not stand in a line of JSON: a character for each of its bytes. */
  frame?: string;
  reply?: unknown;
}

export type Entry =
  | Exchange
  /** The latest mission from here on. It has no bank until one follows. */
  | { mission: unknown }
  | { bank: unknown }
  | { orders: unknown }
  /** Begins each block but the first, with the time of day at which that was written. */
  | { written: string }
  /** Why nothing follows. */
  | { end: string };

export const BLOCK_START = '{"written":';

/** The `end` of a journal that holds its whole stream. */
export const CLOSED = 'the stream closed';
