import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const FOLDER = fileURLToPath(new URL('../../scenarios', import.meta.url));

/** The names of the scenarios that come with the package. */
export function shippedScenarios(): string[] {
  return readdirSync(FOLDER).map((file) => basename(file, '.json'));
}

export function shippedScenarioPath(name: string): string {
  return join(FOLDER, `${name}.json`);
}
