import { fromDecibels, NOISE_FLOOR, type Face } from '../../../model/array.js';
import type { RadarSettings } from '../../../model/mission.js';
import { detectionFor, referenceSnr, snrRate } from '../../../model/sensor.js';
import { detectabilityInBeam, meanDetectability } from '../../beliefs/detectability.js';
import { sizeFor, type Size } from '../../beliefs/size.js';
import { aimAt, halfBeam, tiltAt } from '../../coverage.js';
import type { Setting } from '../../situation.js';
import { levelOf, trackCurve } from './curves.js';
import { prospectAt, type Prospect } from './prospect.js';
import { FITTED_NOISES, MISSES_TO_LOOK_ASIDE } from './tuning.js';

/** The belief about a track's size. One that has none yet is given one. */
export function sizeOf({ tracks }: Pick<Setting, 'tracks'>, row: number): Size {
  const track = tracks.evidence[row];
  return (track.size = sizeFor(track.size, tracks.scheduling?.[row]?.rcs));
}

/** The factor on the measurement variances at this SNR. */
export function noiseAt(radar: RadarSettings, snr: number): number {
  return referenceSnr(radar) / snr + NOISE_FLOOR;
}

/** What the longest look that its share allows would bring from a target of this size, on boresight. */
export function longestLook(radar: RadarSettings, range: number, { meanDb }: Size): { pd: number; noise: number } {
  const { lengths, overheadSeconds, share } = radar.array!;
  const { seconds } =
    lengths.findLast((one) => one.seconds + overheadSeconds <= share * radar.tickSeconds) ?? lengths[0];
  const snr = snrRate(radar, range) * seconds * fromDecibels(meanDb);
  return { pd: detectionFor(snr), noise: noiseAt(radar, snr) };
}

/** A track as a prospect that is worth nothing yet, unless the face cannot look at it in the coming tick. */
export function trackProspect(setting: Setting, face: Face, row: number): Prospect | undefined {
  const { tracks, radar, tilt } = setting;
  const { coverage } = setting.beam;
  if (coverage.chance[row] === 0) return undefined;
  const belief = coverage.detectabilities[row];
  const looksAside = belief?.cells && tracks.evidence[row].misses >= MISSES_TO_LOOK_ASIDE;
  const [estimate, azimuthSigma] = [coverage.azimuth[row], coverage.azimuthSigma[row]];
  const azimuth = looksAside ? aimAt(coverage, radar, row) : estimate;
  const elevation = !tilt ? 0 : looksAside ? tiltAt(coverage, radar, row) : coverage.elevation[row];
  const prospect = prospectAt(
    radar,
    face,
    { azimuth, elevation },
    azimuthSigma,
    tilt ? coverage.elevationSigma[row] : 0,
  );
  if (!prospect) return undefined;
  if (looksAside) {
    const footprint = { offset: azimuth - estimate, azimuthSigma, half: halfBeam(radar), inBeam: 0 };
    prospect.inBeam = Math.min(
      detectabilityInBeam(belief, footprint) / (meanDetectability(belief) || 1),
      prospect.inBeam,
    );
  }
  const size = sizeOf(setting, row);
  prospect.row = row;
  prospect.level += levelOf(snrRate(radar, coverage.range[row]) * fromDecibels(size.meanDb));
  prospect.curve = trackCurve(size.sigmaDb);
  return prospect;
}

/**
 * Takes what the claims bid for a sure detection at each of the `FITTED_NOISES`. A filter gains as 1 / (its own variance
 * + the measurement's), so the inverse of the bid is taken for a straight line in the noise.
 */
export function setWorth(prospect: Prospect, radar: RadarSettings, clean: number, noisy: number): void {
  if (!(noisy > 0)) return;
  const slope = Math.max(clean / noisy - 1, 0) / (FITTED_NOISES[1] - FITTED_NOISES[0]);
  const atFloor = 1 + slope * (NOISE_FLOOR - FITTED_NOISES[0]);
  prospect.worth = (prospect.inBeam * clean) / atFloor;
  prospect.damping = (slope * referenceSnr(radar)) / atFloor;
}
