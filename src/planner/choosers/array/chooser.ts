import { minShare } from '../../claims/min-share.js';
import type { Chooser } from '../../situation.js';
import { NO_LOOK } from '../choice.js';
import { keepPromises } from './promises.js';
import { ArrayTick } from './tick.js';

/** An array's looks: the search that is owed, then the tracks that are due, and then what is worth most for its time. */
export const chooseForArray: Chooser = (situation) => {
  const { radar, beam, grid } = situation;
  const seconds = (beam.array.share ?? radar.array!.share) * radar.tickSeconds;
  const tick = new ArrayTick(situation, seconds);
  const { allocation } = tick;
  const owed = grid?.settings.minShare ? (beam.searchOwed + grid.settings.minShare) * seconds : 0;
  if (owed > 0) allocation.fill({ name: minShare.name, seconds: owed });
  keepPromises(tick.situation, allocation, seconds);
  allocation.fill();
  const choices = tick.choices(
    ({ row }, at) => allocation.worths[at] > 0 || (row !== undefined && allocation.prospects[at].row === row),
  );
  return choices.length > 0 ? choices : [NO_LOOK];
};
