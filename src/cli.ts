#!/usr/bin/env node
import { Command, Option } from 'commander';
import type { BridgeOptions } from './cli/bridge/bridge.js';
import { INCLUDE_SIMULATED, MAX_AGE, pace, READING_OPTIONS, seconds, whole } from './cli/options.js';
import { endWithOutput } from './cli/output.js';
import type { ScheduleOptions } from './cli/schedule.js';
import { FEED_FORMS } from './feeds/address.js';
import { VERSION } from './server/version.js';
import { messageOf } from './wire/problem.js';

// Each command loads only what it needs.
const program = new Command('radar-scheduler')
  .description('Tells radars where to look next, to track what matters and find what is new.')
  .version(VERSION);

program
  .command('serve')
  .description('run the service; environment variables such as DATABASE_URL, API_KEYS and LOG_LEVEL set the rest')
  .option('--port <number>', 'port to listen on (default: PORT, or 8080)')
  .option('--host <address>', 'address to listen on (default: HOST, or 127.0.0.1)')
  .option('--data-dir <folder>', 'where to keep the SQLite database (default: DATA_DIR, or ./data)')
  .action(async (options: object) => (await import('./cli/serve.js')).serve(options));

program
  .command('train')
  .description("train a mission's policy bank")
  .argument('<mission>', 'mission file (JSON)')
  .option('-o, --output <file>', 'where to write the bank (default: standard output)')
  .option('--threads <count>', 'worker threads (default: one a core, up to 8)', whole(1, 256))
  .action(async (mission: string, options: object) => (await import('./cli/train.js')).train(mission, options));

program
  .command('terrain')
  .description('print a mission with the terrain around it, taken from elevation files')
  .argument('<files...>', 'SRTM tiles (.hgt, perhaps zipped) or GeoTIFF; where they overlap, the first is used')
  .requiredOption('--mission <file>', 'mission file (JSON) with an origin; - for standard input')
  .option('--radius <metres>', 'cover this far around each sensor (default: its maxRange, or 25000)', whole(1, 1e6))
  .option('--cell-size <metres>', "the spacing of the heights (default: the files' own, if that fits)", whole(1, 1e5))
  .addOption(
    new Option(
      '--below-sea <kind>',
      'what heights below sea level are (default: land if a sensor is down there)',
    ).choices(['land', 'water']),
  )
  .action(async (files: string[], options: { mission: string }) =>
    (await import('./cli/terrain.js')).terrain(files, options),
  );

const schedule = program
  .command('schedule')
  .description('print the queue for each schedule request in a file, or every so often through a recording')
  .argument('<mission>', 'mission file (JSON)')
  .argument(
    '<tracks>',
    'one schedule request a line, or a recording or a live feed as for `tracks`; - for standard input',
  )
  .option('--every <seconds>', "the time between a recording's queues", seconds, 10)
  .addOption(MAX_AGE)
  .action(async (mission: string, tracks: string, options: ScheduleOptions) =>
    (await import('./cli/schedule.js')).schedule(mission, tracks, options),
  );

const tracks = program
  .command('tracks')
  .description('print each record of a recording or a live feed as a line of track JSON')
  .argument(
    '<file>',
    `ASTERIX CAT062 (raw, pcap or final format), CSV, SBS or AIS, perhaps gzipped; - for standard input; or ${FEED_FORMS}`,
  )
  .action(async (file: string, options: object) => (await import('./cli/tracks.js')).tracks(file, options));

const bridge = program
  .command('bridge')
  .description('drive a stream from a feed or a recording, print the looks as lines of JSON, and point devices')
  .argument('<mission>', 'the id of a mission on the service')
  .argument('[file]', `in place of --udp: a recording to replay, - for standard input, or ${FEED_FORMS}`)
  .option('--url <url>', 'the service; API_KEY holds its key', 'http://127.0.0.1:8080')
  .option('--udp <port>', 'take CAT062 datagrams on this port', whole(0, 65_535))
  .option('--host <address>', 'the address to listen on (default: 127.0.0.1), or the interface for --multicast')
  .option('--multicast <group>', 'join this group')
  .option('--speed <factor>', "of a replay: a multiple of the recording's own (default: 1), or max", pace)
  .option('--passive', 'count no misses on a live CAT062 feed; every other input is passive already')
  .option(
    '--to <[sensor=]url>',
    'point rotctld://HOST:PORT or onvif[+https]://HOST:PORT?pan=FROM,TO&tilt=FROM,TO[&zoom=FROM,TO]; once for each sensor',
    (url: string, urls: string[] = []) => [...urls, url],
  )
  .option('--dry-run', 'read the devices and print their orders, but move nothing')
  .option('--strategy <name>', "such as queue or revisit (default: the service's)")
  .addOption(MAX_AGE)
  .action(async (mission: string, file: string | undefined, options: BridgeOptions) =>
    (await import('./cli/bridge/bridge.js')).bridge(mission, file, options),
  );

const simulate = program
  .command('simulate')
  .description('compare the strategies with round robin and other baselines in a closed loop')
  .argument(
    '<scenario>',
    'scenario file (JSON), or the name of a shipped one, such as trial-20, beam, two-radars or search',
  )
  .option(
    '--strategies <names>',
    "comma-separated (default: all that suit); round robin and the scenario's own baselines always run",
  )
  .option('--tracker <command>', 'track with this program, which is sent looks and detections as lines of JSON')
  .option(
    '--scheduler <name=command>',
    "add this program, which is sent the stream's messages, as a contender; may be repeated",
    (text, earlier: string[] = []) => [...earlier, text],
  )
  .option('--reply-seconds <seconds>', 'how long those programs may take over a reply (default: 30)', whole(1, 86_400))
  .option('--lower-bound', 'also work out the error that no schedule can beat (slow)')
  .option('--truth <file>', 'move the targets as in this recording or live feed, which needs only positions')
  .option('--runs <count>', "in place of the scenario's", whole(1, 1000))
  .option('--seed <number>', "in place of the scenario's", whole(0, Number.MAX_SAFE_INTEGER))
  .option('--json', 'print JSON instead of a table')
  .option('--report <file>', 'also write an HTML report with plots')
  .option('--url <url>', 'act as a tracker against this service; API_KEY holds its key')
  .option('--mission <id>', "with --url: use this existing mission instead of the scenario's")
  .option('--realtime', "run the service's strategies at the radar's own pace")
  .action(async (scenario: string, options: object) => (await import('./cli/simulate.js')).simulate(scenario, options));

for (const command of [schedule, tracks, bridge, simulate])
  for (const option of READING_OPTIONS) command.addOption(option);
for (const command of [schedule, bridge, simulate]) command.addOption(INCLUDE_SIMULATED);

program
  .command('reproduce')
  .description("run the thesis's experiments, and compare the policies with the exact optimum")
  .option('-o, --report <file>', 'where to write the HTML report', 'reproduce.html')
  .option('--quick', 'fewer samples')
  .option('--json', 'print JSON instead of tables')
  .action(async (options: { report: string }) => (await import('./cli/reproduce.js')).reproduce(options));

endWithOutput();

try {
  await program.parseAsync();
} catch (error) {
  console.error(`error: ${messageOf(error)}`);
  process.exitCode = 1;
}
