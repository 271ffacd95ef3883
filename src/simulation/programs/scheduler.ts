import Type from 'typebox';
import { PURPOSES } from '../../model/sensor-look.js';
import { checker } from '../../wire/check.js';
import { isObject } from '../../wire/json.js';
import { invalidField, quote } from '../../wire/problem.js';
import { Choice, Id } from '../../wire/schemas/common.js';
import { IdOrNull } from '../../wire/schemas/schedule.js';
import type { Order, Orders } from '../orders.js';
import type { Scheduler } from '../run.js';
import type { Simulation } from '../simulation.js';
import { Program, type ProgramOptions } from './program.js';

const { Optional } = Type;

const AngleOrNull = Type.Unsafe({ type: ['number', 'null'], minimum: -720, maximum: 720 });

/** The part of the stream's replies that a radar acts on. The rest may be there too. */
const check = checker<Partial<Omit<Orders, 'looks'>> & { looks?: (Order & { sensor?: string })[] }>(
  Type.Object({
    next: Optional(IdOrNull),
    allocation: Optional(Type.Record(Type.String(), Type.Number({ minimum: 0, maximum: 1 }))),
    looks: Optional(
      Type.Array(
        Type.Object({
          sensor: Optional(Type.String()),
          purpose: Choice(PURPOSES, { default: 'track' }),
          bearingDeg: AngleOrNull,
          unwrappedDeg: Optional(Type.Number()),
          elevationDeg: Optional(AngleOrNull),
          targets: Type.Array(Id, { default: [] }),
        }),
      ),
    ),
  }),
);

function readOrders(reply: unknown, { radars }: Simulation): Orders {
  if (isObject(reply) && reply.type === 'error') throw new Error(`it is the error ${quote(String(reply.detail))}`);
  const { next, allocation, looks } = check(reply);
  if (next === undefined && !looks) throw invalidField('', 'needs looks or next');
  if (Object.values(allocation ?? {}).reduce((sum, share) => sum + share, 0) > 1 + 1e-6)
    throw invalidField('/allocation', 'must not add up to more than 1');
  const ids = radars.map(({ id }) => id);
  if (
    looks &&
    (looks.length !== ids.length || looks.some(({ sensor }, index) => (sensor ?? ids[index]) !== ids[index]))
  )
    throw invalidField('/looks', `must have one look for each sensor, in the order ${ids.map(quote).join(', ')}`);
  return { next: next ?? looks?.[0].targets[0] ?? null, allocation, looks };
}

/** Starts the user's scheduler, for one run. */
export function startScheduler(
  name: string,
  options: Omit<ProgramOptions, 'label'>,
  simulation: Simulation,
): Scheduler {
  const program = new Program({ ...options, label: `the scheduler ${quote(name)}` });
  const ask = (message: object): Promise<Orders> => program.ask(message, (reply) => readOrders(reply, simulation));
  return { plan: () => ask({ type: 'plan', ...simulation.picture() }), tick: ask, close: () => program.close() };
}
