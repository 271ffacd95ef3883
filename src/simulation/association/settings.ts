import Type from 'typebox';
import { invalidField, quote } from '../../wire/problem.js';
import { Numbers, Strict } from '../../wire/schemas/common.js';
import { hasFliers, type World } from '../world.js';

// docs/simulation.md says what each key means.

const { Optional } = Type;

const span = (minimum: number, maximum: number, fallback?: number[]): Type.TArray<Type.TNumber> =>
  Type.Array(Type.Number({ minimum, maximum }), { minItems: 2, maxItems: 2, ...(fallback && { default: fallback }) });

export const GnnSchema = Strict({
  gate: Type.Number({ default: 13.8, minimum: 1, maximum: 1e4 }),
  confirmHits: Type.Integer({ default: 3, minimum: 1, maximum: 100 }),
  confirmLooks: Type.Integer({ default: 4, minimum: 1, maximum: 100 }),
  misses: Type.Integer({ default: 4, minimum: 1, maximum: 1e6 }),
  unseenSeconds: Type.Number({ default: 20, minimum: 0.001, maximum: 1e9 }),
  tentativeSeconds: Type.Number({ default: 10, minimum: 0.001, maximum: 1e9 }),
});

const perLook = Type.Number({ minimum: 0, maximum: 100 });
const Patch = Strict({ perLook, bearingsDeg: Numbers(2), ranges: span(0, 1e7), sensor: Optional(Type.String()) });

export const FalseAlarmsSchema = Strict({
  perLook: Type.Number({ default: 0, minimum: 0, maximum: 100 }),
  patches: Type.Array(Patch, { default: [], maxItems: 100 }),
});

export const GroupsSchema = Strict({
  perMinute: Type.Number({ exclusiveMinimum: 0, maximum: 600 }),
  crossingShare: Type.Number({ default: 0.25, minimum: 0, maximum: 1 }),
  convoyShare: Type.Number({ default: 0.25, minimum: 0, maximum: 1 }),
  convoySize: Type.Integer({ default: 4, minimum: 2, maximum: 20 }),
  convoyGap: Type.Number({ default: 200, minimum: 0, maximum: 1e5 }),
  lifeSeconds: span(1, 3600, [60, 120]),
  speeds: span(0, 1e4, [20, 50]),
  polygon: Optional(Type.Array(Numbers(2), { minItems: 3, maxItems: 1000 })),
});

function checkOrder([least, greatest]: number[], pointer: string): void {
  if (least > greatest) throw invalidField(pointer, 'must go from the least to the greatest');
}

export function checkGroups({ groups, mission }: World): void {
  if (!groups) return;
  if (!groups.polygon && !mission.search)
    throw invalidField('/groups/polygon', 'is required if the mission has no search');
  if (groups.crossingShare + groups.convoyShare > 1)
    throw invalidField('/groups/convoyShare', 'and crossingShare must not add up to more than 1');
  checkOrder(groups.lifeSeconds, '/groups/lifeSeconds');
  checkOrder(groups.speeds, '/groups/speeds');
}

function checkFalseAlarms({ falseAlarms, mission: { sensors } }: World): void {
  if (!falseAlarms) return;
  if (falseAlarms.perLook > 0 && sensors.some(({ radar }) => radar.maxRange === undefined))
    throw invalidField('/falseAlarms/perLook', 'needs every radar to have a maxRange');
  const ids = sensors.map(({ id }) => id);
  falseAlarms.patches.forEach(({ sensor = ids[0], ranges }, index) => {
    const root = `/falseAlarms/patches/${index}`;
    if (!ids.includes(sensor)) throw invalidField(`${root}/sensor`, `must be one of ${ids.map(quote).join(', ')}`);
    checkOrder(ranges, `${root}/ranges`);
  });
}

/** Refuses what a tracker that associates cannot do, and what only such a tracker can. */
export function checkAssociation(world: World): void {
  const { gnn, mission, habits } = world;
  const given = (settings: Record<string, unknown>): string | undefined =>
    Object.keys(settings).find((pointer) => settings[pointer] !== undefined);
  if (world.tracker !== 'gnn') {
    const pointer = given({ '/gnn': gnn, '/falseAlarms': world.falseAlarms, '/habits/tentative': habits?.tentative });
    if (pointer) throw invalidField(pointer, 'needs "tracker": "gnn"');
    return;
  }
  const pointer = given({
    '/loss': world.loss,
    '/outsideRadar': world.outsideRadar,
    '/habits/falseTracks': habits?.falseTracks,
    '/habits/idSwitchesPerMinute': habits?.idSwitchesPerMinute,
  });
  if (pointer) throw invalidField(pointer, 'does not apply to a tracker that associates');
  if (!mission.search)
    throw invalidField('/mission/search', 'is required: a tracker that associates is handed no targets');
  if (hasFliers(world) || mission.terrain || mission.sensors.some(({ radar }) => radar.view))
    throw invalidField('/tracker', 'cannot associate with altitudes, terrain or cameras');
  if (new Set(mission.sensors.map(({ radar }) => radar.delayTicks ?? 0)).size > 1)
    throw invalidField('/mission/sensors', 'must all have the same delayTicks for a tracker that associates');
  if (gnn!.confirmHits > gnn!.confirmLooks) throw invalidField('/gnn/confirmLooks', 'must be at least confirmHits');
  checkFalseAlarms(world);
}
