import type { Path } from './draft.js';

export interface Words {
  label: string;
  unit?: string;
  hint?: string;
  /** What to type, where the schema cannot say. */
  type?: string;
  /** What an empty field means, where the setting has no default. */
  unset?: string;
  /** In place of the values of a choice. */
  choices?: Record<string, string>;
  /** A camera has no use for it. */
  radarOnly?: boolean;
  /** What differs for a camera. */
  camera?: Partial<Words>;
}

const POSITION = "metres east and north, such as 1200, -300, or degrees, such as 50°47.58'N 1°06.5'W";

/** The settings that the form shows in plain words, by their place in a mission. All others are under "Advanced". */
const WORDS: Record<string, Words> = {
  id: {
    label: 'Mission id',
    hint: 'Letters, digits, dots, dashes and underscores.',
    type: 'up to 128 letters, digits, dots, dashes and underscores, starting with a letter or a digit',
  },
  origin: {
    label: 'Origin',
    unit: 'latitude, longitude',
    hint: 'Where (0, 0) is. Needed for degrees.',
    unset: 'none',
    type: "a latitude and a longitude, such as 50.793, -1.108 or 50°47.58'N 1°06.5'W",
  },
  surfaceAltitude: { label: 'Surface altitude', unit: 'm', hint: 'Of level ground or water.', unset: 'sea level' },

  'radar.tickSeconds': { label: 'Tick', unit: 's', hint: 'The time of one look.' },
  'radar.beamWidthDeg': {
    label: 'Beam width',
    unit: '°',
    hint: 'In azimuth.',
    unset: 'one target a look',
    camera: { label: 'Picture width', hint: 'Tracks inside it share a view.', unset: 'one track a view' },
  },
  'radar.detectionProbability': { label: 'Chance of detection', hint: 'In one look, from 0 to 1.', radarOnly: true },
  'radar.rangeSigma': { label: 'Range error', unit: 'm', hint: 'One standard deviation.', radarOnly: true },
  'radar.azimuthSigmaDeg': { label: 'Azimuth error', unit: '°', hint: 'One standard deviation.', radarOnly: true },
  'radar.rangeRateSigma': { label: 'Range-rate error', unit: 'm/s', hint: '1000000 without Doppler.', radarOnly: true },
  'radar.minRange': { label: 'Least range', unit: 'm', unset: 'no limit' },
  'radar.maxRange': { label: 'Greatest range', unit: 'm', unset: 'no limit' },
  'radar.slewRateDeg': { label: 'Slew rate', unit: '°/s', hint: 'How fast it turns.', unset: 'moves at once' },
  'radar.minRadialSpeed': {
    label: 'Blind below',
    unit: 'm/s',
    hint: 'Along the line of sight.',
    unset: 'never blind',
    radarOnly: true,
  },
  'radar.referenceRange': {
    label: 'Reference range',
    unit: 'm',
    hint: 'Where the errors hold.',
    unset: 'everywhere',
    radarOnly: true,
  },
  'radar.delayTicks': {
    label: 'Delay',
    unit: 'ticks',
    hint: 'From a look to its update.',
    unset: 'none',
    radarOnly: true,
  },
  'radar.travelDeg': {
    label: 'End stops',
    unit: '°',
    hint: 'How far it turns each way, such as -180, 450.',
    unset: 'turns without end',
    type: 'two angles within ±720, such as -180, 450',
  },
  'radar.stepDeg': { label: 'Step', unit: '°', hint: 'The drive takes only multiples of this.', unset: 'any angle' },
  'radar.settleSeconds': {
    label: 'Settling time',
    unit: 's',
    hint: 'Nothing is seen for this long after a move.',
    unset: 'none',
  },
  'radar.north': {
    label: 'Bearings from',
    hint: 'True north needs an origin.',
    unset: "default (the map's)",
    choices: { plane: "the map's north", true: 'true north at the sensor' },
  },
  'radar.northOffsetDeg': {
    label: "Mount's zero",
    unit: '°',
    hint: 'Where its 0° points, clockwise from that north.',
    unset: '0',
  },
  'radar.pitchDeg': { label: "Mount's pitch", unit: '°', hint: 'Its base slopes up towards its zero.', unset: '0' },
  'radar.rollDeg': { label: "Mount's roll", unit: '°', hint: 'Its base slopes down to the right.', unset: '0' },
  'radar.beamHeightDeg': {
    label: 'Beam height',
    unit: '°',
    hint: 'With it, the beam tilts.',
    unset: 'a fan',
    camera: { label: 'Picture height', hint: undefined, unset: 'no limit' },
  },
  'radar.elevationSigmaDeg': {
    label: 'Elevation error',
    unit: '°',
    hint: 'One standard deviation.',
    unset: 'as in azimuth',
    radarOnly: true,
  },
  'radar.tiltRateDeg': { label: 'Tilt rate', unit: '°/s', hint: 'How fast it tilts.', unset: 'tilts at once' },
  'radar.minElevationDeg': {
    label: 'Least elevation',
    unit: '°',
    hint: 'Up from level. Negative is down.',
    unset: 'no limit',
  },
  'radar.maxElevationDeg': { label: 'Greatest elevation', unit: '°', hint: '90 is straight up.', unset: 'no limit' },
  'radar.horizon': {
    label: 'Skyline',
    unit: '°',
    hint: 'Pairs of a bearing and the lowest clear elevation there, such as 0, 2; 90, 11.',
    unset: 'clear all round',
    type: 'pairs of a bearing and an elevation, such as 0, 2; 90, 11',
  },
  'radar.earthRadiusFactor': {
    label: 'Earth radius factor',
    hint: "With it, the earth's bulge hides targets. Radar has about 1.333, and light 1.15.",
    unset: 'straight rays',
  },
  'radar.array.lookSeconds': {
    label: 'Lengths of a look',
    unit: 's',
    hint: 'The shortest and the longest.',
    type: 'two lengths in seconds, such as 0.00025, 0.016',
  },
  'radar.array.referenceSeconds': {
    label: 'Reference look',
    unit: 's',
    hint: 'The chance of detection and the errors hold for this, and 1 m².',
  },
  'radar.array.overheadSeconds': { label: 'Overhead', unit: 's', hint: 'What each look costs besides.', unset: '0' },
  'radar.array.share': { label: 'Share of its time', unit: '0 to 1', unset: '1' },
  'radar.array.boresightDeg': { label: 'Boresight', unit: '°', hint: 'Where the face points.', unset: 'no scan loss' },
  'radar.array.rpm': { label: 'Turn rate', unit: 'rpm', hint: 'Clockwise. The sector turns too.', unset: 'fixed' },
  'radar.array.modes': { label: 'Modes' },
  'radar.array.modes.id': { label: 'Mode' },
  'radar.array.modes.seconds': { label: 'Its length', unit: 's' },
  'radar.view.seconds': { label: 'Length of a view', unit: 's', hint: 'On each track, once settled.' },
  'radar.view.repeatSeconds': { label: 'Show again after', unit: 's', unset: 'all are shown' },
  'radar.sector.centerDeg': { label: 'Sector centre', unit: '°', hint: 'Clockwise.' },
  'radar.sector.widthDeg': { label: 'Sector width', unit: '°' },
  'radar.sector.from': { label: 'Sector measured from', choices: { heading: "the platform's heading" } },

  'platform.path': { label: 'Path', choices: { orbit: 'In orbit', line: 'Straight line', fixed: 'Fixed' } },
  'platform.position': { label: 'Position', unit: 'm east, north', type: POSITION },
  'platform.center': { label: 'Centre', unit: 'm east, north', type: POSITION },
  'platform.radius': { label: 'Orbit radius', unit: 'm' },
  'platform.speed': { label: 'Speed', unit: 'm/s' },
  'platform.altitude': { label: 'Altitude', unit: 'm', hint: 'Above sea level.' },
  'platform.state': {
    label: 'Start',
    unit: 'm and m/s',
    hint: 'x, vx, y, vy',
    type: 'four numbers, such as 0, 100, -8000, 0',
  },
  'platform.durationSeconds': { label: 'Duration', unit: 's' },

  'sensors.id': { label: 'Name' },
  'assets.id': { label: 'Name' },
  'assets.position': { label: 'Position', unit: 'm east, north', type: POSITION },
  'assets.altitude': { label: 'Altitude', unit: 'm', hint: 'With it, threat goes by distance in 3-D.', unset: 'none' },
  'assets.importance': { label: 'Importance' },
  'assets.radius': { label: 'Radius', unit: 'm' },
  'assets.node': { label: 'Road node' },

  'search.regions.id': { label: 'Name' },
  'search.regions.polygon': {
    label: 'Corners',
    unit: 'one a line',
    type: `three corners or more, one a line: ${POSITION}`,
  },
  'search.regions.arrivalsPerMinute': { label: 'New targets', unit: 'a minute' },
  'search.regions.altitudes': {
    label: 'Altitudes',
    unit: 'm',
    hint: 'Lowest and highest above sea level, such as 20, 500.',
    unset: 'the surface',
    type: 'the lowest and the highest, such as 20, 500',
  },
  'search.regions.rcs': { label: 'Size to search for', unit: 'm²', hint: 'Only for a phased array.', unset: '1' },
  'search.missDistance': { label: 'Cost of an unfound target', unit: 'm', hint: 'It counts as an error of this size.' },
  'search.minShare': { label: 'Time kept for search', unit: '0 to 1', hint: "Of each sensor's ticks." },

  'targets.accelerationSigma': { label: 'Acceleration', unit: 'm/s²', hint: "Your tracker's process noise." },
  'targets.accuracy': {
    label: 'Accuracy goal',
    unit: 'm',
    hint: 'A track inside it needs no look.',
    unset: 'none',
    radarOnly: true,
  },
  'threat.speedScale': { label: 'Threatening speed', unit: 'm/s', hint: 'Two thirds of their usual speed.' },
  'threat.speedCap': {
    label: 'Greatest speed',
    unit: 'm/s',
    hint: 'Keep it above the fastest.',
    unset: '4 × threatening',
  },
  'dwell.maxRevisitSeconds': {
    label: 'Longest wait',
    unit: 's',
    hint: 'For a look, under revisit.',
    unset: 'no limit',
    radarOnly: true,
  },
};

/** The label of a setting that the service calls by its key alone, such as `maxRange`. */
export function labelOfKey(key: string): string | undefined {
  return Object.entries(WORDS).find(([path]) => path.endsWith(`.${key}`))?.[1].label;
}

/** A sensor's own radar and platform are worded as the mission's are. */
export function wordsFor(path: Path): Words | undefined {
  const key = path.filter((step) => typeof step === 'string').join('.');
  return WORDS[key.replace(/^sensors\.(?=radar|platform)/, '')];
}
