import { LiveClock } from '../recordings/ais/clock.js';
import { AisParser } from '../recordings/ais/parser.js';
import { readPayload } from '../recordings/asterix/blocks.js';
import { angleLimitFor, TrackCollector } from '../recordings/asterix/tracks.js';
import { ANY_AXES, MotionCheck } from '../recordings/motion-check.js';
import type { RecordingOptions } from '../recordings/read.js';
import type { Listener, TrackRecord } from '../recordings/record.js';
import { Refiner } from '../recordings/refiner.js';
import { SbsParser } from '../recordings/sbs.js';
import { TextReader } from '../recordings/text-reader.js';
import type { Decoder, Feed, FeedAddress, FeedFormat, FeedListener } from './feed.js';
import { tcpFeed } from './tcp.js';
import { udpFeed } from './udp.js';

const now = (): number => Date.now() / 1000;

/** A feed that has sent for this many seconds, and given no record, is told why. */
const PATIENCE = 30;

export function decoderFor(format: FeedFormat, options: RecordingOptions, { onFault, onWarning }: Listener): Decoder {
  if (format !== 'cat062') {
    const parser =
      format === 'sbs'
        ? new SbsParser(options.utcOffset, now)
        : new AisParser(new LiveClock(now, onWarning), options.utcOffset);
    const reader = new TextReader(Buffer.alloc(0), parser, onFault);
    return {
      name: format.toUpperCase(),
      read: (piece, isWhole) => reader.read(piece, isWhole),
      whyEmpty: () => reader.whyEmpty(),
    };
  }
  let datagrams = 0;
  const tracks = new TrackCollector(options, (place, cause) => onFault(`datagram ${datagrams}, ${place}`, cause));
  return {
    name: 'CAT062',
    read(datagram) {
      datagrams++;
      readPayload(datagram, 0, tracks);
      return tracks.take();
    },
    describe: () => (tracks.skipped.size ? ` (category ${[...tracks.skipped].slice(0, 8).join(', ')} skipped)` : ''),
  };
}

/** Starts a feed. Throws only if its port cannot be listened on; a server that is down is waited for. */
export async function openFeed(address: FeedAddress, options: RecordingOptions, listener: FeedListener): Promise<Feed> {
  const decoder = decoderFor(address.format, options, listener);
  const check = new MotionCheck(address.format === 'cat062' ? angleLimitFor(options) : ANY_AXES, listener.onWarning);
  const refiner = new Refiner(options, address.format === 'cat062', listener.onWarning);
  let explainAt: number | undefined;
  const onRecords = (records: TrackRecord[]): void => {
    explainAt = records.length > 0 ? Infinity : (explainAt ?? now() + PATIENCE);
    if (now() > explainAt) {
      explainAt = Infinity;
      listener.onWarning(`the feed has given no track in ${PATIENCE} s: ${decoder.whyEmpty?.() ?? feed.describe()}`);
    }
    const mended = refiner.mend(records);
    check.add(mended);
    const wanted = refiner.select(mended);
    if (wanted.length > 0) listener.onRecords(wanted);
  };
  const open = address.transport === 'tcp' ? tcpFeed : udpFeed;
  const feed: Feed = await open(address, decoder, { ...listener, onRecords });
  return { ...feed, describe: () => [feed.describe(), refiner.summary()].filter(Boolean).join('; ') };
}
