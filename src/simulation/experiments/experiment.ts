import { readFileSync } from 'node:fs';
import { readJson } from '../../wire/json.js';
import type { Section } from '../report/section.js';
import { readScenario, type Scenario } from '../scenario.js';
import { shippedScenarioPath } from '../shipped.js';

/** What must come out, and whether it did. */
export interface Claim {
  claim: string;
  holds: boolean;
}

export interface Finding extends Section {
  claims: Claim[];
}

/** `quick` takes fewer samples. */
export type Experiment = (quick: boolean) => Finding | Promise<Finding>;

export function shippedScenario(name: string): Scenario {
  return readScenario(readJson(readFileSync(shippedScenarioPath(name))));
}

export function range(count: number, first = 0): number[] {
  return Array.from({ length: count }, (_, index) => first + index);
}

export function rises(values: number[]): boolean {
  return values.every((value, index) => index === 0 || value > values[index - 1]);
}
