import type { Mission, Sensor } from '../model/mission.js';
import { nearestStep } from '../model/mount.js';
import { RADIANS } from '../math/angles.js';
import type { Terms } from '../wire/commands.js';
import { invalidField, pointerTo, quote } from '../wire/problem.js';

/** A stream tells a replaced mission by its identity, so the same terms and mission must give the same object. */
const fitted = new WeakMap<Terms, { stored: Mission; mission: Mission }>();

function fitSensor(sensor: Sensor, { passive, limits = {} }: Terms): Sensor {
  const own = Object.hasOwn(limits, sensor.id) ? limits[sensor.id] : {};
  const radar = { ...own, ...sensor.radar };
  // No answer is waited for.
  if (passive) delete radar.delayTicks;
  return { ...sensor, radar };
}

/** The mission as one stream sees it, under the terms of its plan. The stored mission is not touched. */
export function underTerms(stored: Mission, terms: Terms | undefined): Mission {
  if (!terms) return stored;
  if (fitted.get(terms)?.stored !== stored) {
    const sensors = stored.sensors.map((sensor) => fitSensor(sensor, terms));
    const steered = stored.steered || terms.limits !== undefined || !!terms.shadow;
    const isSame = !terms.limits && !terms.shadow && stored.sensors.every(({ radar }) => !radar.delayTicks);
    fitted.set(terms, { stored, mission: isSame ? stored : { ...stored, sensors, radar: sensors[0].radar, steered } });
  }
  return fitted.get(terms)!.mission;
}

/** Refuses limits that name no sensor, or that leave one nowhere to point. */
export function checkTerms(terms: Terms | undefined, { sensors }: Mission): void {
  for (const id in terms?.limits) {
    const pointer = pointerTo('/limits', id);
    const sensor = sensors.find((one) => one.id === id);
    const names = sensors.map((one) => quote(one.id)).join(', ');
    if (!sensor) throw invalidField(pointer, `is not a sensor of this mission, which has ${names}`);
    const { radar } = fitSensor(sensor, terms);
    if (radar.array && radar.travelDeg)
      throw invalidField(`${pointer}/travelDeg`, 'cannot go with an array, which has no end stops');
    const [from, to] = radar.travelDeg ?? [0, 360];
    if (from >= to) throw invalidField(`${pointer}/travelDeg`, 'must go from the lower stop to the higher');
    const { minElevationDeg: lowest = -90, maxElevationDeg: highest = 90 } = radar;
    if (lowest > highest) {
      throw invalidField(pointer, `leaves no elevation: with the mission's, it is from ${lowest}° to ${highest}°`);
    }
    if (nearestStep(radar, from * RADIANS, Math.ceil) > nearestStep(radar, to * RADIANS, Math.floor)) {
      throw invalidField(`${pointer}/travelDeg`, `holds no multiple of the mission's stepDeg (${radar.stepDeg})`);
    }
  }
}
