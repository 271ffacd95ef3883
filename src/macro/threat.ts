import type { Mission } from '../model/mission.js';

/** ρ never falls below this, in metres, so a track on an asset of radius 0 has a finite threat. */
export const MIN_DISTANCE = 1e-3;

/** Each asset is four numbers: x, y, radius², weight. */
export const ASSET_SIZE = 4;

/**
 * Γ = Σ w̄ₐ exp(c / speedScale) / ρ (3.18–3.20), with d from target to asset, ρ = √(|d|² + radius²) and the closing
 * speed c = d·v / ρ held within ±speedCap.
 */
export interface ThreatField {
  assets: Float64Array;
  speedScale: number;
  speedCap: number;
}

/** What an estimator found for one track. The caller reuses one of these for all tracks. */
export class Moments {
  mean = 0.5;
  variance = 0.5;
  /** Index of the asset that adds most to the mean. */
  asset = 0;
  /** The estimate of the mean was not positive, and Γ at the track's state stands in for it. */
  meanReplaced = false;
}

const fields = new WeakMap<Mission, ThreatField>();

export function threatField(mission: Mission): ThreatField {
  let field = fields.get(mission);
  if (!field) {
    const assets = mission.assets.flatMap(({ position, radius, weight }) => [...position, radius * radius, weight]);
    const { speedScale, speedCap } = mission.threat;
    field = { assets: Float64Array.from(assets), speedScale, speedCap };
    fields.set(mission, field);
  }
  return field;
}

/** Γ at a state, with no account of its errors. With no assets it is 1 everywhere. */
export function threatAt({ assets, speedScale, speedCap }: ThreatField, state: Float64Array, at: number): number {
  if (assets.length === 0) return 1;
  let threat = 0;
  for (let a = 0; a < assets.length; a += ASSET_SIZE) {
    const dx = assets[a] - state[at];
    const dy = assets[a + 1] - state[at + 2];
    const distance = Math.max(Math.sqrt(dx * dx + dy * dy + assets[a + 2]), MIN_DISTANCE);
    const closing = Math.max(-speedCap, Math.min((dx * state[at + 1] + dy * state[at + 3]) / distance, speedCap));
    threat += (assets[a + 3] * Math.exp(closing / speedScale)) / distance;
  }
  return threat;
}
