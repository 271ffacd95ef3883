import { Random } from '../../math/random.js';
import { ALTITUDE } from '../../model/platform.js';
import { compass } from '../drive.js';
import { isWithin } from '../fades.js';
import type { Radar } from '../radar.js';
import type { Hit } from '../tracking.js';
import { poisson } from '../truth.js';
import { DRAWS, type World } from '../world.js';
import type { Detection, LookReport } from './messages.js';

/** A radar whose range rates have this σ or more, in m/s, has no Doppler. */
const NO_DOPPLER = 1000;

/** A detection with the radar's errors for an echo of this strength. */
function detectionAt({ settings }: Radar, [range, bearingDeg, rangeRate]: number[], strength = 1): Detection {
  const scale = 1 / Math.sqrt(strength * settings.looksPerTick);
  return {
    range,
    bearingDeg: compass(bearingDeg),
    rangeSigma: scale * settings.rangeSigma,
    bearingSigmaDeg: scale * settings.azimuthSigmaDeg,
    ...(settings.rangeRateSigma < NO_DOPPLER && { rangeRate, rangeRateSigma: scale * settings.rangeRateSigma }),
  };
}

function measure(radar: Radar, { one, strength, draws, snrDb }: Hit): Detection {
  const { platform, settings } = radar;
  const { state } = one.target;
  const [dx, dvx, dy, dvy] = state.map((value, k) => value - platform[k]);
  const range = Math.max(radar.slantRange(state), 1e-3);
  const exact = [range, radar.bearingTo(state[0], state[2]), (dx * dvx + dy * dvy) / range];
  const sigmas = [settings.rangeSigma, settings.azimuthSigmaDeg, settings.rangeRateSigma];
  const scale = 1 / Math.sqrt(strength * settings.looksPerTick);
  const measured = exact.map((value, k) => value + scale * sigmas[k] * draws.normal());
  return { ...detectionAt(radar, measured, strength), snrDb };
}

/** Turns a look's hits into detections, and adds its false alarms. */
export class Receiver {
  constructor(
    private readonly world: World,
    private readonly run: number,
  ) {}

  /** `nth` tells the looks of one tick apart. The detections go by range, so their order gives nothing away. */
  report(radar: Radar, hits: Iterable<Hit>, tick: number, nth: number): LookReport {
    const { id, platform, settings, bearingDeg } = radar;
    const echoes = Array.from(hits, (hit) => measure(radar, hit));
    const draws = new Random(this.world.seed, this.run, DRAWS.falseAlarms, tick, nth);
    return {
      sensor: id,
      time: tick * settings.tickSeconds,
      state: [...platform.subarray(0, 4)],
      altitude: platform[ALTITUDE],
      bearingDeg,
      beamWidthDeg: settings.beamWidthDeg!,
      minRange: settings.minRange ?? 0,
      maxRange: settings.maxRange,
      detections: [...echoes, ...this.falseAlarms(radar, draws)].sort((a, b) => a.range - b.range),
    };
  }

  /** They are even in range and across the beam. Their range rates are like a new track's, so Doppler cannot tell them. */
  private falseAlarms(radar: Radar, draws: Random): Detection[] {
    const { falseAlarms, initialError } = this.world;
    if (!falseAlarms) return [];
    const { minRange = 0, maxRange, beamWidthDeg } = radar.settings;
    const everywhere = { perLook: falseAlarms.perLook, ranges: [minRange, maxRange!], bearingsDeg: [0, 360] };
    const patches = falseAlarms.patches.filter(({ sensor = radar.id }) => sensor === radar.id);
    return [everywhere, ...patches].flatMap(({ perLook, ranges: [near, far], bearingsDeg }) =>
      Array.from({ length: poisson(perLook, draws) }, () => {
        const bearingDeg = radar.bearingDeg + beamWidthDeg! * draws.uniform(-0.5, 0.5);
        return detectionAt(radar, [draws.uniform(near, far), bearingDeg, initialError.velocity * draws.normal()]);
      }).filter(({ bearingDeg }) => isWithin(bearingDeg, bearingsDeg)),
    );
  }
}
