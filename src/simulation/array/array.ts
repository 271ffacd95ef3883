import { Random } from '../../math/random.js';
import type { ArraySettings } from '../../model/mission.js';
import type { Purpose } from '../../model/sensor-look.js';
import { compass, turn } from '../drive.js';
import type { Fades } from '../fades.js';
import type { Order, Orders } from '../orders.js';
import type { Radar } from '../radar.js';
import type { Followed, Hit, Tracking } from '../tracking.js';
import type { Truth } from '../truth.js';
import { DRAWS, type World } from '../world.js';

// A phased array as it really is. It shares no physics with the scheduler's model, so that it can judge that.

const RADIANS = Math.PI / 180;

/** The power, over the noise's, that noise alone passes once in a million. */
export const DETECTION_THRESHOLD = -Math.log(1e-6);

/** Further from a look than so many of its widths, even the largest target is not seen. */
const SKIRT = 2;

const ROUNDING = 1e-9;

/** Its bearing is clockwise from +y. */
export interface BeamPosition {
  bearingDeg: number;
  elevationDeg: number;
}

export interface Dwell extends BeamPosition {
  startSeconds: number;
  seconds: number;
}

/** Where a target stands as a tick ends, and how fast its bearing changes. */
export interface Place extends BeamPosition {
  driftDeg: number;
  range: number;
}

/** A look that has been made, and what it detected. */
interface Made extends Dwell {
  order: Order;
  hits: Hit[];
}

interface Scene {
  truth: Truth;
  followed: Followed[];
  fades: Fades;
}

export class SimulatedArray {
  readonly settings: ArraySettings;
  readonly referenceSnr: number;

  constructor(
    readonly radar: Radar,
    private readonly world: World,
    private readonly run: number,
    private readonly index: number,
  ) {
    this.settings = radar.settings.array!;
    this.referenceSnr = DETECTION_THRESHOLD / -Math.log(radar.settings.detectionProbability) - 1;
  }

  /** What it tells the scheduler at this time. */
  report(time: number): { boresightDeg?: number } {
    const { boresightDeg, rpm } = this.settings;
    return rpm ? { boresightDeg: compass(boresightDeg! + 6 * rpm * time) } : {};
  }

  /** Whether a look along this bearing could start at this time. */
  canLook(bearingDeg: number, time: number): boolean {
    const { radar, settings } = this;
    const aside = turn(radar.sectorCenterDeg + 6 * (settings.rpm ?? 0) * time, bearingDeg);
    return Math.abs(aside) <= radar.sectorWidthDeg / 2 + 1e-6 && Math.abs(this.scanDeg(bearingDeg, time)) < 90;
  }

  placeOf(state: Float64Array, altitude: number): Place {
    const { radar } = this;
    const { platform } = radar;
    const [east, north] = [state[0] - platform[0], state[2] - platform[2]];
    const across = north * (state[1] - platform[1]) - east * (state[3] - platform[3]);
    return {
      bearingDeg: radar.bearingTo(state[0], state[2]),
      driftDeg: across / Math.max(east * east + north * north, 1) / RADIANS,
      elevationDeg: radar.tilt ? radar.elevationTo(state[0], state[2], altitude) : 0,
      range: Math.max(radar.slantRange(state, altitude), 1),
    };
  }

  /** cos θ of a look that starts at this time. */
  scanCosine({ bearingDeg, elevationDeg }: BeamPosition, time: number): number {
    if (this.settings.boresightDeg === undefined) return 1;
    return Math.cos(this.scanDeg(bearingDeg, time) * RADIANS) * Math.cos(elevationDeg * RADIANS);
  }

  /** The mean SNR that a look with this `scanCosine` gets from 1 m² in its middle. */
  peakSnr(seconds: number, cosine: number, range: number): number {
    const nearness = ((this.radar.settings.referenceRange ?? range) / range) ** 2;
    return (
      this.referenceSnr * (seconds / this.settings.referenceSeconds) * cosine * cosine * cosine * nearness * nearness
    );
  }

  /** The same from any place. */
  snr(dwell: Dwell, cosine: number, place: Place): number {
    const { beamWidthDeg, beamHeightDeg = Infinity, tickSeconds } = this.radar.settings;
    const bearingDeg = place.bearingDeg - place.driftDeg * (tickSeconds - dwell.startSeconds);
    const aside = (turn(dwell.bearingDeg, bearingDeg) * cosine) / beamWidthDeg!;
    if (Math.abs(aside) > SKIRT) return 0;
    const above = ((place.elevationDeg - dwell.elevationDeg) * cosine) / beamHeightDeg;
    // Half the power at half a width, on the way out and again on the way back.
    const pattern = Math.exp(-8 * Math.LN2 * (aside * aside + above * above));
    return this.peakSnr(dwell.seconds, cosine, place.range) * pattern;
  }

