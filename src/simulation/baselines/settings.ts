import Type, { type Static } from 'typebox';
import { Strict } from '../../wire/schemas/common.js';
import { ARRAY_BASELINE_SCHEMAS } from '../array/settings.js';

// docs/simulation.md says what each key means.

const { Optional } = Type;
const positive = (options: Type.TNumberOptions = {}): Type.TNumber =>
  Type.Number({ exclusiveMinimum: 0, maximum: 1e6, ...options });

const scan = {
  stepBeams: positive({ default: 1, maximum: 1 }),
  flyBack: Optional(Type.Boolean()),
  barsDeg: Optional(Type.Array(Type.Number({ minimum: -90, maximum: 90 }), { minItems: 1, maxItems: 1000 })),
};
const reacquire = {
  confirmLooks: Type.Integer({ default: 1, minimum: 0, maximum: 100 }),
  reacquireLooks: Type.Integer({ default: 3, minimum: 0, maximum: 100 }),
  reacquireStepBeams: positive({ default: 1, maximum: 10 }),
};

export const BASELINE_SCHEMAS = {
  ...ARRAY_BASELINE_SCHEMAS,
  'round-robin': Strict({ skipBlind: Type.Boolean({ default: false }) }),
  scan: Strict(scan),
  'track-while-scan': Strict({ ...scan, ...reacquire, reacquireAfterSeconds: positive({ default: 10 }) }),
  'fixed-revisit': Strict({
    ...scan,
    ...reacquire,
    intervalSeconds: positive({ default: 2 }),
    anyDetectionCounts: Type.Boolean({ default: false }),
  }),
  'scan-and-confirm': Strict({
    ...scan,
    tentativeSeconds: positive({ default: 1 }),
    confirmedSeconds: positive({ default: 3 }),
    scanShare: Type.Number({ default: 0.25, minimum: 0, maximum: 1 }),
  }),
  'two-rate': Strict({
    ...scan,
    ...reacquire,
    calmHz: positive({ default: 0.6 }),
    turnHz: positive({ default: 4 }),
  }),
  'adaptive-revisit': Strict({
    ...scan,
    ...reacquire,
    sharpness: positive({ default: 0.15 }),
    maxIntervalSeconds: Optional(positive()),
  }),
};

export type BaselineSettings = { [Name in keyof typeof BASELINE_SCHEMAS]: Static<(typeof BASELINE_SCHEMAS)[Name]> };
export type ScanSettings = BaselineSettings['scan'];
export type FixedSettings = Pick<BaselineSettings['fixed-revisit'], 'intervalSeconds' | 'anyDetectionCounts'>;
export type AdaptiveSettings = BaselineSettings['adaptive-revisit'];
export type ReacquireSettings = Pick<AdaptiveSettings, keyof typeof reacquire>;
