// What recording adds to a tick of the service, by the processor time of all threads, and what a replay needs in memory.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Scheduler, type Decision, type MissionConfig } from '../dist/index.js';
import { Random } from '../src/math/random.js';
import { EXAMPLE_MISSION } from '../src/store/document.js';
import { figure, median, type Row } from './measure.js';
import { path, startService, using, type Server } from './servers.js';
import { connect } from './stream-client.js';
import { bytes, FIXED, tracks, type Track } from './workloads.js';

const MISSION = { ...EXAMPLE_MISSION, radar: { beamWidthDeg: 2 }, platform: FIXED } as MissionConfig;
const [ROUNDS, ROUND_TICKS] = [5, 40];

/** Plays a plan, and then ticks that update the tracks in the beam, or else all of them. No number comes twice. */
function tracker(count: number, sendsAll: boolean, record?: string): { next(): object; close(): Promise<void> } {
  const [random, scene] = [new Random(count), tracks(count)];
  const manager = new Scheduler(MISSION).createManager({ record } as { record: string });
  let [tick, lit] = [0, new Set<unknown>()];
  const update = ({ id, state: [x, vx, y, vy], covariance }: Track): Track => {
    const scale = random.uniform(0.5, 1);
    const state = [x + (vx * tick) / 10, vx, y + (vy * tick) / 10, vy].map((value) => value + random.normal() / 10);
    return { id, state, covariance: covariance.map((row) => row.map((value) => scale * value)) };
  };
  return {
    next() {
      const sent = scene.filter(({ id }) => tick === 0 || sendsAll || lit.has(id)).map(update);
      const message = {
        ...(tick ? { type: 'tick' } : { type: 'plan', strategy: 'revisit' }),
        time: tick++ / 10,
        tracks: sent,
      };
      lit = new Set((manager.handle(message as never) as Decision).looks![0].targets);
      return message;
    },
    close: () => manager.close(),
  };
}

const bytesIn = (folder: string): number =>
  readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);

/** A service that records to `folder` and one that does not get the same frames in turn, in real time. */
async function cost(
  servers: Server[],
  folder: string,
  streams: number,
  count: number,
  sendsAll: boolean,
): Promise<Row> {
  const source = tracker(count, sendsAll);
  const sides = await Promise.all(
    servers.map((server) => Promise.all(Array.from({ length: streams }, () => connect(server, 'beam')))),
  );
  const play = async (ticks: number, tickMs: number): Promise<number[]> => {
    const before = servers.map((server) => server.cpuSeconds());
    for (let tick = 0; tick < ticks; tick++) {
      const [frame, due] = [bytes(source.next()), sleep(tickMs)];
      for (const side of tick % 2 ? sides : sides.toReversed()) await Promise.all(side.map(({ ask }) => ask(frame)));
      await due;
    }
    // The recorder works by the second.
    await sleep(1100);
    return servers.map((server, n) => (1000 * (server.cpuSeconds() - before[n])) / ticks / streams);
  };
  await play(sendsAll ? 60 : 300, 0);
  const written = bytesIn(folder);
  const rounds: number[][] = [];
  while (rounds.length < ROUNDS) rounds.push(await play(ROUND_TICKS, 100));
  const perHour = (36_000 * (bytesIn(folder) - written)) / (ROUNDS * ROUND_TICKS * streams);
  for (const stream of sides.flat()) stream.close();
  const added = rounds.map(([plain, recording]) => 100 * (recording / plain - 1));
  const range = [Math.min(...added), Math.max(...added)].map((one) => one.toFixed(0)).join(' to ');
  const work = `${figure(count)} tracks, sending ${sendsAll ? 'all' : 'those in the beam'}`;
  return {
    work: `${work}: ${figure(perHour / 1e6)} MB an hour`,
    measured: `${median(added).toFixed(0)}% more (${range})`,
    baseline: `${figure(median(rounds.map(([plain]) => plain)))} ms a tick`,
    target: '< 15%',
    met: median(added) < 15,
  };
}

async function costs(servers: Server[], folder: string): Promise<Row[]> {
  for (const server of servers) await server.send('PUT', 'beam?wait=true', MISSION);
  return [
    await cost(servers, folder, 20, 20, false),
    await cost(servers, folder, 2, 1000, false),
    await cost(servers, folder, 1, 1000, true),
  ];
}

async function replayMemory(folder: string): Promise<Row> {
  const record = join(folder, 'run.jsonl.gz');
  const printPeak = 'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';
  const args = ['--import', printPeak, path('../dist/cli.js'), 'replay', record, '--report', join(folder, 'run.html')];
  const peaks: number[] = [];
  for (const ticks of [10_000, 50_000]) {
    const source = tracker(20, false, record);
    for (let tick = 0; tick < ticks; tick++) source.next();
    await source.close();
    peaks.push(Number(/(\d+)\s*$/.exec(String(execFileSync(process.execPath, args, { stdio: 'pipe' })))![1]) / 1024);
  }
  return {
    work: 'Peak memory of `replay --report`, for 10,000 and 50,000 ticks',
    measured: `${peaks.map((peak) => peak.toFixed(0)).join(' and ')} MB`,
    target: 'flat',
    met: peaks[1] < 1.15 * peaks[0],
  };
}

export async function journal(): Promise<Row[]> {
  const folder = mkdtempSync(join(tmpdir(), 'radar-scheduler-bench-'));
  try {
    const rows = await using(startService(), (plain) =>
      using(startService({ RECORD_DIR: folder }), (recording) => costs([plain, recording], folder)),
    );
    return [...rows, await replayMemory(folder)];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
