import { LOW_PD } from '../../planner/tuning.js';
import type { MissionStatus } from '../../wire/schemas/mission-status.js';
import type { Trouble, WatchedSensor, WatchFrame } from '../../wire/schemas/watch.js';
import { counted, formatLength, formatSector, formatSeconds, formatShare } from '../format.js';
import { nameAmong, sensorName } from '../names.js';
import { codeInWords, NEWS, rankOf } from './code-words.js';
import { fullCause } from './faults.js';

/** The figures of the health panel that a finding can colour. */
export type Gauge = 'rate' | 'hits' | 'unseen' | 'goal' | 'rejected' | 'dwells' | 'shown';

/** Something that is wrong. With the tone `past` it was, and a `note` is no fault. */
export interface Finding {
  tone: 'bad' | 'warn' | 'past' | 'note';
  title: string;
  cause: string;
  /** What the replies call it, and how many have carried that. */
  code?: string;
  count?: number;
  gauge?: Gauge;
}

/** An error or a rejection counts as present for this long. */
const PRESENT_SECONDS = 30;

/** A warning does for longer, since one that lasts is repeated only every 600 messages. */
const PRESENT_TICKS = 700;

/** Ticks may come this many times faster or slower than `tickSeconds` says. */
const RATE_TOLERANCE = 1.25;

/** A track may wait this many rounds of all tracks, and at least this long, where the mission sets no bound. */
const UNSEEN = { rounds: 10, seconds: 30 };

/** The part of the tracks that may be outside their goal. */
const GOAL_TOLERANCE = 0.1;

/** With none after so many were expected, detections are not being reported. Chance alone does that once in 20,000. */
const DETECTIONS_DUE = 10;

const ORDER = ['bad', 'warn', 'past', 'note'];

/** The frame says whether these hold now, and a warning only that they began. */
const OF_SENSORS = ['drive-stalled', 'sensor-silent', 'detections-low', 'sector-dark', 'goals-unmet'];

function ofTrouble(trouble: Trouble, tickRate: number, { sensors = [], tracks }: WatchFrame): Finding {
  const { kind, code, count, detail, id, secondsAgo } = trouble;
  const isRecent = secondsAgo < Math.max(PRESENT_SECONDS, kind === 'warning' ? PRESENT_TICKS / tickRate : 0);
  const present = isRecent && !(sensors.length > 0 && OF_SENSORS.includes(code));
  const sensor = sensors.find((one) => one.id === id);
  const name = sensor ? sensorName(sensors, sensor.id) : id !== undefined && nameAmong(tracks, id);
  const latest = [name, secondsAgo >= 2 && `${formatSeconds(secondsAgo)} ago`].filter(Boolean);
  return {
    tone: NEWS.includes(code) ? 'note' : !present ? 'past' : kind === 'warning' ? 'warn' : 'bad',
    title: codeInWords(trouble),
    cause: latest.length > 0 ? `${detail} (${latest.join(', ')})` : detail,
    code,
    count,
    gauge: kind === 'rejection' ? 'rejected' : undefined,
  };
}

/** The sensors' recent looks at tracks, the detections that those should have brought, and those that they did. */
export function hitsOf({ sensors = [] }: WatchFrame): { looks: number; expected: number; measured: number } {
  const sum = (part: (rate: NonNullable<WatchedSensor['hitRate']>) => number): number =>
    sensors.reduce((total, { hitRate }) => total + (hitRate ? hitRate.looks * part(hitRate) : 0), 0);
  return { looks: sum(() => 1), expected: sum((rate) => rate.expected), measured: sum((rate) => rate.measured) };
}

/** The service's own warning leaves out looks at tracks that have just missed. This counts them, as the user would. */
export function hitsTooSeldom({ fault, hitRate }: WatchedSensor): boolean {
  if (!hitRate) return false;
  const bar = LOW_PD.part * hitRate.expected;
  const margin = LOW_PD.sigmas * Math.sqrt((bar * (1 - bar)) / hitRate.looks);
  return fault === 'detections-low' || (hitRate.looks > LOW_PD.fewest && hitRate.measured < bar - margin);
}

function* ofDetections(frame: WatchFrame): Generator<Finding> {
  const isSilent = frame.sensors?.some(({ fault }) => fault === 'sensor-silent');
  if (frame.health.detections === 0 && (isSilent || hitsOf(frame).expected >= DETECTIONS_DUE)) {
    const cause = 'Check that the radar points as told, and that each tick carries the tracks that it has updated.';
    yield { tone: 'bad', title: 'The tracker has never reported a detection', cause, gauge: 'hits' };
  }
}

function* ofSensor(sensor: WatchedSensor, { sensors = [], health }: WatchFrame): Generator<Finding> {
  const { available, offPath, fault, hitRate, darkSectors } = sensor;
  const name = sensorName(sensors, sensor.id);
  if (!available) {
    const tone = sensors.some((other) => other.available) ? 'warn' : 'bad';
    yield { tone, title: `${name} is unavailable`, cause: 'It is given no looks until the tracker restores it.' };
    return;
  }
  if (fault === 'drive-stalled') {
    const cause = 'Check the drive, and the stops and speed that the mission gives it.';
    yield { tone: 'bad', title: `The drive of ${name} does not follow its orders`, cause, code: fault };
  } else if (fault === 'sensor-silent' && health.detections !== 0) {
    const cause = 'Check it, and that its updates reach the tracker.';
    yield { tone: 'bad', title: `${name} detects nothing`, cause, code: fault, gauge: 'hits' };
  } else if (hitRate && hitsTooSeldom(sensor) && health.detections !== 0) {
    const title = `${name} detects on ${formatShare(hitRate.measured)} of its looks`;
    const cause = `The mission expects ${formatShare(hitRate.expected)}. Rain, an obstacle or small targets may be why.`;
    yield { tone: 'warn', title, cause, code: fault, gauge: 'hits' };
  }
  if (darkSectors) {
    const title = `${name} detects nothing at ${darkSectors.map(formatSector).join(' and ')}`;
    yield { tone: 'warn', title, cause: 'Something may be in its way.', code: 'sector-dark' };
  }
  if (offPath !== undefined) {
    const cause = "The platform that the tracker reports is not where the mission's settings put it. Correct either.";
    yield { tone: 'warn', title: `${name} is ${formatLength(offPath)} off its path`, cause, code: 'platform-off-path' };
  }
}

