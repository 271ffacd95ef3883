// Sends a tick every 5 ms, answered or not, until its parent says stop, and then reports their latencies.
import { once } from 'node:events';
import { times } from './measure.js';
import { openStream, detections } from './stream-client.js';
import { tracks } from './workloads.js';

process.on('disconnect', () => process.exit());
const four = tracks(4);
const [stream, frame] = [await openStream({ url: process.argv[2] }, four), detections(four)];
await times(2000, () => stream.ask(frame()));

const pending: Promise<number[]>[] = [];
const timer = setInterval(() => pending.push(times(1, () => stream.ask(frame()))), 5);
process.send!('ready');
await once(process, 'message');
clearInterval(timer);
process.send!((await Promise.all(pending)).flat());
