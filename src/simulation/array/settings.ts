import Type, { type Static } from 'typebox';
import { Strict } from '../../wire/schemas/common.js';

// docs/arrays.md says what each key means.

const { Optional } = Type;

const amount = (fallback: number, maximum = 1e6, minimum = 0): Type.TNumber =>
  Type.Number({ default: fallback, minimum, maximum });
const seconds = Optional(Type.Number({ exclusiveMinimum: 0, maximum: 600 }));
const snrDb = amount(18, 60, -10);

const common = {
  litPart: amount(0.5, 1, 0.001),
  retries: Type.Integer({ default: 0, minimum: 0, maximum: 100 }),
  searchSeconds: seconds,
  searchWaitSeconds: amount(0.01),
  stepBeams: amount(0.8, 2, 0.1),
  confirmSeconds: amount(0.5),
};

export const ARRAY_BASELINE_SCHEMAS = {
  'fixed-length': Strict({ ...common, seconds, intervalSeconds: amount(0) }),
  'van-keuk': Strict({ ...common, snrDb, weightPower: amount(0.25, 2), sharpness: amount(0) }),
  'q-ram': Strict({ ...common, load: amount(1, 100, 1e-6), marginDb: amount(0, 30, -30), earliest: amount(0, 1) }),
  priority: Strict({ ...common, snrDb, intervalSeconds: amount(1) }),
};

/** A baseline that suits one share does not suit another, so each share may have settings of its own. */
export const SharesSchema = Type.Array(
  Strict({
    share: Type.Number({ exclusiveMinimum: 0, maximum: 1 }),
    baselines: Type.Optional(Type.Partial(Type.Object(ARRAY_BASELINE_SCHEMAS), { additionalProperties: false })),
  }),
  { minItems: 2, maxItems: 20 },
);

export type Shares = Static<typeof SharesSchema>;

export type ArrayBaselineName = keyof typeof ARRAY_BASELINE_SCHEMAS;
export type ArrayBaselineSettings = { [Name in ArrayBaselineName]: Static<(typeof ARRAY_BASELINE_SCHEMAS)[Name]> };
export type CommonSettings = Pick<ArrayBaselineSettings['priority'], keyof typeof common>;

export const ARRAY_BASELINES = Object.keys(ARRAY_BASELINE_SCHEMAS) as ArrayBaselineName[];

export function isArrayBaseline(name: string): name is ArrayBaselineName {
  return Object.hasOwn(ARRAY_BASELINE_SCHEMAS, name);
}
