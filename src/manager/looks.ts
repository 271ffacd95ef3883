import { Policy } from '../micro/policy.js';
import { isArray } from '../model/array.js';
import type { Mission } from '../model/mission.js';
import type { SensorLook } from '../model/sensor-look.js';
import type { Warning } from '../model/track.js';
import { isCamera } from '../model/view.js';
import { checker, except } from '../wire/check.js';
import { decodeMessage, withPlatformRows } from '../wire/commands.js';
import { LIMITS } from '../wire/limits.js';
import { checkLimit, Problem } from '../wire/problem.js';
import type { LooksReply, PlanReply } from '../wire/replies.js';
import { LooksRequestSchema, type LooksRequest } from '../wire/schemas/looks.js';
import { Manager } from './manager.js';

const checkRequest = checker<LooksRequest>(except(LooksRequestSchema, 'tracks'));

const FORGETFUL: Warning = {
  code: 'search-not-kept',
  detail:
    'This route stores nothing, so each request searches afresh. Ask for enough ticks to cover the regions, or use the stream.',
};

/** Putting one camera's tracks in order takes about as long as so many pairs. */
const ORDER_PAIRS = 5000;

/** An array weighs a track from several bearings and at many lengths, which takes about as long as so many. */
const ARRAY_PAIRS = 10;

/** About how many pairs of a track and a sensor, or the like in work, planning so many ticks takes. */
function plannedPairs({ sensors, search, assets }: Mission, tracks: number, ticks: number): number {
  const perSensor = tracks + 100 + (search?.cells ?? 0) / 10;
  const bearings = sensors.reduce((sum, { radar }) => sum + 360 / (radar.beamWidthDeg ?? 360), 0);
  // The end of any camera's view calls for a new order of them all.
  const views = sensors.filter(isCamera).map(({ radar }) => radar.tickSeconds / radar.view!.seconds);
  const ordering =
    Math.min(
      views.reduce((sum, rate) => sum + rate, 0),
      1,
    ) *
    (ORDER_PAIRS + views.length * (tracks + ORDER_PAIRS / 4));
  const arrays = sensors.filter(isArray).length * ARRAY_PAIRS * (tracks + (search?.cells ?? 0) / 2);
  return Math.ceil(
    ticks *
      (arrays + sensors.length * perSensor + ordering + bearings / 3 + (Math.min(tracks, 50) * assets.length) / 2),
  );
}

/** In a plan every look brings what it is expected to, so its answer need not be waited for. */
function withoutDelays(mission: Mission): Mission {
  const sensors = mission.sensors.map((sensor) => ({ ...sensor, radar: { ...sensor.radar, delayTicks: 0 } }));
  return { ...mission, sensors, radar: sensors[0].radar, steered: true };
}

const utf8 = new TextEncoder();

/** Counts the bytes of a plan's looks as it grows. Only planning tells how many tracks a beam will hold. */
function sizeGuard(count: number): (looks: SensorLook[], tick: number) => void {
  let bytes = 0;
  return (looks, tick) => {
    for (const look of looks) {
      bytes += utf8.encode(JSON.stringify(look)).length;
      if (bytes <= LIMITS.looksBytes) continue;
      const cause = `this plan's looks pass it at tick ${tick + 1} of ${count}, since each lists every track in its beam`;
      const advice = 'Ask for fewer ticks, or send fewer tracks or shorter ids.';
      throw new Problem('limit-exceeded', `The limit on looksBytes is ${LIMITS.looksBytes}, and ${cause}. ${advice}`);
    }
  };
}

/** Answers a request for the coming ticks' looks. Throws a `Problem` if it cannot be used. */
export function planLooks(given: Mission, value: unknown): LooksReply {
  const { ticks: count = 1, ...picture } = checkRequest(withPlatformRows(value));
  const mission = withoutDelays(given);
  const command = decodeMessage({ type: 'plan', strategy: 'revisit', ...picture }, mission);
  if (command.type !== 'error') checkLimit('plannedPairs', plannedPairs(mission, command.tracks!.ids.length, count));

  const active = { mission, policy: new Policy(mission) };
  const manager = new Manager(() => active);
  const reply = manager.execute(command);
  if (reply.type === 'error') throw new Problem(reply.code, reply.detail, reply.errors);
  const { looks, rejected = [], warnings = [] } = reply as PlanReply;
  const start = manager.time ?? 0;
  const checkSize = sizeGuard(count);
  const ticks = Array.from({ length: count }, (_, tick) => {
    const planned = tick === 0 ? looks! : manager.rehearse();
    checkSize(planned, tick);
    return { time: start + (tick + 1) * mission.radar.tickSeconds, looks: planned };
  });
  return { ticks, rejected, warnings: mission.search ? [...warnings, FORGETFUL] : warnings };
}
