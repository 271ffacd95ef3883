import type { Explanation, Standing } from '../../wire/schemas/explanation.js';

/* The command line and the console both say these, so this file needs nothing but an explanation. */

const figure = (value: number): string =>
  value !== 0 && (value < 1e-3 || value >= 1e9)
    ? value.toExponential(1)
    : value.toLocaleString('en', { maximumSignificantDigits: 3 });

const chanceText = (chance: number): string =>
  chance > 0.995 ? 'over 99%' : chance < 0.005 ? 'under 1%' : `${Math.round(100 * chance)}%`;

const seconds = (value: number): string => `${value.toFixed(1)} s`;
const priced = (worth: number, length?: number): string =>
  `${figure(worth)}${length === undefined ? '' : ` in ${figure(1000 * length)} ms`}`;
const named = (id: string | number): string => JSON.stringify(id);
const listed = (items: string[]): string => new Intl.ListFormat('en-GB').format(items);

function ofTrack(track: Explanation): string[] {
  const { id, threat, priority, rank, trackCount, existence, error, accuracy, maxRevisitSeconds } = track;
  const weighed = priority === 1 ? '' : `, with a priority of ${figure(priority)}`;
  const place =
    rank === undefined
      ? 'It joins the queue at the next ranking'
      : `It is number ${rank} of ${trackCount} in the queue`;
  const goal =
    accuracy === undefined ? '' : `, ${error > accuracy ? 'outside' : 'inside'} its goal of ${figure(accuracy)} m`;
  const bound = maxRevisitSeconds === undefined ? '' : `, and is promised one every ${figure(maxRevisitSeconds)} s`;
  const isForRadar = track.sensors.some(({ chance }) => chance !== undefined);
  return [
    `Track ${named(id)} has a threat of ${figure(threat)}${weighed}. ${place}.`,
    `Its chance of being real is ${chanceText(existence)}, and its position error is ${figure(error)} m${goal}.`,
    isForRadar
      ? `It has gone ${seconds(track.unseenSeconds)} without a detection and ${seconds(track.waitedSeconds)} without a look${bound}.`
      : '',
    track.shownSecondsAgo === undefined ? '' : `A camera last showed it ${seconds(track.shownSecondsAgo)} ago.`,
    track.done ? 'An operator has marked it as done.' : '',
    priority === 0 ? 'A priority of 0 asks for it to be left alone.' : '',
  ];
}

function ofClaims({ claims, gaveWay }: Standing): string {
  if (!claims) return '';
  const each = claims.map(
    ({ why, worth }) => `${named(why)} (${worth === undefined ? 'a promise' : `worth ${figure(worth)}`})`,
  );
  const excuse = gaveWay ? ' There is no time to keep every bound, and it has given way to weightier tracks.' : '';
  return (
    (each.length === 0
      ? 'No claim wants a look at it.'
      : `It has the claim${each.length > 1 ? 's' : ''} ${listed(each)}.`) + excuse
  );
}

function errand({ purpose, target, why, promised }: Standing['look'], id: Explanation['id']): string {
  const subject = target === null ? 'search' : target === id ? 'this track' : `track ${named(target)}`;
  const where = purpose === 'slew' ? `is a turn toward ${subject}` : `goes to ${subject}`;
  return `${where}, for the ${promised ? 'promise' : 'claim'} ${named(why)}`;
}

function ofMargin({ look, worth: own, seconds: length, ticksAway = 1 }: Standing): string {
  if (own === undefined || look.worth === undefined) return '';
  const away = ticksAway > 1 ? ` The beam needs ${ticksAway} ticks to make that.` : '';
  if (look.promised)
    return `A promise goes before any worth. A look at this track would be worth ${priced(own, length)}.${away}`;
  const factor = look.worth / (look.seconds ?? 1) / (own / (length ?? 1));
  const ratio = own > 0 && factor > 1 ? `, so it wins by a factor of ${figure(factor)}` : '';
  return `That is worth ${priced(look.worth, look.seconds)}, against ${priced(own, length)} for a look at this track${ratio}.${away}`;
}

function ofLook(standing: Standing, { id, shadow }: Explanation): string[] {
  const { look, inBeam, turn } = standing;
  if (look.purpose === 'idle') return ['The sensor is idle.'];
  const which = shadow ? 'advised' : 'next';
  const start =
    look.seconds === undefined ? `The ${which} look` : `${inBeam ? 'One' : 'The least useful'} of the ${which} looks`;
  if (look.target === id) return [`${start} ${errand(look, id)}.`];
  if (inBeam) return [`${start} ${errand(look, id)}, and takes this track in too.`];
  return [
    `${start} ${errand(look, id)}.`,
    ofMargin(standing),
    turn ? `This track is number ${turn} of the views to come.` : '',
  ];
}

function ofSensor(standing: Standing, track: Explanation): string {
  const { sensor, obstacle, chance } = standing;
  if (obstacle) return `Sensor ${named(sensor)} cannot see it: it is ${obstacle}.`;
  const sees = chance === undefined ? 'can show it' : `would detect it with a chance of ${chanceText(chance)}`;
  return [`Sensor ${named(sensor)} ${sees}.`, ofClaims(standing), ...ofLook(standing, track)].filter(Boolean).join(' ');
}

function ofMeasure({ strategy, sensors }: Explanation): string {
  if (strategy === undefined) return "The client chooses the first sensor's dwells itself.";
  if (strategy !== 'revisit') return `The strategy ${strategy} chooses by its own order, and weighs no claims.`;
  return sensors.some(({ worth }) => worth !== undefined)
    ? 'Worth is the error that a look saves, in threat × m² × s.'
    : '';
}

/** An explanation in plain words, a paragraph at a time. */
export function sentencesOf(track: Explanation): string[] {
  const about = ofTrack(track).filter(Boolean).join(' ');
  return [about, ...track.sensors.map((standing) => ofSensor(standing, track)), ofMeasure(track)].filter(Boolean);
}
