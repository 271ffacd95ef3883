import Type, { type Static } from 'typebox';
import type { Random } from '../../math/random.js';
import { invalidField } from '../../wire/problem.js';
import { Strict } from '../../wire/schemas/common.js';

// docs/arrays.md says what each key means.

const { Optional } = Type;

const span = (minimum: number, maximum: number): Type.TArray<Type.TNumber> =>
  Type.Array(Type.Number({ minimum, maximum }), { minItems: 2, maxItems: 2 });

export const VarietySchema = Strict({
  rcsDb: Optional(span(-60, 60)),
  accelerationSigmas: Optional(Type.Array(Type.Number({ minimum: 0, maximum: 1000 }), { minItems: 1, maxItems: 100 })),
  priorities: Optional(Type.Array(Type.Number({ exclusiveMinimum: 0, maximum: 1e6 }), { minItems: 1, maxItems: 100 })),
});

/** How targets differ from one another. */
export type Variety = Static<typeof VarietySchema>;

export const WedgeSchema = Strict({ ranges: span(0, 1e6), bearingsDeg: span(-360, 720) });

/** Where traffic starts, about its `center`. */
export type Wedge = Static<typeof WedgeSchema>;

/** What is one target's own. The tracker is told all but its size. */
export interface Traits {
  rcs?: number;
  accelerationSigma?: number;
  priority?: number;
}

export function drawTraits({ rcsDb, accelerationSigmas, priorities }: Variety, random: Random): Traits {
  const pick = (choices?: number[]): number | undefined => choices?.[random.integer(0, choices.length - 1)];
  return {
    rcs: rcsDb && 10 ** (random.uniform(rcsDb[0], rcsDb[1]) / 10),
    accelerationSigma: pick(accelerationSigmas),
    priority: pick(priorities),
  };
}

/** [east, north] of the centre, even in range and in bearing. */
export function drawInWedge({ ranges, bearingsDeg }: Wedge, random: Random): number[] {
  const range = random.uniform(ranges[0], ranges[1]);
  const bearing = (random.uniform(bearingsDeg[0], bearingsDeg[1]) * Math.PI) / 180;
  return [range * Math.sin(bearing), range * Math.cos(bearing)];
}

/** Only a tracker that is told whose each detection is can be told a target's own settings. */
export function checkVariety(variety: Variety | undefined, tracker: string): void {
  const told = (['accelerationSigmas', 'priorities'] as const).find((key) => variety?.[key]);
  if (told && (tracker === 'gnn' || (tracker === 'imm' && told === 'accelerationSigmas')))
    throw invalidField(`/variety/${told}`, `cannot be told to the ${tracker} tracker`);
}
