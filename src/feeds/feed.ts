import type { Listener, TrackRecord } from '../recordings/record.js';

/** A live source of track records. It runs until it is closed, whatever its sender does. */
export interface Feed {
  /** What has come, for a user who sees no looks. */
  describe(): string;
  close(): void;
}

/** Hears a feed: its records as they come, what is wrong with it, and the news of its connection. */
export interface FeedListener extends Listener {
  onRecords: (records: TrackRecord[]) => void;
  log: (line: string) => void;
}

export type FeedFormat = 'sbs' | 'ais' | 'cat062';

export interface FeedAddress {
  format: FeedFormat;
  transport: 'tcp' | 'udp';
  port: number;
  /** The server for TCP. For UDP, the address to listen on or, with `multicast`, that of the interface to join on. */
  host?: string;
  multicast?: string;
}

/** One format, whatever carries it. */
export interface Decoder {
  name: string;
  /** `isWhole` marks a datagram, or the like, of which nothing goes on in the next piece. */
  read(piece: Buffer, isWhole: boolean): TrackRecord[];
  /** What it has passed over. */
  describe?(): string;
  whyEmpty?(): string | undefined;
}
