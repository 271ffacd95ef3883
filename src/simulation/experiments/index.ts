import type { Experiment } from './experiment.js';
import { fixedDwell, flyBy } from './fly-by.js';
import { linearity } from './linearity.js';
import { moments } from './moments.js';
import { optimum } from './optimum.js';
import { orbit } from './orbit.js';
import { order } from './order.js';

/** The thesis's six experiments, then our own. */
export const EXPERIMENTS: Record<string, Experiment> = { order, moments, linearity, flyBy, fixedDwell, orbit, optimum };
