import { beyondThesis } from '../../manager/beyond-thesis.js';
import type { MissionConfig } from '../../wire/schemas/mission.js';
import type { StrategyName } from '../../wire/schemas/stream.js';

/** Whether the thesis's strategies can serve a mission. Only they stop by a trained policy. */
export function usesPolicy({ radar, sensors, search, targets }: MissionConfig): boolean {
  const own = (sensors ?? [{ radar }]).map((sensor) => ({ radar: { ...radar, ...sensor.radar } }));
  return beyondThesis({ sensors: own, search, targets }) === undefined;
}

export function usableStrategies(config: MissionConfig): StrategyName[] {
  return usesPolicy(config) ? ['revisit', 'queue', 'uncertainty', 'allocation'] : ['revisit'];
}
