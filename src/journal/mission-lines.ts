import type { Policy } from '../micro/policy.js';
import type { ResolvedMission } from '../missions/resolve.js';
import type { Terrain } from '../model/terrain.js';
import type { TerrainConfig } from '../wire/schemas/terrain.js';

/** Every stream of a mission writes the same lines, which may be long. */
const lines = new WeakMap<object, Buffer>();

function lineOf(subject: object, entry: () => object): Buffer {
  if (!lines.has(subject)) lines.set(subject, Buffer.from(JSON.stringify(entry())));
  return lines.get(subject)!;
}

function terrainConfig({ west, south, cellSize, columns, rows, heights }: Terrain): TerrainConfig {
  const bytes = Buffer.from(heights.buffer, heights.byteOffset, heights.byteLength);
  return { southWest: [west, south], cellSize, columns, rows, heights: bytes.toString('base64') };
}

/** The mission as it could be sent again. Its roads only weigh its assets, so they are folded into `importance`. */
export function missionLine({ mission, settings }: ResolvedMission): Buffer {
  return lineOf(mission, () => {
    const assets = settings.assets.map((asset, index) => {
      return { ...asset, importance: asset.importance! * mission.assets[index].centrality, node: undefined };
    });
    return { mission: { ...settings, assets, terrain: mission.terrain && terrainConfig(mission.terrain) } };
  });
}

export function bankLine(policy: Policy): Buffer {
  return lineOf(policy, () => ({ bank: policy.bank ?? null }));
}
