import { RADIANS, wrap } from '../../../math/angles.js';
import { fromDecibels, PATTERN, type Face } from '../../../model/array.js';
import { THRESHOLD, withinArc } from '../../../model/sensor.js';
import { withinHeight } from '../../beliefs/elevation.js';
import type { Lit } from '../../coverage.js';
import type { Setting } from '../../situation.js';
import type { Allocation, Spot } from './allocation.js';
import { snrAt, TOP } from './curves.js';
import { pdAt } from './prospect.js';
import { noiseAt, sizeOf } from './tracks.js';

/** In beam widths: how far aside a target of this SNR must be for its pd to halve. A strong one finds the beam wider. */
function halfWidthFor(snr: number): number {
  const atEdge = 1 / (1 / (1 + snr) + Math.LN2 / THRESHOLD) - 1;
  return Math.sqrt(Math.log(snr / Math.max(atEdge, snr / 1e9, Math.min(snr / 4, 1))) / PATTERN);
}

/**
 * A track under its strongest look, as the beliefs take it: they know of beams with sharp edges. For any but the `main`
 * one, what it loses by lying aside counts as a chance of being outside, so that a miss there says little.
 */
export function footprintOf(setting: Setting, face: Face, allocation: Allocation, at: number, isMain: boolean): Lit {
  const { radar, tilt } = setting;
  const { coverage } = setting.beam;
  const [prospect, spot, level] = [allocation.prospects[at], allocation.looks[at] as Spot, allocation.levels[at]];
  const row = prospect.row!;
  const [pd, snr, peak] = [
    allocation.pdOf(at),
    snrAt(level),
    Math.round(prospect.level) + allocation.steps[spot.length],
  ];
  const beams = halfWidthFor(snrAt(peak)) / face.cosine(spot.azimuth, spot.elevation, spot.start);
  const [offset, azimuthSigma] = [wrap(spot.azimuth - coverage.azimuth[row]), coverage.azimuthSigma[row]];
  const half = beams * radar.beamWidthDeg! * RADIANS;
  const chance = isMain ? pd : pdAt(prospect, peak);
  const inBeam = isMain ? withinArc(offset, azimuthSigma, half) : (prospect.inBeam * pd) / chance;
  const unitSnr = snr / fromDecibels(sizeOf(setting, row).meanDb);
  const echo = { chance, pd, unitSnr, noise: noiseAt(radar, 1 / prospect.curve.noise[Math.min(level, TOP)]) };
  const likely = prospect.inBeam * pd;
  const lit: Lit = {
    row,
    offset,
    azimuthSigma,
    half,
    inBeam,
    likely,
    chance: likely * coverage.chance[row] * coverage.pdFactor[row],
    echo,
  };
  if (!isMain || !tilt) return lit;
  const [above, sigma] = [spot.elevation - coverage.elevation[row], coverage.elevationSigma[row]];
  const halfUp = beams * radar.beamHeightDeg! * RADIANS;
  const byLooks = withinHeight(coverage.detectabilities[row]?.elevationCells, above, sigma, halfUp);
  lit.vertical = { offset: above, sigma, half: halfUp, inBeam: withinArc(above, sigma, halfUp), likely: byLooks };
  return lit;
}
