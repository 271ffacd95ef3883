import { Beam } from '../planner/beam.js';
import { BlindZone } from '../planner/blind-zone.js';
import { Coverage } from '../planner/coverage.js';
import { Forecast } from '../planner/forecast.js';
import { Planner } from '../planner/planner.js';
import { SearchGrid } from '../planner/search-grid.js';
import { Clock } from './clock.js';
import { Misses } from './misses.js';
import { Seldom } from './seldom.js';
import { Sensors } from './sensors.js';
import { Shortfalls } from './shortfalls.js';
import { Steering } from './steering.js';
import { AllocationStrategy } from './strategies/allocation.js';
import { BeamStrategy } from './strategies/beams.js';
import { Deadlines } from './strategies/deadlines.js';
import { QueueStrategy } from './strategies/queue.js';
import { Ranking } from './strategies/ranking.js';
import { RevisitStrategy } from './strategies/revisit.js';
import { UncertaintyStrategy } from './strategies/uncertainty.js';
import { Symptoms } from './symptoms.js';
import { TrackTable } from './track-table.js';
import { TrackerState } from './tracker-state.js';
import { Updates } from './updates.js';

/** Every class that holds part of a stream's state. Their fields must be data: no functions, and no `#private`. */
const CLASSES = [
  AllocationStrategy,
  Beam,
  BeamStrategy,
  BlindZone,
  Clock,
  Coverage,
  Deadlines,
  Forecast,
  Misses,
  Planner,
  QueueStrategy,
  Ranking,
  RevisitStrategy,
  SearchGrid,
  Seldom,
  Sensors,
  Shortfalls,
  Steering,
  Symptoms,
  TrackerState,
  TrackTable,
  UncertaintyStrategy,
  Updates,
];

/** A structured clone keeps data and shared references but forgets classes, so those are listed beside the state. */
export interface Snapshot {
  state: object;
  instances: Map<object, number>;
}

export function snapshotOf(state: object): Snapshot {
  const instances = new Map<object, number>();
  const visit = (value: unknown): void => {
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || instances.has(value)) return;
    if (Array.isArray(value) || value instanceof Map || value instanceof Set) return value.forEach(visit);
    const kind = CLASSES.findIndex((known) => value.constructor === known);
    if (kind >= 0) instances.set(value, kind);
    else if (value.constructor && value.constructor !== Object)
      throw new Error(`${value.constructor.name} is not among the classes of a snapshot`);
    Object.values(value).forEach(visit);
  };
  visit(state);
  return { state, instances };
}

export function revive({ state, instances }: Snapshot): object {
  for (const [instance, kind] of instances) Object.setPrototypeOf(instance, CLASSES[kind].prototype);
  return state;
}
