import type { Mission } from '../model/mission.js';
import { variance } from '../model/sensor.js';
import { copyTrack, COVARIANCE, TRACK_SIZE } from '../model/track.js';
import { Look } from '../model/measurement.js';
import type { Beam } from '../planner/beam.js';
import { heightOf } from '../planner/coverage.js';
import type { Outlook } from './outlook.js';
import { CUE } from './tuning.js';

const look = new Look();
const track = new Float64Array(TRACK_SIZE);

/** Whether one look by some radar would do much to sharpen the track across this camera's line of sight. */
export function canSharpen({ sensors }: Mission, beams: Beam[], outlook: Outlook, row: number): boolean {
  const { forecast, coverage } = outlook;
  const [east, north] = [Math.cos(coverage.azimuth[row]), -Math.sin(coverage.azimuth[row])];
  const across = (): number => variance(track[COVARIANCE], track[COVARIANCE + 2], track[COVARIANCE + 7], east, north);
  return beams.some(({ coverage: { pdFactor, platform } }, index) => {
    if (!(pdFactor[row] > 0)) return false;
    copyTrack(forecast.data, row, track, 0);
    const before = across();
    look.aim(track, 0, platform, 0, heightOf(forecast, row));
    look.setShare(sensors[index].radar, 1);
    look.update(track, COVARIANCE);
    return across() < (1 - CUE.leastGain) * before;
  });
}
