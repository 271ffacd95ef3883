import type { Claim } from './claim.js';
import { confirm } from './confirm.js';
import { crossing } from './crossing.js';
import { cue } from './cue.js';
import { error } from './error.js';
import { goal } from './goal.js';
import { minShare } from './min-share.js';
import { minTicks } from './min-ticks.js';
import { neglect } from './neglect.js';
import { retry } from './retry.js';
import { revisitBound } from './revisit-bound.js';
import { search } from './search.js';
import { slip } from './slip.js';
import { timeout } from './timeout.js';
import { trial } from './trial.js';
import { verify } from './verify.js';

/** What the user asked for. The first of these that wants a look gets it. */
export const PROMISES: Claim[] = [minTicks, minShare, revisitBound, goal];

/** The rest of the time goes to the look for which these add up to most. */
export const WORTHS: Claim[] = [error, slip, search, confirm, verify, crossing, retry, neglect, timeout, trial, cue];
