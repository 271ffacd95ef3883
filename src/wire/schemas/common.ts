import Type, { type TObject, type TProperties, type TSchemaOptions, type TUnsafe } from 'typebox';
import type { LatLon } from '../../model/mission.js';
import { LIMITS, MAGNITUDES } from '../limits.js';
import { PROBLEM_STATUS } from '../problem.js';

/** An object that takes no unknown keys. */
export function Strict<Properties extends TProperties>(
  properties: Properties,
  options: TSchemaOptions = {},
): TObject<Properties> {
  return Type.Object(properties, { additionalProperties: false, ...options });
}

export function Choice<const Value extends string>(
  values: readonly Value[],
  options: TSchemaOptions = {},
): TUnsafe<Value> {
  return Type.Unsafe<Value>({ type: 'string', enum: values, ...options });
}

/** `Type.Tuple` is not valid OpenAPI 3.1. */
export function Numbers(length: number, options: TSchemaOptions = {}): TUnsafe<number[]> {
  const items = { type: 'number', minimum: -MAGNITUDES.position, maximum: MAGNITUDES.position };
  return Type.Unsafe<number[]>({ type: 'array', items, minItems: length, maxItems: length, ...options });
}

export const Id = Type.Unsafe<string | number>({
  type: ['string', 'integer'],
  maxLength: LIMITS.idLength,
  minimum: Number.MIN_SAFE_INTEGER,
  maximum: Number.MAX_SAFE_INTEGER,
});

export const Origin = Strict({
  lat: Type.Number({ minimum: -90, maximum: 90 }),
  lon: Type.Number({ minimum: -180, maximum: 360 }),
});

/** One schema rather than a union, so that an error speaks only of the form that was sent. */
export function Position(options: TSchemaOptions = {}): TUnsafe<number[] | LatLon> {
  const description = '[x, y] in metres, or {lat, lon} in degrees when the mission has an origin.';
  return Type.Unsafe({ ...Numbers(2), ...Origin, type: ['array', 'object'], description, ...options });
}

/** Some land lies below the sea. */
export const Altitude = { minimum: -1000, maximum: 1e8, description: 'Metres above mean sea level.' };

export const Time = Type.Unsafe<number | string>({
  type: ['number', 'string'],
  description: 'Seconds, or ISO 8601. With no zone, UTC.',
});

export const Layout = Type.Array(Type.String({ maxLength: 64 }), {
  minItems: 4,
  maxItems: LIMITS.stateElements,
  description: 'The name of each state element. x, vx, y, vy, z and vz are used; the others are marginalised out.',
});

export const MaxRevisitSeconds = Type.Number({
  exclusiveMinimum: 0,
  maximum: 1e6,
  description: 'Under the revisit strategy, the longest any target may wait for a look.',
});

export const Accuracy = Type.Number({
  exclusiveMinimum: 0,
  maximum: 1e7,
  description: 'The goal for the position error √(Pxx + Pyy), in metres. A track inside it needs no look.',
});

export const Warnings = Type.Array(Type.Object({ id: Type.Optional(Id), code: Type.String(), detail: Type.String() }));

export const problemFields = {
  code: Choice(Object.keys(PROBLEM_STATUS)),
  detail: Type.String(),
  errors: Type.Optional(Type.Array(Type.Object({ pointer: Type.String(), detail: Type.String() }))),
};

export const ProblemSchema = Type.Object(
  { type: Type.String(), title: Type.String(), status: Type.Integer(), ...problemFields },
  { description: 'An error, as RFC 9457 describes. `code` is stable.' },
);
