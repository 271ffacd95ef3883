import { RADIANS, wrap } from '../math/angles.js';
import type { Outlook } from './outlook.js';
import { FRAME } from './tuning.js';

/** The tracks in one picture, the one that it is for first, and the angles of its middle. `rate` is that of `pan`. */
export interface Frame {
  rows: number[];
  pan: number;
  rate: number;
  tilt: number;
}

/** The least and the greatest of some angles. */
class Span {
  low = Infinity;
  high = -Infinity;

  get middle(): number {
    return (this.low + this.high) / 2;
  }

  widthWith(angle: number, margin: number): number {
    return Math.max(this.high, angle + margin) - Math.min(this.low, angle - margin);
  }

  add(angle: number, margin: number): void {
    this.low = Math.min(this.low, angle - margin);
    this.high = Math.max(this.high, angle + margin);
  }
}

/** The frame that is centred on these tracks and their errors. */
export function frameOf(outlook: Outlook, rows: number[]): Frame {
  const { azimuth, azimuthSigma, elevation, elevationSigma } = outlook.coverage;
  const [span, height] = [new Span(), new Span()];
  let rates = 0;
  for (const row of rows) {
    span.add(wrap(azimuth[row] - azimuth[rows[0]]), FRAME.fitSigmas * azimuthSigma[row]);
    height.add(elevation[row], FRAME.fitSigmas * elevationSigma[row]);
    rates += outlook.rate(row);
  }
  return { rows, pan: azimuth[rows[0]] + span.middle, rate: rates / rows.length, tilt: height.middle };
}

/** What a frame must span on one axis, at the start of its view and at the end. */
class Extent {
  private readonly start = new Span();
  private readonly end = new Span();

  widthWith(angle: number, drift: number, margin: number): number {
    return Math.max(this.start.widthWith(angle, margin), this.end.widthWith(angle + drift, margin));
  }

  add(angle: number, drift: number, margin: number): void {
    this.start.add(angle, margin);
    this.end.add(angle + drift, margin);
  }
}

/** The frame for `lead`, with each of `others`, in their order, that still fits from the start of a view to its end. */
export function frameAround(outlook: Outlook, lead: number, others: number[]): Frame {
  const { radar, coverage, viewSeconds, halfHeight } = outlook;
  const { azimuth, azimuthSigma, elevation, elevationSigma } = coverage;
  const width = ((radar.beamWidthDeg ?? 0) - (radar.stepDeg ?? 0)) * RADIANS;
  const [across, up, rows] = [new Extent(), new Extent(), [] as number[]];
  const offer = (row: number, offset: number): void => {
    const [drift, margin] = [outlook.rate(row) * viewSeconds, FRAME.fitSigmas * azimuthSigma[row]];
    if (row !== lead && across.widthWith(offset, drift, margin) > width) return;
    const [rise, headroom] = [outlook.tiltRate(row) * viewSeconds, FRAME.fitSigmas * elevationSigma[row]];
    if (row !== lead && up.widthWith(elevation[row], rise, headroom) > 2 * halfHeight) return;
    across.add(offset, drift, margin);
    up.add(elevation[row], rise, headroom);
    rows.push(row);
  };
  offer(lead, 0);
  for (const row of others) {
    const offset = wrap(azimuth[row] - azimuth[lead]);
    if (row !== lead && Math.abs(offset) < width) offer(row, offset);
  }
  return frameOf(outlook, rows);
}

/** The width of a picture at these angles that holds these tracks and their errors. One of no stated shape is square. */
export function fieldOfViewDeg({ coverage, radar }: Outlook, rows: number[], pan: number, tilt: number): number {
  const { azimuth, azimuthSigma, elevation, elevationSigma } = coverage;
  const aspect = radar.beamWidthDeg! / radar.beamHeightDeg! || 1;
  const reach = (row: number): number =>
    Math.max(
      Math.abs(wrap(azimuth[row] - pan)) + FRAME.zoomSigmas * azimuthSigma[row],
      aspect * (Math.abs(elevation[row] - tilt) + FRAME.zoomSigmas * elevationSigma[row]),
    );
  return Math.min((2 * rows.reduce((most, row) => Math.max(most, reach(row)), 0)) / RADIANS, 360);
}
