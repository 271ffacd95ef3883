import { isObject } from '../wire/json.js';
import { Problem, type ProblemData } from '../wire/problem.js';

export function problemFrom({ code, detail, errors }: ProblemData): Problem {
  return new Problem(code, detail, errors);
}

/** The service's own problem, or a plain error if something else answered, such as a proxy. */
export function responseError(status: number, body: string): Error {
  try {
    const parsed: unknown = JSON.parse(body);
    if (isObject(parsed) && typeof parsed.code === 'string') return problemFrom(parsed as unknown as ProblemData);
  } catch {
    // Not JSON, so not the service.
  }
  return new Error(`The server answered with HTTP status ${status}.`);
}
