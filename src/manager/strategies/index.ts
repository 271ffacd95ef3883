import type { Mission } from '../../model/mission.js';
import type { Warning } from '../../model/track.js';
import type { Command } from '../../wire/commands.js';
import { invalidField } from '../../wire/problem.js';
import type { StrategyName } from '../../wire/schemas/stream.js';
import type { Strategy } from '../strategy.js';
import { AllocationStrategy } from './allocation.js';
import { QueueStrategy } from './queue.js';
import { RevisitStrategy } from './revisit.js';
import { UncertaintyStrategy } from './uncertainty.js';

/** The setting, if there is one, that only `revisit` can serve. */
export function beyondThesis({ sensors, search, targets }: Mission): string | undefined {
  if (sensors.length > 1) return 'several sensors';
  if (search) return 'search';
  return targets.accuracy === undefined ? undefined : 'targets.accuracy';
}

/** The strategy that a `plan` asks for, or the mission's default. Refuses one that would ignore a setting. */
export function strategyNameFor({ strategy, maxRevisitSeconds }: Command, mission: Mission): StrategyName {
  const setting = beyondThesis(mission);
  const name = strategy ?? (setting ? 'revisit' : 'queue');
  if (name === 'revisit') return name;
  if (setting) throw invalidField('/strategy', `is ${name}, which cannot serve a mission with ${setting}; use revisit`);
  if (maxRevisitSeconds !== undefined) throw invalidField('/maxRevisitSeconds', 'applies only to the revisit strategy');
  return name;
}

/** For a stream that is not under `revisit`. */
export function warnOfUnusedSettings({ tracks }: Command, warnings: Warning[]): void {
  if (!tracks?.scheduling?.some((own) => own?.accuracy ?? own?.maxRevisitSeconds)) return;
  const detail = "A track's own accuracy and maxRevisitSeconds apply only to the revisit strategy.";
  warnings.push({ code: 'scheduling-unused', detail });
}

export function strategyFor(name: StrategyName, maxRevisitSeconds: number | undefined): Strategy {
  switch (name) {
    case 'queue':
      return new QueueStrategy();
    case 'allocation':
      return new AllocationStrategy();
    case 'uncertainty':
      return new UncertaintyStrategy();
    case 'revisit':
      return new RevisitStrategy(maxRevisitSeconds);
  }
}
