import Type, { type Static } from 'typebox';
import { LIMITS } from '../limits.js';
import { Id, Strict } from './common.js';

const { Optional } = Type;

export const ShadowFlag = Type.Boolean({
  description:
    'The looks are only advice. Each tick says where the sensors really looked, and the service learns from that.',
});

export const MadeLookSchema = Strict({
  sensor: Optional(Type.String({ maxLength: 64, description: 'Required if the mission has several.' })),
  bearingDeg: Optional(Type.Number({ minimum: -720, maximum: 720, description: "Clockwise from the mount's zero." })),
  elevationDeg: Optional(Type.Number({ minimum: -90, maximum: 90 })),
  seconds: Optional(
    Type.Number({ exclusiveMinimum: 0, description: "The length of an array's look. Left out, `referenceSeconds`." }),
  ),
  target: Optional(
    Type.Unsafe<string | number>({ ...Id, description: 'Its track, which stands for any angle left out.' }),
  ),
});

export type MadeLook = Static<typeof MadeLookSchema>;

export const Looked = Type.Array(MadeLookSchema, {
  maxItems: LIMITS.arrayLooks,
  description:
    "In shadow: every look made since the last message. Left out, a sensor's reported bearingDeg stands for its one look.",
});

const comparison = {
  sensor: Type.String(),
  agreement: Type.Number({ description: 'The part of its looks that were as advised, from 0 to 1.' }),
  adviceWorth: Type.Number({ description: "By the service's own measure, which is not true error. 0 for a camera." }),
  lookWorth: Type.Number({ description: 'The same for the looks that were made.' }),
};

export const ComparisonsSchema = Type.Array(
  Type.Object({
    ...comparison,
    targets: Type.Array(Id, { description: 'The tracks that those were likely to take in.' }),
  }),
  { description: 'In shadow: the tick that has passed, for each sensor whose looks were reported.' },
);

export const ShadowTotalsSchema = Type.Array(Type.Object({ ...comparison, ticks: Type.Integer() }), {
  description: "In shadow: each sensor's means over the ticks for which its looks were reported.",
});

export type Comparison = Static<typeof ComparisonsSchema>[number];
export type ShadowTotal = Static<typeof ShadowTotalsSchema>[number];
