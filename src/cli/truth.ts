import { feedAddress } from '../feeds/address.js';
import { TangentPlane } from '../model/tangent-plane.js';
import { inMetres } from '../missions/positions.js';
import { SIMULATED, type PictureOptions } from '../recordings/picture.js';
import { altitudeOf, type TrackRecord } from '../recordings/record.js';
import { siteOf } from '../recordings/site.js';
import type { Scenario } from '../simulation/scenario.js';
import { trajectoriesOf, type Fix } from '../simulation/trajectory.js';
import { quote } from '../wire/problem.js';
import { within } from './files.js';
import { hear, refuseDuration, type InputOptions } from './live.js';
import { listenerFor, openRecording, recordsOf } from './tracks.js';

export type TruthOptions = InputOptions & Pick<PictureOptions, 'includeSimulated'>;

/** A live feed is recorded first, for as long as the scenario lasts unless `--duration` says otherwise. */
async function* truthRecords(path: string, seconds: number, options: TruthOptions): AsyncGenerator<TrackRecord> {
  const address = feedAddress(path);
  if (!address) {
    refuseDuration(options);
    yield* recordsOf(path, await openRecording(path), { ...options, positionsOnly: true }, listenerFor(path));
    return;
  }
  const { duration = seconds } = options;
  const batches: TrackRecord[][] = [];
  console.error(`Recording for ${Math.ceil(duration)} s, or until Ctrl-C.`);
  await hear(address, { ...options, duration }, (records) => batches.push(records));
  yield* batches.flat();
}

async function readFixes(path: string, { mission, ticks }: Scenario, options: TruthOptions): Promise<Fix[]> {
  const plane = mission.origin && new TangentPlane(mission.origin);
  const listener = listenerFor(path);
  const records = truthRecords(path, ticks * mission.radar.tickSeconds, { ...options, site: siteOf(mission) });
  const fixes: Fix[] = [];
  let leftOut = 0;
  for await (const record of records) {
    const { id, time, position, begun, ended, simulated } = record;
    if (simulated && !options.includeSimulated) {
      leftOut++;
      continue;
    }
    const point = position && within(path, () => inMetres(position, plane, `the position of ${quote(id)}`));
    fixes.push({ id, time, position: point, altitude: altitudeOf(record), begun, ended });
  }
  if (leftOut > 0) listener.onWarning(`${leftOut} of its records: ${SIMULATED}`);
  return fixes;
}

/** The scenario with the targets of a recording added to its own. */
export async function withRecordedTruth(
  scenario: Scenario,
  path: string,
  options: TruthOptions = {},
): Promise<Scenario> {
  const { mission, recording, targets, ticks, warmupTicks } = scenario;
  const fixes = await readFixes(path, scenario, options);
  const trajectories = trajectoriesOf(fixes, recording?.minGapSeconds ?? 0);
  if (trajectories.length === 0) throw new Error(`${path}: no target has positions at two times`);
  const clash = targets.find((target) => trajectories.some(({ id }) => id === String(target.id)));
  if (clash) throw new Error(`${path}: the id ${quote(clash.id)} is also one of the scenario's targets`);

  // Ticks after the recording's end would count as free of error.
  const seconds = trajectories.reduce((last, { fixes }) => Math.max(last, fixes.at(-1)!.time), 0);
  const recorded = Math.floor(seconds / mission.radar.tickSeconds);
  if (recorded <= warmupTicks) throw new Error(`${path}: its ${seconds.toFixed(1)} s end within the warm-up`);
  return { ...scenario, trajectories, ticks: Math.min(ticks, recorded) };
}
