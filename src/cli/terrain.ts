import { existsSync } from 'node:fs';
import { resolveMission } from '../missions/resolve.js';
import { SIDECARS, type ElevationFile } from '../terrain/raster.js';
import { buildTerrain, type TerrainOptions } from '../terrain/terrain.js';
import { isObject } from '../wire/json.js';
import { checkLimit } from '../wire/problem.js';
import type { MissionConfig } from '../wire/schemas/mission.js';
import { readInput, readJsonFile, within } from './files.js';

async function readElevationFile(name: string): Promise<ElevationFile> {
  const notes = existsSync(name + SIDECARS.notes) ? await readInput(name + SIDECARS.notes) : undefined;
  return { name, bytes: await readInput(name), notes, hasMaskFile: existsSync(name + SIDECARS.mask) };
}

/** Prints the mission as it was written, with a new `terrain`. */
export async function terrain(paths: string[], options: TerrainOptions & { mission: string }): Promise<void> {
  const config = await readJsonFile(options.mission, (value) => {
    if (isObject(value)) delete value.terrain;
    return value as MissionConfig;
  });
  // Resolving fills in the defaults, which are not to be printed.
  const { mission, survey } = within(options.mission, () => resolveMission(structuredClone(config)));
  const files = await Promise.all(paths.map(readElevationFile));
  const { terrain, warnings, sources } = await buildTerrain(files, mission, options);

  const whole = { ...config, terrain };
  const text = `${JSON.stringify(whole, null, config.roads ? undefined : 2)}\n`;
  const resolved = within(options.mission, () => {
    checkLimit('missionBytes', Buffer.byteLength(text));
    return resolveMission(structuredClone(whole), survey);
  });
  for (const warning of [...warnings, ...resolved.warnings.map(({ detail }) => detail)]) {
    console.error(`warning: ${warning}`);
  }
  process.stdout.write(text);
  const { columns, rows, cellSize } = terrain;
  const [wide, tall] = [columns, rows].map((points) => (((points - 1) * cellSize) / 1000).toFixed(1));
  console.error(`The terrain covers ${wide} × ${tall} km, with ${columns} × ${rows} points ${cellSize} m apart.`);
  console.error(`Its heights are from ${sources.join(', ')}.`);
}