  /** The factor on the radar's measurement variances. */
  noiseFactor(snr: number): number {
    return this.referenceSnr / snr + 0.1;
  }

  /** Makes the looks of the tick that has just ended, and returns the part of it that went on each. */
  play({ looks: all = [] }: Orders, scene: Scene, tracking: Tracking): [Purpose, number][] {
    const { radar, settings } = this;
    const { tickSeconds } = radar.settings;
    const began = scene.truth.time - tickSeconds;
    const looks = this.accept(
      all.filter(({ sensor }) => sensor === radar.id),
      began,
    );
    if (looks.length > 0) this.detect(looks, scene, began);
    for (const { order, hits } of looks) {
      radar.drive.send(order.bearingDeg!);
      radar.drive.run();
      tracking.look(radar, hits, order.purpose === 'search' ? [] : order.targets.slice(0, 1));
    }
    const parts = looks.map(({ order, seconds }): [Purpose, number] => [
      order.purpose,
      (seconds + settings.overheadSeconds) / tickSeconds,
    ]);
    return [...parts, ['idle', parts.reduce((left, [, part]) => left - part, 1)]];
  }

  /** An echo fades once a tick, so the strongest look on a target detects it if any does, and gives its one detection. */
  private detect(looks: Made[], { followed, truth: { tick, time }, fades }: Scene, began: number): void {
    const { radar, world } = this;
    const cosines = looks.map((look) => this.scanCosine(look, began + look.startSeconds));
    for (const one of followed) {
      const { state, altitude, climb, rcs = 1, serial, darkUntil } = one.target;
      const place = this.placeOf(state, altitude);
      let strongest: Made | undefined;
      let snr = 0;
      for (let n = 0; n < looks.length; n++) {
        const own = rcs * this.snr(looks[n], cosines[n], place);
        if (own > snr) [strongest, snr] = [looks[n], own];
      }
      if (!strongest || snr < 0.1) continue;
      if (snr > DETECTION_THRESHOLD / 2) one.lastLook = tick;
      const draws = new Random(world.seed, this.run, DRAWS.echoes - this.index, serial, tick);
      const power = -(1 + snr) * Math.log(draws.next());
      if (power <= DETECTION_THRESHOLD || time < darkUntil || draws.next() >= fades.factor(radar, one.target, time))
        continue;
      if (!radar.covers(state, altitude) || radar.isBlindTo(state, altitude, climb)) continue;
      one.found = true;
      strongest.hits.push({ one, strength: 1 / this.noiseFactor(snr), draws, snrDb: 10 * Math.log10(power) });
    }
  }

  /** From the boresight at this time. */
  private scanDeg(bearingDeg: number, time: number): number {
    const { radar, settings } = this;
    if (settings.boresightDeg === undefined) return 0;
    const datumDeg = radar.sectorCenterDeg - (radar.settings.sector?.centerDeg ?? 0);
    return turn(datumDeg + settings.boresightDeg + 6 * (settings.rpm ?? 0) * time, bearingDeg);
  }

  /** Throws at orders that a real array would refuse, so that no schedule gains by them. */
  private accept(orders: Order[], began: number): Made[] {
    const { radar } = this;
    const { lengths, overheadSeconds, share } = this.settings;
    const { tickSeconds } = radar.settings;
    let [free, spent] = [0, 0];
    return orders.map((order) => {
      const { startSeconds = NaN, seconds = NaN } = order;
      const bearingDeg = radar.bearingOf(order.bearingDeg!);
      const faults = {
        'overlaps another': !(startSeconds >= free - ROUNDING),
        'ends after the tick': (free = startSeconds + seconds + overheadSeconds) > tickSeconds + ROUNDING,
        'passes its share': (spent += seconds + overheadSeconds) > share * tickSeconds + ROUNDING,
        'has a length that it cannot make': !(seconds >= lengths[0].seconds && seconds <= lengths.at(-1)!.seconds),
        'is outside its sector': !this.canLook(bearingDeg, began + startSeconds),
      };
      const fault = Object.entries(faults).find(([, holds]) => holds);
      if (fault) throw new Error(`${radar.id} was given a look that ${fault[0]}: ${JSON.stringify(order)}`);
      return { order, bearingDeg, elevationDeg: radar.tilt ? order.elevationDeg! : 0, startSeconds, seconds, hits: [] };
    });
  }
}
