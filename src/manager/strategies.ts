import type { Mission } from '../model/mission.js';
import type { Warning } from '../model/track.js';
import { isCamera } from '../model/view.js';
import type { Command } from '../wire/commands.js';
import { invalidField } from '../wire/problem.js';
import type { StrategyName } from '../wire/schemas/stream.js';
import { beyondThesis } from './beyond-thesis.js';
import { CLIENT_CYCLE } from './cycle/client.js';
import { AllocationCycle, QueueCycle, UncertaintyCycle } from './cycle/leads.js';
import { Revisit } from './steering/revisit.js';
import type { Strategy } from './strategy.js';

/** The strategy that a `plan` asks for, or the mission's default. Refuses one that would ignore a setting. */
export function strategyNameFor({ strategy, maxRevisitSeconds }: Command, mission: Mission): StrategyName {
  const setting = beyondThesis(mission);
  const name = strategy ?? (setting ? 'revisit' : 'queue');
  if (maxRevisitSeconds !== undefined && mission.sensors.every(isCamera))
    throw invalidField('/maxRevisitSeconds', 'applies only to a radar. A camera has view.repeatSeconds');
  if (name === 'revisit') return name;
  if (setting) throw invalidField('/strategy', `is ${name}, which cannot serve a mission with ${setting}; use revisit`);
  if (maxRevisitSeconds !== undefined) throw invalidField('/maxRevisitSeconds', 'applies only to the revisit strategy');
  return name;
}

/** A stream's strategies, and which of them is in force. */
export class Strategies {
  /** Undefined while the client chooses its own dwells. */
  name: StrategyName | undefined;
  readonly queue = new QueueCycle();
  readonly allocation = new AllocationCycle();
  readonly uncertainty = new UncertaintyCycle();
  readonly revisit = new Revisit();

  constructor(private readonly warnings: Warning[]) {}

  get current(): Strategy {
    return this.name ? this[this.name] : CLIENT_CYCLE;
  }

  start({ strategy, maxRevisitSeconds }: Command): void {
    [this.name, this.revisit.maxRevisitSeconds] = [strategy, maxRevisitSeconds];
  }

  /** Goes over to `revisit` if a replaced mission needs it. */
  adopt(mission: Mission): void {
    const setting = beyondThesis(mission);
    // A client's own dwells are for the first sensor, and only a turning beam can make one.
    const [first] = mission.sensors;
    if (!setting || this.name === 'revisit' || (!this.name && !isCamera(first) && !first.radar.array)) return;
    const detail = `The mission now has ${setting}, which ${this.name ?? 'dwell messages'} cannot serve. The stream goes on under revisit.`;
    this.warnings.push({ code: 'strategy-changed', detail });
    this.name = 'revisit';
  }

  warnOfUnusedSettings({ tracks }: Command, { sensors }: Mission): void {
    const isUsed = this.name === 'revisit' && !sensors.every(isCamera);
    if (isUsed || !tracks?.scheduling?.some((own) => own?.accuracy ?? own?.maxRevisitSeconds)) return;
    const detail = "A track's own accuracy and maxRevisitSeconds apply only to radars, under the revisit strategy.";
    this.warnings.push({ code: 'scheduling-unused', detail });
  }
}
