import Type, { type Static } from 'typebox';
import { LIMITS } from '../limits.js';
import { Numbers, Origin, Strict } from './common.js';

const Points = (description: string): Type.TInteger =>
  Type.Integer({ minimum: 2, maximum: LIMITS.terrainPoints / 2, description });

export const SurfaceAltitude = Type.Number({
  minimum: -1000,
  maximum: 9000,
  description: 'Metres above sea level of the level ground or water that targets are on. A terrain takes its place.',
});

export const TerrainSchema = Strict(
  {
    origin: Type.Optional(
      Strict(Origin.properties, { description: "The origin that it was made for, which must be the mission's." }),
    ),
    southWest: Numbers(2, { description: '[x, y] of the first point, in metres.' }),
    cellSize: Type.Number({ minimum: 0.1, maximum: 1e5, description: 'Metres between points.' }),
    columns: Points('Points from west to east.'),
    rows: Points('Points from south to north.'),
    heights: Type.String({
      description:
        'Whole metres above sea level, row by row from the south, as little-endian 16-bit integers in base64.',
    }),
  },
  {
    description: `The ground, on a grid of at most ${LIMITS.terrainPoints} points. \`radar-scheduler terrain\` writes it.`,
  },
);

export type TerrainConfig = Static<typeof TerrainSchema>;
