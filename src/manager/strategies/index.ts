import type { Command } from '../../wire/commands.js';
import type { Strategy } from '../strategy.js';
import { AllocationStrategy } from './allocation.js';
import { QueueStrategy } from './queue.js';
import { RevisitStrategy } from './revisit.js';
import { UncertaintyStrategy } from './uncertainty.js';

/** The strategy that a `plan` asks for. */
export function strategyFor(plan: Command): Strategy {
  switch (plan.strategy ?? 'queue') {
    case 'queue':
      return new QueueStrategy();
    case 'allocation':
      return new AllocationStrategy();
    case 'uncertainty':
      return new UncertaintyStrategy();
    case 'revisit':
      return new RevisitStrategy(plan.maxRevisitSeconds);
  }
}
