import Type from 'typebox';
import type { TrackId } from '../model/track.js';
import { checker, except } from './check.js';
import { asList, isList, isObject } from './json.js';
import { LIMITS, MAGNITUDES } from './limits.js';
import { checkLimit, invalidField, pointerTo, Problem } from './problem.js';
import type { ErrorReply } from './replies.js';
import { Choice, Id } from './schemas/common.js';
import type { PlatformReport } from './schemas/looks.js';
import type { MadeLook } from './schemas/shadow.js';
import {
  CLIENT_MESSAGES,
  type ClientMessage,
  type DwellMessage,
  type PlanMessage,
  type StrategyName,
} from './schemas/stream.js';
import type { Orders } from './schemas/view.js';
import { requestTime, timeAdvice, toSeconds } from './time.js';
import { decodeTracks, type TrackBatch, type TrackContext } from './tracks/decode.js';

/** What a plan says of its feed, its drives and who steers them. It holds until the next `plan` or `dwell`. */
export type Terms = Pick<PlanMessage, 'passive' | 'limits' | 'shadow'>;

/** A client's message, checked and decoded. Plain data, so that it can be decoded on another thread. */
export interface Command {
  type: ClientMessage['type'];
  seq?: number | string;
  time?: number;
  platform?: ClientMessage['platform'];
  platforms?: ClientMessage['platforms'];
  tracks?: TrackBatch;
  /** `tracks` is the whole list. */
  complete?: boolean;
  dropped?: TrackId[];
  strategy?: StrategyName;
  maxRevisitSeconds?: number;
  terms?: Terms;
  orders?: Orders;
  looked?: MadeLook[];
  target?: TrackId;
  allocation?: [string, number][];
}

const checkType = checker<ClientMessage>(Type.Object({ type: Choice(Object.keys(CLIENT_MESSAGES)) }));
const checkMessage = {
  plan: checker(except(CLIENT_MESSAGES.plan, 'tracks')),
  dwell: checker(except(CLIENT_MESSAGES.dwell, 'tracks')),
  tick: checker(except(CLIENT_MESSAGES.tick, 'tracks', 'dropped')),
};
const checkIds = checker<TrackId[]>(Type.Array(Id));

export function errorReply(problem: Problem, seq?: number | string): ErrorReply {
  return { type: 'error', ...(seq !== undefined && { seq }), ...problem.toJSON() };
}

function readAllocation({ target, allocation }: DwellMessage): Command['allocation'] {
  if ((target === undefined) === (allocation === undefined))
    throw invalidField('', 'must have either target or allocation');
  if (!allocation) return undefined;
  const shares = Object.entries(allocation);
  checkLimit('tracks', shares.length);
  if (!shares.some(([, share]) => share > 0))
    throw invalidField('/allocation', 'must give some track a positive share');
  return shares;
}

/** A platform's state may come as a column too. */
function inRow(platform: unknown): unknown {
  const isColumn = isObject(platform) && isList(platform.state) && isList(platform.state[0]);
  return isColumn ? { ...platform, state: (platform.state as unknown[]).flat() } : platform;
}

/** The message with each platform's state as a row. */
export function withPlatformRows(message: unknown): unknown {
  if (!isObject(message)) return message;
  const platform = inRow(message.platform);
  if (!isObject(message.platforms)) return platform === message.platform ? message : { ...message, platform };
  const sent = Object.entries(message.platforms);
  checkLimit('sensors', sent.length);
  return { ...message, platform, platforms: Object.fromEntries(sent.map(([id, one]) => [id, inRow(one)])) };
}

function checkReport({ state, time }: PlatformReport, pointer: string): void {
  if (time !== undefined && Number.isNaN(toSeconds(time))) throw invalidField(`${pointer}/time`, timeAdvice(time));
  if (state && Math.max(Math.abs(state[1]), Math.abs(state[3])) > MAGNITUDES.velocity) {
    throw invalidField(`${pointer}/state`, `has a velocity past the limit of ${MAGNITUDES.velocity} m/s`);
  }
}

/** The advice and its worth are revisit's. */
function strategyOf({ strategy, shadow }: PlanMessage): StrategyName | undefined {
  if (!shadow) return strategy;
  if ((strategy ?? 'revisit') !== 'revisit') throw invalidField('/shadow', 'applies only to the revisit strategy');
  return 'revisit';
}

function readLooked(looked: MadeLook[]): MadeLook[] {
  const blank = looked.findIndex(({ bearingDeg, target }) => bearingDeg === undefined && target === undefined);
  if (blank >= 0) throw invalidField(`/looked/${blank}`, 'must have bearingDeg or target');
  return looked;
}

function toCommand(sent: unknown, context: TrackContext): Command {
  // MATLAB writes a list of one as the bare element.
  const value = isObject(sent) && isObject(sent.looked) ? { ...sent, looked: [sent.looked] } : sent;
  const message = checkType(value);
  const { type, seq, platform, platforms } = checkMessage[message.type](withPlatformRows(value)) as ClientMessage;
  if (platform) checkReport(platform, '/platform');
  if (platforms) for (const [id, one] of Object.entries(platforms)) checkReport(one, pointerTo('/platforms', id));

  const command: Command = { type, seq, time: requestTime(message.time), platform, platforms, tracks: undefined };
  if (message.type === 'plan') {
    const { passive, limits, shadow } = message;
    command.strategy = strategyOf(message);
    command.maxRevisitSeconds = message.maxRevisitSeconds;
    if (passive || limits || shadow) command.terms = { passive, limits, shadow };
  } else if (message.type === 'dwell') {
    command.target = message.target;
    command.allocation = readAllocation(message);
  } else {
    command.complete = message.complete;
    if (message.complete && message.tracks === undefined) {
      throw invalidField('/tracks', 'is required when complete is true; send [] to drop every track');
    }
  }
  if (message.type !== 'dwell') {
    const { hold, release, done, looked } = message;
    if (looked) command.looked = readLooked(looked);
    if ((hold ?? release ?? done) !== undefined) command.orders = { hold, release, done };
  }
  if (message.type === 'plan' && message.standingOrders) {
    command.orders = { ...command.orders, standingOrders: message.standingOrders };
  }
  if (message.type === 'tick' && message.dropped !== undefined) {
    checkLimit('tracks', asList(message.dropped).length);
    command.dropped = checkIds(asList(message.dropped), '/dropped');
  }
  if (message.tracks !== undefined) command.tracks = decodeTracks(message.tracks, message.layout, context);
  return command;
}

/** The command in a message, or the reply that refuses it. */
export function decodeMessage(value: unknown, context: TrackContext): Command | ErrorReply {
  try {
    return toCommand(value, context);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    const seq = isObject(value) ? value.seq : undefined;
    const echoed = typeof seq === 'string' ? seq.length <= LIMITS.idLength : Number.isFinite(seq);
    return errorReply(error, echoed ? (seq as number | string) : undefined);
  }
}
