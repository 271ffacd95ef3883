import { HEIGHT_SIZE } from '../../model/height.js';
import { Look } from '../../model/measurement.js';
import { COVARIANCE, TRACK_SIZE } from '../../model/track.js';
import { heightOf, seemsHidden } from '../coverage.js';
import { goalOf, hasGoals } from '../goals.js';
import { heightNoise, heightWorth, measuresHeight } from '../height-worth.js';
import { lookWorth } from '../look-worth.js';
import { isOn } from '../rules.js';
import { stakeOf } from '../situation.js';
import type { Claim } from './claim.js';
import { hasGivenWay } from './goal.js';

/** The position variance that a look saves, summed over time. A track with a goal needs none while that is kept. */
export const error: Claim = {
  name: 'error',
  ask(situation) {
    const { mission, tracks, forecast, radar } = situation;
    const { coverage } = situation.beam;
    const { data, heights } = forecast;
    const [withHeight, withGoals, look] = [measuresHeight(radar), hasGoals(mission, tracks), new Look()];
    const bid = (row: number): number => {
      const stake = stakeOf(situation, row);
      if (stake === 0 || (withGoals && goalOf(mission, tracks, row) !== undefined && !hasGivenWay(situation, row)))
        return 0;
      look.aim(data, row * TRACK_SIZE, coverage.platform, 0, heightOf(forecast, row));
      look.setShare(radar, 1);
      // A look at a hidden target only finds it sooner than the next would: on average by half the time between them.
      const isHidden = seemsHidden(coverage, row) && isOn('hidden-horizon');
      const horizon = isHidden ? (tracks.waited[row] + radar.tickSeconds) / 2 : Infinity;
      const gap = row < coverage.gap.length && coverage.gap[row] > 0 && isOn('last-look') ? coverage.gap[row] : 0;
      const inPlane = lookWorth(data, row * TRACK_SIZE + COVARIANCE, look, horizon, gap);
      if (!withHeight) return stake * inPlane;
      return stake * (inPlane + heightWorth(heights, row * HEIGHT_SIZE, heightNoise(radar, look.range), horizon, gap));
    };
    return { bid };
  },
};