function* ofView({ tracks, trackCount }: WatchFrame): Generator<Finding> {
  if (trackCount > 0 && tracks.length === trackCount && tracks.every(({ outOfView }) => outOfView)) {
    const cause = "Check the tracks' positions, and the sensors' places and limits.";
    yield { tone: 'warn', title: 'No sensor can see any track', cause };
  }
}

function* ofTickRate({ health: { tickRate }, source }: WatchFrame, { config }: MissionStatus): Generator<Finding> {
  const tickSeconds = config.radar!.tickSeconds!;
  if (
    !source.simulated &&
    tickRate !== undefined &&
    Math.abs(Math.log(tickRate * tickSeconds)) > Math.log(RATE_TOLERANCE)
  ) {
    const title = `Ticks come ${tickRate * tickSeconds < 1 ? 'slower' : 'faster'} than the mission says`;
    const cause = `Its tick is ${tickSeconds} s. That is harmless in a replay; with a live radar, correct the tick.`;
    yield { tone: 'warn', title, cause, gauge: 'rate' };
  }
}

function* ofDwells(frame: WatchFrame, { config, sensors }: MissionStatus): Generator<Finding> {
  const {
    health: { recent, passive },
    strategy,
    trackCount,
  } = frame;
  // It is no symptom where the two limits are equal, or where `revisit` has no reason to move the beam.
  const mayStay = strategy === 'revisit' && (trackCount < 2 || sensors[0].radar.beamWidthDeg !== undefined);
  if (recent?.maxTicks && config.dwell!.maxTicks! > config.dwell!.minTicks! && !mayStay && !passive) {
    const title = `${formatShare(recent.maxTicks / recent.dwells)} of dwells ran to max-ticks`;
    const cause =
      strategy === 'revisit'
        ? 'One track keeps the beam. Either no other competes, or its updates are not arriving.'
        : "The track did not improve as the radar's settings promise. Check that its updates arrive, and the settings.";
    yield { tone: 'warn', title, cause, gauge: 'dwells' };
  }
}

function* ofTracks(frame: WatchFrame, { config }: MissionStatus): Generator<Finding> {
  const { health, trackCount, tracks } = frame;
  // The feed of a camera, or a passive one, may be as slow as it likes.
  if (health.detections === undefined) return;
  const { longestUnseen, outsideGoal = 0 } = health;
  const bound = config.dwell!.maxRevisitSeconds;
  const patience = Math.max(UNSEEN.seconds, UNSEEN.rounds * trackCount * config.radar!.tickSeconds!);
  const track = tracks.find(({ id }) => id === longestUnseen?.id);
  const needsNoLook = track?.accuracy !== undefined && !track.outOfView && outsideGoal === 0;
  // The bound is on looks, and a look may miss.
  if (longestUnseen && longestUnseen.seconds > (bound !== undefined ? 3 * bound : needsNoLook ? Infinity : patience)) {
    const title = `${nameAmong(tracks, longestUnseen.id)} has had no update for ${formatSeconds(longestUnseen.seconds)}`;
    const cause = track?.hiddenBy
      ? `No sensor can see it (${fullCause(track, frame)}).`
      : 'Its updates are not arriving, or its threat is too low to earn a look. A longest wait would bound that.';
    yield { tone: 'warn', title, cause, gauge: 'unseen' };
  }
  if (outsideGoal > GOAL_TOLERANCE * trackCount) {
    const title = `${outsideGoal} of ${counted(trackCount, 'track')} outside the accuracy goal`;
    const cause = 'They are new or out of sight, or the sensors have too little time for them all.';
    yield { tone: 'warn', title, cause, code: 'goals-unmet', gauge: 'goal' };
  }
}

/** All that a frame shows to be wrong, the gravest first. */
export function findingsOf(frame: WatchFrame, status: MissionStatus): Finding[] {
  const tickRate = frame.health.tickRate ?? 1 / status.config.radar!.tickSeconds!;
  const detections = [...ofDetections(frame)];
  const sensors = (frame.sensors ?? []).flatMap((sensor) => [...ofSensor(sensor, frame)]);
  const symptoms = [...ofTracks(frame, status), ...ofTickRate(frame, status), ...ofDwells(frame, status)];
  const said = [...sensors, ...symptoms].map(({ code }) => code).concat(detections.map(() => 'sensor-silent'));
  const troubles = frame.health.troubles
    .filter(({ code, secondsAgo }) => !said.includes(code) && !(NEWS.includes(code) && secondsAgo > PRESENT_SECONDS))
    .sort((a, b) => rankOf(a.code) - rankOf(b.code))
    .map((trouble) => ofTrouble(trouble, tickRate, frame));
  // Within a tone, what stops all results comes first, and a cause comes before its symptoms.
  const findings = [...detections, ...ofView(frame), ...sensors, ...troubles, ...symptoms];
  return findings.sort((a, b) => ORDER.indexOf(a.tone) - ORDER.indexOf(b.tone));
}
