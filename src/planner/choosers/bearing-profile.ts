import { TURN, wrap } from '../../math/angles.js';
import { normalCdf } from '../../math/normal.js';

/** Half a beam spans a whole number of bins: this many, unless the compass would then have too few or too many. */
const BINS_PER_HALF_BEAM = 32;
const BINS = { least: 1440, most: 2 ** 17 };

/** Bearings within this fraction of the best worth are equally good, and the beam goes to their middle. */
const PLATEAU = 1e-3;

/** Differences this small are rounding, which must not decide a tie. */
const ROUNDING = 1e-9;

/** A normal density as nested boxes, in σ, whose sum has its distribution function to within 0.005. */
const KNOTS = [0, 0.5, 0.9, 1.3, 1.7, 2.2, 3.2];
const REACH = KNOTS[KNOTS.length - 1];
const densityAfter = (k: number): number =>
  k + 1 < KNOTS.length
    ? ((k + 2 < KNOTS.length ? normalCdf(KNOTS[k + 1]) : 1) - normalCdf(KNOTS[k])) / (KNOTS[k + 1] - KNOTS[k])
    : 0;
const HALVES = Float64Array.from(KNOTS.slice(1));
const DENSITIES = HALVES.map((_, k) => densityAfter(k) - densityAfter(k + 1));

/**
 * Worth spread round the compass. A look is worth what lies within half a beam of its bearing, so one running sum
 * prices every bearing, in time linear in tracks and bins.
 */
export class BearingProfile {
  private bins = 0;
  private step = 0;
  private perStep = 0;
  private halfBeam = 0;
  private halfBeamBins = 0;
  private origin = 0;
  /** The change of density from bin to bin until `finish`; then the worth before each bin. */
  private sums = new Float64Array(0);
  /** The density that boxes across the origin give the first bin. */
  private firstDensity = 0;
  /** No worth lies further than this from the origin. */
  private extent = 0;

  /** Bins are laid from `origin`, a bearing of the scene's own, so that turning the scene turns the result. */
  reset(beamWidth: number, origin: number): void {
    const halfBeams = (2 * TURN) / beamWidth;
    this.halfBeamBins = Math.ceil(
      Math.min(Math.max(BINS_PER_HALF_BEAM, BINS.least / halfBeams), BINS.most / halfBeams),
    );
    this.bins = Math.round(this.halfBeamBins * halfBeams);
    if (this.sums.length < this.bins + 2) this.sums = new Float64Array(this.bins + 2);
    this.sums.fill(0, 0, this.bins + 2);
    this.step = TURN / this.bins;
    this.perStep = this.bins / TURN;
    this.halfBeam = beamWidth / 2;
    this.origin = origin;
    this.firstDensity = this.extent = 0;
  }

  /** Adds worth at an azimuth whose σ is `sigma`. */
  add(azimuth: number, sigma: number, worth: number): void {
    const sigmaBins = sigma * this.perStep;
    if (sigmaBins < 0.2) return this.addEvenly(azimuth, sigma, worth);
    const middle = this.placeOf(azimuth, REACH * sigma);
    const scale = worth / sigmaBins;
    for (let k = 0; k < HALVES.length; k++) this.addBox(middle, HALVES[k] * sigmaBins, DENSITIES[k] * scale);
  }

  /** Adds worth that lies evenly within `reach` of an azimuth. */
  addEvenly(azimuth: number, reach: number, worth: number): void {
    const half = Math.max(reach * this.perStep, 0.5);
    this.addBox(this.placeOf(azimuth, reach), half, worth / (2 * half));
  }

  finish(): void {
    const { sums, bins } = this;
    let density = this.firstDensity;
    let total = 0;
    for (let bin = 0; bin <= bins; bin++) {
      density += sums[bin];
      sums[bin] = total;
      total += density;
    }
  }

  /** The worth from one bearing clockwise to another. */
  between(from: number, to: number): number {
    return this.before((to - this.origin) / this.step) - this.before((from - this.origin) / this.step);
  }

  /** The worth of a look along a bearing. */
  at(bearing: number): number {
    return this.between(bearing - this.halfBeam, bearing + this.halfBeam);
  }

  /** The best bearing from `from` clockwise to `to`, or of all. Among equals, it is the one nearest the origin. */
  best(from = this.origin - Math.PI, to = from + TURN): number {
    const { step, halfBeamBins } = this;
    const allRound = to - from > TURN - step;
    const start = (from + to) / 2 + wrap(this.origin - (from + to) / 2);
    const first = Math.ceil((from - start) / step - ROUNDING) | 0;
    const last = Math.floor((to - start) / step + ROUNDING) | 0;
    const worthAt = (bin: number): number => this.beforeBin(bin + halfBeamBins) - this.beforeBin(bin - halfBeamBins);

    let peak = 0;
    let most = -Infinity;
    const furthestLit = allRound ? (Math.ceil(this.extent / step) | 0) + halfBeamBins + 2 : Math.max(-first, last);
    for (let bin = Math.max(first, -furthestLit) | 0, end = Math.min(last, furthestLit) | 0; bin <= end; bin++) {
      const worth = worthAt(bin);
      if (worth < most / 2) continue;
      if (!(worth > most * (1 + (Math.abs(bin) < Math.abs(peak) ? -ROUNDING : ROUNDING)))) continue;
      peak = bin;
      most = worth;
    }
    const edge = this.at(from) > this.at(to) * (1 + ROUNDING) ? from : to;
    if (this.at(edge) > most * (1 + PLATEAU)) return edge;

    const [least, furthest] = allRound ? [peak - this.bins / 2, peak + this.bins / 2] : [first, last];
    let [left, right] = [peak, peak];
    while (left > least && worthAt(left - 1) >= most * (1 - PLATEAU)) left--;
    while (right < furthest && worthAt(right + 1) >= most * (1 - PLATEAU)) right++;
    return start + ((left + right) / 2) * step;
  }

  /** In bins from the origin, for worth that lies within `reach` of an azimuth. */
  private placeOf(azimuth: number, reach: number): number {
    const offset = wrap(azimuth - this.origin);
    if (Math.abs(offset) + reach > this.extent) this.extent = Math.abs(offset) + reach;
    return offset * this.perStep + (offset < 0 ? this.bins : 0);
  }

  private addBox(middle: number, half: number, density: number): void {
    this.addEdge(middle - half, density);
    this.addEdge(middle + half, -density);
  }

  private addEdge(place: number, rise: number): void {
    const { sums, bins } = this;
    if (place < 0 || place >= bins) {
      const turns = Math.floor(place / bins);
      place -= turns * bins;
      this.firstDensity -= turns * rise;
    }
    const bin = place | 0;
    const late = rise * (place - bin);
    sums[bin] += rise - late;
    sums[bin + 1] += late;
  }

  /** The worth from the origin to a place, in bins, counting whole turns. */
  private before(place: number): number {
    const bin = Math.floor(place);
    const worth = this.beforeBin(bin);
    return worth + (place - bin) * (this.beforeBin(bin + 1) - worth);
  }

  private beforeBin(bin: number): number {
    const { sums, bins } = this;
    let turns = 0;
    for (; bin < 0; bin += bins) turns -= sums[bins];
    for (; bin > bins; bin -= bins) turns += sums[bins];
    return turns + sums[bin];
  }
}
