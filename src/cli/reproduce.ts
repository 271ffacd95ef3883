import { setImmediate as breathe } from 'node:timers/promises';
import type { Finding } from '../simulation/experiments/experiment.js';
import { EXPERIMENTS } from '../simulation/experiments/index.js';
import { reportHtml } from '../simulation/report/html.js';
import { sectionText } from '../simulation/report/section.js';
import { requireWritable, writeOutput } from './files.js';
import { withProgress } from './progress.js';

export async function reproduce(options: { report: string; quick?: boolean; json?: boolean }): Promise<void> {
  await requireWritable(options.report);
  const experiments = Object.values(EXPERIMENTS);
  const findings: Finding[] = [];
  await withProgress('experiments', async (report) => {
    for (const experiment of experiments) {
      await breathe(report(findings.length, experiments.length));
      findings.push(await experiment(options.quick ?? false));
    }
    report(findings.length, experiments.length);
  });

  const sections = findings.map(({ claims, notes, ...rest }) => {
    return {
      ...rest,
      notes: [...notes, ...claims.map(({ claim, holds }) => `${holds ? 'Holds' : 'DOES NOT HOLD'}: ${claim}.`)],
    };
  });
  const claims = findings.flatMap((finding) => finding.claims);
  const failed = claims.filter(({ holds }) => !holds);
  const summary = [
    `${claims.length - failed.length} of the ${claims.length} claims in these ${findings.length} experiments hold.`,
    ...failed.map(({ claim }) => `This does not: ${claim}.`),
  ].join(' ');
  console.log(options.json ? JSON.stringify(findings) : [`${summary}\n`, ...sections.map(sectionText)].join('\n'));
  await writeOutput(options.report, reportHtml("radar-scheduler: the thesis's experiments", sections, summary));
  console.error(`The report is in ${options.report}.`);
  if (failed.length > 0) process.exitCode = 1;
}
