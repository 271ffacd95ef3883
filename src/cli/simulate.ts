import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { setImmediate as breathe, setTimeout as sleep } from 'node:timers/promises';
import { SchedulerClient } from '../client/client.js';
import type { SchedulerStream, StreamOptions } from '../client/stream.js';
import { Policy } from '../micro/policy.js';
import { resolveMission } from '../missions/resolve.js';
import { hasCameras } from '../model/view.js';
import { compareShares } from '../simulation/array/shares.js';
import { compare, entrants, type Contest } from '../simulation/compare.js';
import { CONTENDERS, isStrategy, localScheduler, suitedContenders, type Contender } from '../simulation/contenders.js';
import { comparisonSection } from '../simulation/report/comparison.js';
import { reportHtml } from '../simulation/report/html.js';
import { sectionText, type Section } from '../simulation/report/section.js';
import { readScenario, type Scenario } from '../simulation/scenario.js';
import { shippedScenarioPath, shippedScenarios } from '../simulation/shipped.js';
import { compareViews, viewEntrants, type ViewContest } from '../simulation/views/compare.js';
import { viewSection } from '../simulation/views/report.js';
import { suggestion } from '../wire/check.js';
import { isObject } from '../wire/json.js';
import { quote } from '../wire/problem.js';
import type { StrategyName } from '../wire/schemas/stream.js';
import { readJsonFile, requireWritable, writeOutput } from './files.js';
import { INCLUDE_SIMULATED, READING_OPTIONS } from './options.js';
import {
  exitingOnSignals,
  forUsersTracker,
  hasPrograms,
  schedulerCommands,
  withPrograms,
  type ProgramOptions,
} from './programs.js';
import { withProgress } from './progress.js';
import { trainBank } from './train.js';
import { withRecordedTruth, type TruthOptions } from './truth.js';

export interface SimulateOptions extends TruthOptions, ProgramOptions {
  strategies?: string;
  runs?: number;
  seed?: number;
  json?: boolean;
  report?: string;
  url?: string;
  mission?: string;
  realtime?: boolean;
  lowerBound?: boolean;
  truth?: string;
}

/** A comparison, as `--json` prints it and as a table. */
interface Outcome {
  comparison: object;
  section: Section;
}

function readNamed(name: string, { truth, tracker }: SimulateOptions): Promise<Scenario> {
  const read = (value: unknown): Scenario => {
    if (!isObject(value)) return readScenario(value);
    // With --truth, a scenario need not say that it has a recording.
    const written = truth === undefined ? value : { recording: {}, ...value };
    return readScenario(tracker ? forUsersTracker(written) : written);
  };
  if (name === '-' || existsSync(name)) return readJsonFile(name, read);
  const shipped = shippedScenarios();
  if (shipped.includes(name)) return readJsonFile(shippedScenarioPath(name), read);
  throw new Error(`${name} is neither a file nor a shipped scenario (${shipped.join(', ')})`);
}

/** A scenario's own recording is found from the scenario's folder. */
async function loadScenario(name: string, options: SimulateOptions): Promise<Scenario> {
  if (name === '-' && options.truth === '-') throw new Error('standard input cannot be both the scenario and --truth');
  const scenario = await readNamed(name, options);
  const file = scenario.recording?.file;
  const path = options.truth ?? (file && resolve(dirname(name), file));
  if (path) return withRecordedTruth(scenario, path, options);
  if (scenario.recording) throw new Error(`${name} takes its targets from a recording; give one with --truth`);
  const unused = [...READING_OPTIONS, INCLUDE_SIMULATED].find((option) => option.attributeName() in options);
  if (unused) throw new Error(`${unused.long} says how to read a recording, so it needs --truth`);
  return scenario;
}

function namesIn({ strategies }: SimulateOptions): string[] | undefined {
  return strategies?.split(',').map((name) => name.trim());
}

function readContenders(names: string[]): Contender[] {
  const unknown = names.find((name) => !CONTENDERS.includes(name));
  if (unknown !== undefined)
    throw new Error(`there is no strategy ${quote(unknown)}; ${suggestion(unknown, CONTENDERS)}`);
  return names;
}

/** Throws if one of them cannot run in this scenario. */
function chooseContenders(scenario: Scenario, options: SimulateOptions): Contender[] {
  const names = namesIn(options);
  const builtIn = names ? readContenders(names) : suitedContenders(scenario);
  return entrants(scenario, [...builtIn, ...schedulerCommands(options).keys()]);
}

/** Holds the service's strategies to one tick every `tickSeconds`. After a hold-up it does not hurry to catch up. */
function pace(tickSeconds: number): (name: string) => unknown {
  let due = 0;
  return (name) => {
    if (!isStrategy(name)) return undefined;
    due = Math.max(due + 1000 * tickSeconds, performance.now());
    return sleep(due - performance.now());
  };
}

