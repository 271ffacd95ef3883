import { trainingSettings } from '../micro/training.js';
import type { Bank } from '../training/bank.js';
import { resolveMission } from '../missions/resolve.js';
import { TrainingPool } from '../training/training-pool.js';
import type { Mission } from '../model/mission.js';
import { readJsonFile, requireWritable, writeOutput } from './files.js';
import { withProgress } from './progress.js';

export async function loadMission(path: string): Promise<Mission> {
  const { mission, warnings } = await readJsonFile(path, resolveMission);
  for (const { detail } of warnings) console.error(`warning: ${detail}`);
  return mission;
}

export function trainBank(mission: Mission, threads?: number): Promise<Bank> {
  const pool = new TrainingPool(threads);
  return withProgress('segments', (report) =>
    pool.train(trainingSettings(mission), { onProgress: (finished, total) => report(finished.length, total) }),
  ).finally(() => pool.close());
}

export async function train(
  missionPath: string,
  { output, threads }: { output?: string; threads?: number },
): Promise<void> {
  const mission = await loadMission(missionPath);
  await requireWritable(output);
  const bank = await trainBank(mission, threads);

  const text = `${JSON.stringify(bank)}\n`;
  if (output) await writeOutput(output, text);
  else process.stdout.write(text);
  const mean = (key: 'cost' | 'bestFixedCost'): string =>
    (bank.segments.reduce((sum, segment) => sum + segment[key], 0) / bank.segments.length).toFixed(3);
  console.error(
    `Mean cost on fresh paths: ${mean('cost')} (${bank.family}), ${mean('bestFixedCost')} (best fixed dwell).`,
  );
}
