import type { DwellModel, TrackScheduling } from './mission.js';
import { motionOver, type Motion } from './motion.js';

/** The motion of a track that may have its own `accelerationSigma`. */
export function trackMotion(
  model: Pick<DwellModel, 'radar' | 'targets'>,
  scheduling: TrackScheduling | undefined,
  seconds?: number,
): Motion {
  const accelerationSigma = scheduling?.accelerationSigma;
  if (accelerationSigma === undefined) return motionOver(model, seconds);
  return motionOver({ radar: model.radar, targets: { accelerationSigma } }, seconds);
}