function withPace<Result>(
  { mission }: Scenario,
  options: SimulateOptions,
  play: (hooks: Pick<Contest, 'onProgress'> & { onTick?: (name: string) => unknown }) => Promise<Result>,
): Promise<Result> {
  const onTick = options.realtime ? pace(mission.radar.tickSeconds) : undefined;
  // The bar is drawn, and signals are heard, only when the event loop gets a turn.
  return withProgress('runs', (report) => play({ onTick, onProgress: (done, total) => breathe(report(done, total)) }));
}

async function contest(scenario: Scenario, options: SimulateOptions, connect: Contest['connect']): Promise<Outcome> {
  const contenders = chooseContenders(scenario, options);
  const players = { contenders, ...withPrograms(scenario, options, connect) };
  const comparison = await withPace(scenario, options, (hooks) => compare(scenario, { ...players, ...hooks }));
  return { comparison, section: comparisonSection(comparison) };
}

async function viewContest(
  scenario: Scenario,
  options: SimulateOptions,
  connect?: ViewContest['connect'],
): Promise<Outcome> {
  if (hasPrograms(options)) throw new Error('--tracker and --scheduler are for missions without cameras');
  const strategies = viewEntrants(scenario, namesIn(options));
  const comparison = await withPace(scenario, options, (hooks) =>
    compareViews(scenario, { strategies, connect, ...hooks }),
  );
  return { comparison, section: viewSection(comparison) };
}

async function inProcess(scenario: Scenario, options: SimulateOptions): Promise<Outcome> {
  const { mission } = scenario;
  if (hasCameras(mission)) return viewContest(scenario, options);
  // Only the thesis's strategies stop by a trained policy.
  const needsBank = chooseContenders(scenario, options).some((name) => isStrategy(name) && name !== 'revisit');
  const active = { mission, policy: new Policy(mission, needsBank ? await trainBank(mission) : undefined) };
  return contest(scenario, options, (name, run, simulation) => localScheduler(scenario, active, name, run, simulation));
}

/** The service runs its strategies under a mission made for the purpose. The baselines need no service. */
async function againstService(scenario: Scenario, options: SimulateOptions, url: string): Promise<Outcome> {
  const client = new SchedulerClient({ url, key: process.env.API_KEY });
  const id = options.mission ?? `simulation-${randomBytes(4).toString('hex')}`;
  const cleanUp = (): Promise<void> => (options.mission ? Promise.resolve() : client.deleteMission(id).catch(() => {}));
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void cleanUp().then(() => process.exit(1)));
  try {
    if (options.mission) {
      // An existing mission is never changed. The scenario's targets move in it instead.
      const { config } = await client.getMission(id);
      scenario = { ...scenario, config, mission: resolveMission(config).mission };
    } else {
      if (hasCameras(scenario.mission)) viewEntrants(scenario, namesIn(options));
      else chooseContenders(scenario, options);
      console.error(`Training the mission ${id} on the service.`);
      await client.putMission(id, scenario.config, { wait: true });
    }
    const stream = (strategy: StrategyName, picture: StreamOptions['picture']): SchedulerStream =>
      client.stream(id, { strategy, picture, label: `simulate: ${strategy}`, simulated: true });
    if (hasCameras(scenario.mission))
      return await viewContest(scenario, options, (site) => stream('revisit', () => site.picture()));
    const active = { mission: scenario.mission, policy: new Policy(scenario.mission) };
    return await contest(scenario, options, (name, run, simulation) => {
      if (!isStrategy(name)) return localScheduler(scenario, active, name, run, simulation);
      return stream(name, () => simulation.picture());
    });
  } finally {
    await cleanUp();
  }
}

export async function simulate(name: string, options: SimulateOptions): Promise<void> {
  if (options.mission && !options.url) throw new Error('--mission names a mission on a service, so it needs --url');
  if (options.tracker?.trim() === '') throw new Error('--tracker needs a command');
  await requireWritable(options.report);
  const loaded = await loadScenario(name, options);
  const { runs = loaded.runs, seed = loaded.seed, lowerBound = loaded.lowerBound } = options;
  const scenario = { ...loaded, runs, seed, lowerBound };
  const play = (one: Scenario): Promise<Outcome> =>
    options.url ? againstService(one, options, options.url) : exitingOnSignals(options, () => inProcess(one, options));
  if (scenario.shares && options.mission) throw new Error('--mission is never changed, so it cannot go with shares');
  const { comparison, section } = await (scenario.shares ? compareShares(scenario, play) : play(scenario));

  console.log(options.json ? JSON.stringify(comparison) : sectionText(section));
  if (options.report) await writeOutput(options.report, reportHtml('radar-scheduler simulation', [section]));
}
