import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { figure, type Row } from './measure.js';
import { path } from './servers.js';

const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';

interface Comparison {
  scene: string;
  peer: string;
  theirMs: number;
  ourMs: number;
  floorMs: number;
}

const python = (...args: string[]): Promise<{ stdout: string }> => promisify(execFile)(PYTHON, args);

/** The time of one `choose_actions`, ours, Stone Soup's and the floor's, for the same radars and tracks. */
export async function stoneSoup(): Promise<Row[]> {
  try {
    await python('-c', 'import stonesoup.sensormanager');
  } catch {
    return [{ work: "Stone Soup's `choose_actions`", measured: `not run: ${PYTHON} cannot import Stone Soup` }];
  }
  const { stdout } = await python(
    path('stone_soup.py'),
    '--record',
    path('stone_soup_choices.json'),
    '--floor',
    '--json',
  );
  return stdout
    .trim()
    .split('\n')
    .map((line) => {
      const { scene, peer, theirMs, ourMs, floorMs } = JSON.parse(line) as Comparison;
      return {
        work: `\`choose_actions\` in \`${scene}\`, median`,
        measured: `${figure(ourMs)} ms: ${figure(ourMs / floorMs)} × the floor, ${figure(theirMs / ourMs)} × faster`,
        baseline: `floor: ${figure(floorMs)} ms; \`${peer}\`: ${figure(theirMs)} ms`,
      };
    });
}
