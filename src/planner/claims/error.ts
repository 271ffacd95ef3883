import { HEIGHT_SIZE } from '../../model/height.js';
import { Look } from '../../model/measurement.js';
import { COVARIANCE, TRACK_SIZE } from '../../model/track.js';
import { isTentative } from '../beliefs/existence.js';
import { heightOf, seemsHidden } from '../coverage.js';
import { goalOf, hasGoals } from '../goals.js';
import { heightNoise, heightWorth, measuresHeight } from '../height-worth.js';
import { lookWorth } from '../look-worth.js';
import { isOn } from '../rules.js';
import { isAwaited, stakeOf, type Situation } from '../situation.js';
import { BLIND_EDGE } from '../tuning.js';
import type { Claim } from './claim.js';
import { hasGivenWay } from './goal.js';

/** The position variance that a look saves, summed over time. A track with a goal needs none while that is kept. */
export const error: Claim = {
  name: 'error',
  ask(situation) {
    const { mission, tracks } = situation;
    const { missing } = situation.beam.coverage;
    const [withGoals, errorSaved] = [hasGoals(mission, tracks), errorWorth(situation)];
    const isKept = (row: number): boolean => goalOf(mission, tracks, row) !== undefined && !hasGivenWay(situation, row);
    // If it is false, a second look before the first is answered is wasted too.
    const isUnproven = (row: number): boolean =>
      isAwaited(situation, row) && isTentative(tracks.evidence[row].existence);
    const bid = (row: number): number => {
      const stake = missing[row] || isUnproven(row) || (withGoals && isKept(row)) ? 0 : stakeOf(situation, row);
      return stake && stake * errorSaved(row);
    };
    return { bid };
  },
};

/** What a detection of each track would be worth, in m² s. */
export function errorWorth({ tracks, forecast, radar, noise, beam: { coverage } }: Situation): (row: number) => number {
  const { data, heights } = forecast;
  const [withHeight, look] = [measuresHeight(radar), new Look()];
  return (row) => {
    look.aim(data, row * TRACK_SIZE, coverage.platform, 0, heightOf(forecast, row));
    look.setShare(radar, 1, noise);
    // A look at a hidden target only finds it sooner than the next would: on average by half the time between them.
    const isHidden = seemsHidden(coverage, row) && isOn('hidden-horizon');
    const horizon = isHidden ? (tracks.waited[row] + radar.tickSeconds) / 2 : Infinity;
    const inPlane = lookWorth(data, row * TRACK_SIZE + COVARIANCE, look, horizon);
    const inHeight = withHeight
      ? heightWorth(heights, row * HEIGHT_SIZE, heightNoise(radar, look.range, noise), horizon)
      : 0;
    // At the edge of the blind zone a detection may be the last for long, so its gain lasts longer.
    const moving = coverage.moving[row];
    const isAtEdge = moving < 1 && !isHidden && isOn('blind-edge');
    return (inPlane + inHeight) * (isAtEdge ? 1 + BLIND_EDGE * (1 - moving) : 1);
  };
}
