import { isObject, type JsonObject } from '../../../wire/json.js';

/** Where a JSON Schema holds another, or a list of them. */
const NESTED = ['items', 'additionalProperties', 'anyOf', 'oneOf', 'allOf'];

/**
 * A request's schema as the OpenAPI document gives it, with each default moved to its description. Client generators
 * such as openapi-typescript make a field required when it has a default.
 */
export function withDefaultsInWords(schema: object): object {
  if (Array.isArray(schema)) return schema.map(withDefaultsInWords);
  const { default: fallback, ...rest } = schema as JsonObject;
  for (const key of NESTED) if (typeof rest[key] === 'object') rest[key] = withDefaultsInWords(rest[key]!);
  if (isObject(rest.properties)) {
    const entries = Object.entries(rest.properties).map(([key, value]) => [key, withDefaultsInWords(value as object)]);
    rest.properties = Object.fromEntries(entries);
  }
  // A section's default is {}, which says nothing.
  if (fallback !== undefined && !isObject(fallback))
    rest.description = [rest.description, `Default: \`${JSON.stringify(fallback)}\`.`].filter(Boolean).join(' ');
  return rest;
}
