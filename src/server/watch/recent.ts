import { PURPOSES, type Purpose, type SensorLook } from '../../model/sensor-look.js';
import type { TrackId } from '../../model/track.js';
import type { Decision } from '../../wire/replies.js';
import type { Health } from '../../wire/schemas/watch.js';
import { now } from './troubles.js';

/** The window moves on a block at a time, so it holds 251 to 300 ticks. */
const BLOCK_TICKS = 50;
const BLOCKS = 6;

/** The tick rate is taken over the latest blocks that span this many seconds, or else over a full window. */
const RATE_SECONDS = 3;

/** A look, with the part of it that each track gets where that is not the whole. */
export interface CountedLook extends SensorLook {
  parts?: number[];
  /** The part of the tick that it takes, where that is not the whole. */
  part?: number;
}

interface Block {
  /** When its first tick came. */
  began: number;
  ticks: number;
  dwells: number;
  maxTicks: number;
  /** Looks that were not idle. */
  looks: number;
  byTrack: Map<TrackId, number>;
  /** Ticks by sensor, in the order of `PURPOSES`. */
  byPurpose: Map<string, number[]>;
}

/** Counts of the latest ticks, oldest first. */
export type Recent = Block[];

const total = (recent: Recent, count: (block: Block) => number | undefined): number =>
  recent.reduce((sum, block) => sum + (count(block) ?? 0), 0);

function openBlock(recent: Recent): Block {
  const last = recent.at(-1);
  if (last && last.ticks < BLOCK_TICKS) return last;
  if (recent.length === BLOCKS) recent.shift();
  recent.push({ began: now(), ticks: 0, dwells: 0, maxTicks: 0, looks: 0, byTrack: new Map(), byPurpose: new Map() });
  return recent.at(-1)!;
}

/** Counts a tick, with the looks that were made on it. */
export function countTick(recent: Recent, { action, reason, target }: Decision, looks: CountedLook[]): void {
  const block = openBlock(recent);
  const { byTrack, byPurpose } = block;
  block.ticks++;
  if (action === 'stop' && target !== null) block.dwells++;
  if (reason === 'max-ticks') block.maxTicks++;
  for (const { sensor, purpose, targets, parts, part = 1 } of looks) {
    const spent = byPurpose.get(sensor) ?? PURPOSES.map(() => 0);
    spent[PURPOSES.indexOf(purpose)] += part;
    byPurpose.set(sensor, spent);
    if (purpose === 'idle') continue;
    block.looks++;
    // A slew's target is where it is going.
    if (purpose !== 'slew') targets.forEach((id, n) => byTrack.set(id, (byTrack.get(id) ?? 0) + (parts?.[n] ?? 1)));
  }
}

/** Undefined before the first look. */
export function lookShare(recent: Recent, id: TrackId): number | undefined {
  const looks = total(recent, (block) => block.looks);
  return looks === 0 ? undefined : total(recent, ({ byTrack }) => byTrack.get(id)) / looks;
}

export function purposeShares(recent: Recent, sensor: string): Record<Purpose, number> {
  const spent = PURPOSES.map((_, index) => total(recent, ({ byPurpose }) => byPurpose.get(sensor)?.[index]));
  const ticks = spent.reduce((sum, count) => sum + count) || 1;
  return Object.fromEntries(PURPOSES.map((purpose, n) => [purpose, spent[n] / ticks])) as Record<Purpose, number>;
}

/** `latest` is when the last tick came. */
function tickRate(recent: Recent, latest: number): number | undefined {
  const first = recent.findLastIndex(({ began }) => latest - began >= RATE_SECONDS);
  if (first < 0 && recent.length < BLOCKS) return undefined;
  const timed = recent.slice(Math.max(first, 0));
  return (total(timed, ({ ticks }) => ticks) - 1) / (latest - timed[0].began);
}

export function pace(recent: Recent, latest: number): Pick<Health, 'recent' | 'tickRate'> {
  const [ticks, dwells, maxTicks] = (['ticks', 'dwells', 'maxTicks'] as const).map((key) =>
    total(recent, (block) => block[key]),
  );
  return { recent: { ticks, dwells, maxTicks }, tickRate: tickRate(recent, latest) };
}
