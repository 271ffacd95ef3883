import type { Mission } from '../model/mission.js';
import type { SensorLook } from '../model/sensor-look.js';
import type { Beam, Order } from './beam.js';
import type { Objective } from './situation.js';
import type { Forecast } from './forecast.js';

export interface CameraPlan {
  /** The order and the look of each camera, by its place in the mission. */
  pointed: Map<number, { order: Order; look: SensorLook }>;
  /** What the radars are to achieve, with what the cameras ask of them. */
  objective: Objective;
}

/** Points the sensors that have `view`. They measure nothing, so the planner only surveys what they can see. */
export interface Cameras {
  /** Undefined if the mission has no camera. */
  plan(mission: Mission, beams: Beam[], forecast: Forecast, objective: Objective): CameraPlan | undefined;
}
