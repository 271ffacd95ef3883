import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { ais, sbs, tagged } from '../test/feeds/encode.js';
import { block, CONTAINERS, flagged, hex, record } from '../test/recordings/encode.js';
import { figure, type Row } from './measure.js';

const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
// maxRSS would start from this process's own peak, which a child inherits.
const REPORT_MEMORY =
  'data:text/javascript,import fs from "node:fs";process.on("exit",()=>console.error(parseInt(fs.readFileSync("/proc/self/status","utf8").split("VmHWM:")[1])))';
const TARGET = 20_000;
/** A file is this many records, repeated. */
const BATCH = 1000;
const [SHORT, LONG] = [200_000, 800_000];

const each = <Item>(make: (n: number) => Item): Item[] => Array.from({ length: BATCH }, (_, n) => make(n));

/** Beside the items that are read, those that an air picture usually has. */
const items = {
  '060': hex('0b0c'),
  380: flagged([Buffer.alloc(3), Buffer.alloc(6), Buffer.alloc(2)]),
  '080': hex('01 01 01 00'),
  290: flagged([null, hex('03'), hex('f8')]),
  136: hex('05ac'),
  340: flagged([hex('ff69'), hex('12345678'), null, hex('05ac')]),
};
const blocks = each((n) =>
  block(record({ track: n, time: 100.25, place: [50 + n / 777, n / 333], point: [n, -n], items })),
);

const FORMATS = [
  ...(['raw', 'final', 'pcap'] as const).map((name) => ({
    name: `CAT062, ${name}`,
    header: CONTAINERS[name].header,
    batch: Buffer.concat(blocks.map(CONTAINERS[name].wrap)),
  })),
  {
    name: 'CSV',
    header: 'Time,MMSI,Latitude_degrees,Longitude_degrees,COG_degrees,SOG_knots\n',
    batch: each((n) => `2024-01-31 13:02:11.218,${235e6 + n},${50 + n / 777},${n / 333},${n % 360}.5,5.9\n`).join(''),
  },
  {
    name: 'AIS',
    header: '',
    batch: each(
      (n) => `${tagged(ais({ mmsi: n, lat: n / 77, lon: 4, knots: 5, course: 9, second: 20 }), 1.7e9)}\n`,
    ).join(''),
  },
  {
    name: 'SBS',
    header: '',
    batch: each((n) => sbs(3, 1.7e9, { id: 4e5 + n, lat: n / 77, lon: 4, feet: 900, knots: 99, track: 9 })).join(''),
  },
];

/** The whole command, from its start to the last line read from its output. */
async function runTracks(path: string, count: number): Promise<{ rate: number; megabytes: number }> {
  const startedAt = performance.now();
  const child = spawn(process.execPath, ['--import', REPORT_MEMORY, CLI, 'tracks', path]);
  let lines = 0;
  child.stdout.on('data', (data: Buffer) => {
    for (let at = -1; (at = data.indexOf(10, at + 1)) >= 0;) lines++;
  });
  const [report] = await Promise.all([text(child.stderr), once(child, 'close')]);
  if (lines !== count) throw new Error(`tracks printed ${lines} of ${count} records: ${report}`);
  return {
    rate: (1000 * count) / (performance.now() - startedAt),
    megabytes: Number(report.trim().split('\n').at(-1)) / 1024,
  };
}

export async function recordings(): Promise<Row[]> {
  const folder = mkdtempSync(join(tmpdir(), 'radar-scheduler-bench-'));
  const path = join(folder, 'recording');
  const rows: Row[] = [];
  try {
    for (const { name, header, batch } of FORMATS) {
      const measure = (count: number): ReturnType<typeof runTracks> => {
        writeFileSync(path, header);
        for (let written = 0; written < count; written += BATCH) appendFileSync(path, batch);
        return runTracks(path, count);
      };
      const [short, long] = [await measure(SHORT), await measure(LONG)];
      rows.push({
        work: `\`tracks\` on ${figure(LONG)} records of ${name}`,
        measured: `${figure(long.rate)} records/s, ${figure(long.megabytes)} MiB`,
        baseline: `${figure(short.megabytes)} MiB for ${figure(SHORT)}`,
        target: `≥ ${figure(TARGET)} records/s, memory within 25%`,
        met: long.rate >= TARGET && long.megabytes <= 1.25 * short.megabytes,
      });
    }
    return rows;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
