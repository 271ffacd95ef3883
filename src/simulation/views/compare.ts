import { Manager } from '../../manager/manager.js';
import { Policy } from '../../micro/policy.js';
import { suggestion } from '../../wire/check.js';
import { quote } from '../../wire/problem.js';
import type { Decision, PlanReply } from '../../wire/replies.js';
import type { ClientMessage, TickMessage } from '../../wire/schemas/stream.js';
import type { Scenario } from '../scenario.js';
import { estimate, mean, percentBelow, type Estimate } from '../statistics.js';
import { rank, type Ranking } from '../verdict.js';
import { VIEW_BASELINES } from './baselines.js';
import { ViewScorer, type ViewScores } from './scores.js';
import { CameraSite } from './site.js';

export type ViewContender = keyof typeof VIEW_BASELINES | 'revisit';

const CONTENDERS = [...Object.keys(VIEW_BASELINES), 'revisit'] as ViewContender[];

type Answer = PlanReply | Decision;

/** The scheduler's end of the loop: a manager in this process, or a service. */
export interface ViewScheduler {
  plan(): Answer | Promise<Answer>;
  tick(message: TickMessage): Answer | Promise<Answer>;
  close?(): void;
}

export interface ViewContest {
  /** Left out, all. */
  strategies?: string[];
  /** The service that runs `revisit`. Left out, it runs in this process, as the baselines do. */
  connect?: (site: CameraSite) => ViewScheduler;
  onTick?: (name: ViewContender) => unknown;
  onProgress?: (done: number, total: number) => unknown;
}

export interface ViewStanding extends Record<keyof ViewScores, Estimate> {
  name: ViewContender;
  /** How much lower its wait is than that of the best baseline, on the same runs. */
  belowPercent?: Estimate;
}

export interface ViewComparison
  extends Ranking<ViewContender>, Pick<Scenario, 'description' | 'seed' | 'runs' | 'ticks' | 'warmupTicks'> {
  results: ViewStanding[];
  bestBaseline?: ViewContender;
}

/** Who runs. Throws if the scenario or the names ask for what only radars have. */
export function viewEntrants({ rivals, lowerBound }: Scenario, names: string[] = CONTENDERS): ViewContender[] {
  if (rivals.length > 0) throw new Error(`the baseline ${rivals[0]} is for radars, and this mission has a camera`);
  if (lowerBound) throw new Error('the lower bound is for radars, and this mission has a camera');
  const unknown = names.find((name) => !CONTENDERS.includes(name as ViewContender));
  if (unknown !== undefined)
    throw new Error(`there is no strategy ${quote(unknown)} for cameras; ${suggestion(unknown, CONTENDERS)}`);
  return [...new Set(names as ViewContender[])];
}

function inProcess({ mission }: Scenario, name: ViewContender, site: CameraSite): ViewScheduler {
  const active = { mission, policy: new Policy(mission) };
  const manager = new Manager(() => active);
  if (name !== 'revisit') manager.intake.views.router = VIEW_BASELINES[name]();
  const ask = (message: ClientMessage): Answer => {
    const reply = manager.handle(message);
    if (reply.type === 'error') throw new Error(`the simulated tracker was refused: ${reply.detail}`);
    return reply as Answer;
  };
  return { plan: () => ask({ type: 'plan', ...site.picture() }), tick: ask };
}

async function runOnce(
  scenario: Scenario,
  name: ViewContender,
  run: number,
  contest: ViewContest,
): Promise<ViewScores> {
  const site = new CameraSite(scenario, run);
  const scheduler = name === 'revisit' && contest.connect ? contest.connect(site) : inProcess(scenario, name, site);
  const scorer = new ViewScorer(scenario, site);
  try {
    let reply = await scheduler.plan();
    for (let tick = 0; tick < scenario.ticks; tick++) {
      reply = await scheduler.tick(site.tick(reply));
      scorer.add();
      await contest.onTick?.(name);
    }
  } finally {
    scheduler.close?.();
  }
  return scorer.scores();
}

/** Runs every order of views on the same targets and the same random draws. */
export async function compareViews(scenario: Scenario, contest: ViewContest = {}): Promise<ViewComparison> {
  const { description, seed, runs, ticks, warmupTicks } = scenario;
  const names = viewEntrants(scenario, contest.strategies);
  const scores = new Map(names.map((name) => [name, [] as ViewScores[]]));
  let done = 0;
  for (let run = 0; run < runs; run++) {
    for (const name of names) {
      await contest.onProgress?.(done++, runs * names.length);
      scores.get(name)!.push(await runOnce(scenario, name, run, contest));
    }
  }
  await contest.onProgress?.(done, done);

  const column = (name: ViewContender, key: keyof ViewScores): number[] => scores.get(name)!.map((run) => run[key]);
  const waits = (name: ViewContender): number[] => column(name, 'weightedWaitSeconds');
  const ranked = [...names].sort((a, b) => mean(waits(a)) - mean(waits(b)));
  const bestBaseline = ranked.find((name) => name !== 'revisit');
  const rival = bestBaseline && waits(bestBaseline);
  const results = names.map((name) => ({
    name,
    weightedWaitSeconds: estimate(waits(name)),
    belowPercent: rival && percentBelow(waits(name), rival),
    neverShownPercent: estimate(column(name, 'neverShownPercent')),
    weightedAgeSeconds: estimate(column(name, 'weightedAgeSeconds')),
    viewsPerMinute: estimate(column(name, 'viewsPerMinute')),
  }));
  const ranking = rank(new Map(names.map((name) => [name, waits(name)])));
  return { description, seed, runs, ticks, warmupTicks, results, ...ranking, bestBaseline };
}
