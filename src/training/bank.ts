import { createHash } from 'node:crypto';
import { FAMILIES } from '../micro/policy.js';
import type { TrainedSegment, TrainingSettings } from '../micro/training.js';
import type { FamilyName } from '../model/mission.js';
import { segmentCount } from '../model/platform.js';
import { checker } from '../wire/check.js';
import { isList, isObject } from '../wire/json.js';
import { checkLimit, invalidField, Problem } from '../wire/problem.js';
import { BankSchema } from '../wire/schemas/mission-status.js';

const FORMAT_VERSION = 1;

/** A trained policy for every segment, with the settings it was trained for. */
export interface Bank {
  formatVersion: number;
  fingerprint: string;
  settings: TrainingSettings;
  family: FamilyName;
  segments: TrainedSegment[];
}

/** Settings as dotted names with JSON values, in an order that does not depend on how they were written. */
function flatten(value: unknown, name = ''): [string, string][] {
  if (!isObject(value)) return value === undefined ? [] : [[name, JSON.stringify(value)]];
  const keys = Object.keys(value).sort();
  return keys.flatMap((key) => flatten(value[key], name ? `${name}.${key}` : key));
}

export function fingerprintOf(settings: TrainingSettings): string {
  return createHash('sha256')
    .update(JSON.stringify(flatten(settings)))
    .digest('hex');
}

export function makeBank(settings: TrainingSettings, segments: TrainedSegment[]): Bank {
  const family = settings.policy.family;
  const ordered = segments.toSorted((a, b) => a.index - b.index);
  return { formatVersion: FORMAT_VERSION, fingerprint: fingerprintOf(settings), settings, family, segments: ordered };
}

function checkSettings(bank: Bank, settings: TrainingSettings): void {
  const theirs = new Map(flatten(bank.settings));
  const ours = new Map(flatten(settings));
  const differing = [...new Set([...ours.keys(), ...theirs.keys()])].filter(
    (name) => ours.get(name) !== theirs.get(name),
  );
  const errors = differing.slice(0, 20).map((name) => {
    const label =
      name === 'sceneCenter' ? 'sceneCenter (the orbit centre, or the middle of the assets)' : name.slice(0, 64);
    const trainedFor = theirs.get(name)?.slice(0, 200) ?? 'unset';
    const detail = `${label} is ${trainedFor} in the bank and ${ours.get(name) ?? 'unset'} in the mission`;
    return { pointer: `/settings/${name.slice(0, 64).replaceAll('.', '/')}`, detail };
  });
  if (errors.length > 0) {
    const details = errors.map(({ detail }) => detail).join('; ');
    throw new Problem('bank-mismatch', `The bank was trained for other settings: ${details}.`, errors);
  }
  if (bank.fingerprint !== fingerprintOf(settings)) {
    throw invalidField('/fingerprint', "is not the fingerprint of the bank's own settings", 'bank-mismatch');
  }
}

const checkShape = checker<Bank>(BankSchema);

/** Checks a bank from outside against the settings it is to serve. */
export function readBank(value: unknown, settings: TrainingSettings): Bank {
  if (isObject(value) && typeof value.formatVersion === 'number' && value.formatVersion !== FORMAT_VERSION) {
    throw invalidField(
      '/formatVersion',
      `is ${value.formatVersion}, and this release reads format version ${FORMAT_VERSION}`,
    );
  }
  if (isObject(value) && isList(value.segments)) checkLimit('segments', value.segments.length);
  const bank = checkShape(value);
  checkSettings(bank, settings);
  if (bank.family !== settings.policy.family) throw invalidField('/family', `must be ${settings.policy.family}`);
  const count = segmentCount(settings.platform);
  if (bank.segments.length !== count)
    throw invalidField('/segments', `must have ${count}, not ${bank.segments.length}`);

  const { parameterCount, minParameter } = FAMILIES[bank.family];
  const segments = bank.segments.map(
    ({ index, parameters, cost, meanDwell, bestFixedCost, bestFixedDwell, trace }, at) => {
      if (index !== at) throw invalidField(`/segments/${at}/index`, `must be ${at}`);
      const pointer = `/segments/${at}/parameters`;
      if (parameters.length !== parameterCount) throw invalidField(pointer, `must have ${parameterCount} numbers`);
      if (Math.min(...parameters) < minParameter) throw invalidField(pointer, `must be at least ${minParameter}`);
      return { index, parameters, cost, meanDwell, bestFixedCost, bestFixedDwell, trace };
    },
  );
  return makeBank(settings, segments);
}
