import { SchedulerClient } from '../../client/client.js';
import { feedAddress } from '../../feeds/address.js';
import type { FeedAddress } from '../../feeds/feed.js';
import { Picture, type PictureOptions } from '../../recordings/picture.js';
import { replay } from '../../recordings/replay.js';
import { siteOf } from '../../recordings/site.js';
import type { StrategyName } from '../../wire/schemas/stream.js';
import { liveSource, refuseDuration, tallied, UNREADABLE } from '../live.js';
import type { InputOptions, Source } from '../live.js';
import { printLines } from '../output.js';
import { Pace } from '../pace.js';
import { Tally } from '../tally.js';
import { openRecording, recordsOf } from '../tracks.js';
import { Driver } from './driver.js';
import { unlessAborted, untilEnded } from './ending.js';
import { Geometry } from './geometry.js';
import { MissionCopy } from './mission-copy.js';
import { UNSTOPPED } from './mount.js';
import { assignDevices, Rig } from './rig.js';
import { Spool } from './spool.js';

export interface BridgeOptions extends InputOptions, PictureOptions {
  url: string;
  strategy?: StrategyName;
  udp?: number;
  host?: string;
  multicast?: string;
  /** Of a replay, as a multiple of the recording's own. */
  speed?: number;
  /** Says of a live CAT062 feed what is true of every other input: it does not answer the looks. */
  passive?: boolean;
  /** The devices, each a URL or `SENSOR=URL`. */
  to?: string[];
  dryRun?: boolean;
}

/** The bridge's ends. It runs until its file ends or `signal` aborts. */
export interface Terminal {
  print(lines: object[]): Promise<void>;
  log(line: string): void;
  signal: AbortSignal;
}

const SUMMARY_SECONDS = 60;

async function fileSource(
  path: string,
  picture: Picture,
  options: BridgeOptions,
  tally: Tally,
  signal: AbortSignal,
): Promise<Source> {
  const listener = tallied(tally);
  const records = recordsOf(path, await openRecording(path), options, listener);
  return {
    async *steps(every) {
      const pace = new Pace(every / (options.speed ?? 1), signal);
      for await (const step of replay(records, picture, { every, maxAge: options.maxAge, ...listener })) {
        await pace.beat();
        yield step;
      }
    },
  };
}

/** The live feed that the arguments name, or undefined for a file. Refuses options that do not go together. */
function checkOptions(path: string | undefined, options: BridgeOptions): FeedAddress | undefined {
  const { udp: port, host, multicast, speed = 1, to = [], dryRun } = options;
  if ((path === undefined) === (port === undefined)) throw new Error('give either a file, a feed or --udp PORT');
  if (path !== undefined && (host ?? multicast)) throw new Error('--host and --multicast need --udp');
  const feed =
    path === undefined
      ? ({ format: 'cat062', transport: 'udp', port: port!, host, multicast } as const)
      : feedAddress(path);
  if (feed && options.speed) throw new Error('--speed is for a file; a live feed sets its own');
  if (!feed) refuseDuration(options);
  if (speed !== 1 && to.length > 0 && !dryRun)
    throw new Error('a device moves in real time, so --speed needs --dry-run');
  return feed;
}

/** Drives a stream from a feed or a file, and prints the looks. Returns how many parts of the input were unreadable. */
export async function runBridge(
  missionId: string,
  path: string | undefined,
  options: BridgeOptions,
  terminal: Terminal,
): Promise<number> {
  const feed = checkOptions(path, options);
  const { signal } = terminal;
  const service = { url: options.url, key: process.env.API_KEY };
  const client = new SchedulerClient(service);
  const ended = new AbortController();
  signal.addEventListener('abort', () => ended.abort());
  const mission = new MissionCopy(client, service, missionId, ended.signal, (line) => terminal.log(line));
  await unlessAborted(mission.load(), signal);
  if (!mission.config) return 0;
  const geometry = new Geometry(mission.config);
  options = { ...options, site: siteOf({ origin: mission.config.origin, sensors: geometry.sensors }) };
  const devices = assignDevices(options.to ?? [], geometry.sensors);
  if (geometry.isMoving) {
    terminal.log("warning: tracks do not say where a moving radar is. It is taken to start its mission's path now.");
  }

  const tally = new Tally((line) => terminal.log(line));
  const picture = new Picture(options, (cause) => tally.add('late or unused', `a record: ${cause}`));
  const source: Source | undefined = await (feed
    ? liveSource(feed, picture, options, tally, signal)
    : unlessAborted(fileSource(path!, picture, options, tally, signal), signal));
  if (!source) return 0;
  const rig = new Rig(devices, geometry.mission, tally, options.dryRun);
  // Only a live tracker can have been told what the looks found.
  const passive = options.passive || feed?.format !== 'cat062' || undefined;
  const { strategy } = options;
  const driver = new Driver({
    client,
    missionId,
    strategy,
    passive,
    mission,
    geometry,
    picture,
    rig,
    tally,
    present: source.present,
  });

  const summarize = (): void => {
    const counts = [source.describe?.(), `${picture.records} records`, `${driver.ticks} ticks`];
    terminal.log(`${counts.filter(Boolean).join(', ')}; ${tally.summary(UNREADABLE)}`);
  };
  const timer = setInterval(summarize, SUMMARY_SECONDS * 1000);
  const print = (lines: object[]): Promise<void> => terminal.print(lines);
  const spool = devices.length > 0 && !options.dryRun ? new Spool(print, tally) : undefined;
  const drive = async (): Promise<void> => {
    await rig.start(signal);
    for await (const step of source.steps(geometry.tickSeconds)) {
      const looks = await driver.step(step);
      if (spool) spool.add(looks);
      else await print(looks);
    }
  };
  try {
    void mission.follow();
    await unlessAborted(drive(), signal);
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    clearInterval(timer);
    driver.close();
    ended.abort();
    await rig.close();
    source.close?.();
    summarize();
  }
  if (tally.count(UNSTOPPED) > 0) throw new Error('a drive could not be stopped');
  if (driver.ticks === 0 && !signal.aborted) throw new Error(`${path}: no track has a position and a velocity`);
  return tally.count(UNREADABLE);
}

export async function bridge(missionId: string, path: string | undefined, options: BridgeOptions): Promise<void> {
  const unreadable = await untilEnded(options.duration, (signal) =>
    runBridge(missionId, path, options, { print: printLines, log: console.error, signal }),
  );
  if (unreadable > 0 && path !== undefined && !feedAddress(path)) process.exitCode = 1;
}
