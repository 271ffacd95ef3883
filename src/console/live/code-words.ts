import type { WarningCode } from '../../model/track.js';
import type { ProblemCode } from '../../wire/problem.js';
import type { RejectionCode } from '../../wire/replies.js';
import type { Trouble } from '../../wire/schemas/watch.js';

/** The gravest first: looks that bring nothing, then input that is misread, then settings that do not fit. */
const WARNINGS: Record<WarningCode, string> = {
  'drive-stalled': 'A drive does not follow its orders',
  'sensor-silent': 'A sensor detects nothing',
  'sensor-unplaced': 'A moving sensor has not said where it is',
  'position-in-degrees': 'Positions look like degrees given as metres',
  'far-from-assets': 'A track is implausibly far from the assets',
  'beam-off-bearing': 'A beam is not on the bearing that it was sent to',
  'beam-off-elevation': 'A beam is not at the elevation that it was sent to',
  'detections-low': 'A sensor detects less than the mission says',
  'sector-dark': 'A sensor detects nothing on some bearings',
  clutter: 'A place keeps making false tracks',
  'track-faint': 'A track is too faint to be worth a look',
  'track-silent': 'A track was dropped for want of detections',
  'tracks-timing-out': 'The tracker drops tracks that wait too long',
  'beyond-horizon': 'A sensor is sent to tracks beyond its horizon',
  'under-ground': 'Tracks are under the ground',
  'platform-off-path': 'A sensor is off its path',
  'long-gap': 'The time has jumped',
  'time-ahead': "A track's time is in the future",
  'tick-rate': "The tracks' times drift from the ticks",
  'layout-changed': 'The order of the state has changed',
  'stale-update': 'An update came too late to be used',
  'shadow-unreported': 'In shadow, a sensor does not say where it looked',
  'report-time-ignored': "The time of a drive's report cannot be used",
  'snr-unusable': "A track's SNR cannot be used",
  'position-key-unknown': 'A position has a key that is ignored',
  'altitude-ignored': 'An altitude cannot be used',
  'existence-unusable': "A track's tentative or existence cannot be used",
  'asset-hidden': 'The terrain hides an asset from every sensor',
  'surface-unknown': 'The mission does not say how high the surface is',
  'terrain-short': 'A sensor reaches past the terrain',
  'altitude-default': 'A sensor has been given the default altitude',
  'north-unstated': 'The mission does not say which north a sensor goes by',
  'travel-unstated': "The mission does not say where a drive's stops are",
  'steps-leave-gaps': "A drive's steps are wider than its beam",
  'region-uncovered': 'No sensor covers a search region',
  'goals-unmet': 'Tracks are outside their accuracy goal',
  'revisit-bound-unmet': 'Tracks wait longer than the mission allows',
  'cycle-cut-short': 'New plans keep the queue from reaching some tracks',
  'motion-mismatch': 'Targets do not manoeuvre as the mission says',
  'thread-shared': 'The stream shares a thread, so its replies may be late',
  'track-too-fast': 'A track moves too fast for a camera',
  'track-too-vague': "A track is too uncertain for a camera's picture",
  'covariance-constant': "The tracker's covariances never shrink",
  'covariance-floored': 'A singular covariance was mended',
  'updated-and-dropped': 'A track was updated and dropped at once',
  'unknown-track': 'A message names a track that is not known',
  'scheduling-unused': "This strategy ignores the tracks' own goals",
  'search-not-kept': 'Search starts afresh with each request',
  'speed-capped': 'A track is faster than the cap on threat',
  'mean-replaced': "A track's error is too large for its threat to be averaged",
  'asset-far-from-roads': 'An asset is far from any road',
  'roads-unclassified': 'The roads have no classes',
  'track-out-of-view': 'A track went out of view',
  'strategy-changed': 'The stream has changed its strategy',
  'hold-ended': "An operator's hold has ended",
};

/** These come in a sound loop too. */
export const NEWS: string[] = ['track-out-of-view', 'strategy-changed', 'hold-ended'] satisfies WarningCode[];

const REJECTIONS: Record<RejectionCode, string> = {
  'not-finite': 'a number is missing or infinite',
  'out-of-range': 'a number is out of range',
  'covariance-zero': 'a covariance is all zeros',
  'covariance-asymmetric': 'a covariance is not symmetric',
  'covariance-not-positive': 'a covariance is not positive',
  'duplicate-id': 'an id comes twice',
  'invalid-id': 'an id is missing or unusable',
  'invalid-time': 'a time cannot be read',
};

const ERRORS: Partial<Record<string, string>> = {
  'invalid-json': 'it is not JSON',
  'invalid-request': 'a field is wrong',
  'layout-required': 'the order of the state is not given',
  'limit-exceeded': 'it is over a limit',
  'not-started': 'no plan has been accepted',
  'platform-required': 'it does not say where the sensor is',
  'time-reversed': 'its time goes backwards',
  'unknown-target': 'its target is not a known track',
  'binary-frame': 'it is not text',
  'frame-too-large': 'it is too large',
} satisfies Partial<Record<ProblemCode, string>>;

export function codeInWords({ kind, code }: Pick<Trouble, 'kind' | 'code'>): string {
  if (kind === 'warning') return WARNINGS[code as WarningCode];
  if (kind === 'rejection') return `An update was rejected: ${REJECTIONS[code as RejectionCode]}`;
  return ERRORS[code] ? `A message was refused: ${ERRORS[code]}` : 'A message was refused';
}

/** Lower is graver. Errors and rejections come before every warning. */
export function rankOf(code: string): number {
  return Object.keys(WARNINGS).indexOf(code);
}
