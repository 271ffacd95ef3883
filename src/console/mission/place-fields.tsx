import type { ComponentChildren, JSX } from 'preact';
import { covers, heightAt } from '../../model/terrain.js';
import { formatPlace } from '../format.js';
import { listAt, toText, valueAt, type Path } from './draft.js';
import { Field, Labelled, useForm, useTyped, type FieldProps } from './fields.js';
import { isLatLon } from './places.js';
import { readOrigin, readPosition, type Place, type Reading } from './read-place.js';
import { wordsFor } from './words.js';

function inWords(place: Place): string {
  if (!isLatLon(place)) return `${place[0]} m east, ${place[1]} m north`;
  return `${Math.abs(place.lat)}° ${place.lat < 0 ? 'S' : 'N'}, ${Math.abs(place.lon)}° ${place.lon < 0 ? 'W' : 'E'}`;
}

/** Asks which reading of a text was meant. The mission cannot be saved until that is settled. */
function Question(props: { text: string; readings: Place[]; onChoose: (place: Place) => void }): JSX.Element {
  const { text, readings, onChoose } = props;
  return (
    <span class="question">
      Is a comma in {text} a decimal point? Type both numbers with dots, or choose:{' '}
      {readings.map((place) => (
        <button type="button" class="link" key={inWords(place)} onClick={() => onChoose(place)}>
          {inWords(place)}
        </button>
      ))}
    </span>
  );
}

/** The question that a value raises, if it was left as text for having more than one reading. */
function questionOn(
  value: unknown,
  read: (text: string) => Reading,
  onChoose: (place: Place) => void,
): JSX.Element | undefined {
  const readings = typeof value === 'string' ? read(value).others : [];
  return readings.length > 0 ? <Question text={value as string} readings={readings} onChoose={onChoose} /> : undefined;
}

/** The metres that a text may have meant, if it was taken as degrees without saying so. */
function metresInstead(text: string): Place | undefined {
  const { value, others } = readPosition(text);
  return isLatLon(value) ? others[0] : undefined;
}

interface NoteProps {
  position: unknown;
  /** Given when the text did not say that it was degrees. */
  onMetres?: () => void;
}

/** Says how a position in degrees was understood, and offers the two things that may be needed. */
function DegreesNote({ position, onMetres }: NoteProps): JSX.Element {
  const { draft, places, set } = useForm();
  const point = places.inMetres(position);
  const hasOrigin = valueAt(draft, ['origin']) !== undefined;
  return (
    <span class={point ? '' : 'question'}>
      {onMetres ? 'Taken as degrees' : 'In degrees'}, {toText(position)}
      {point && `: ${formatPlace(point)}. `}
      {!point && (hasOrigin ? ', which is far from the origin. Are they swapped? ' : ', which needs an origin. ')}
      {!hasOrigin && (
        <button type="button" class="link" onClick={() => set(['origin'], position)}>
          Put the origin here
        </button>
      )}{' '}
      {onMetres && (
        <button type="button" class="link" onClick={onMetres}>
          They are metres
        </button>
      )}
    </span>
  );
}

interface PlaceProps {
  path: Path;
  read: (text: string) => Reading;
  placeholder?: string;
  /** Says how a place in degrees was understood. `typed` is its text, if it was typed here. */
  note: (place: unknown, typed: string | undefined, take: (value: unknown) => void) => ComponentChildren;
}

function PlaceField({ path, read, placeholder, note }: PlaceProps): JSX.Element {
  const { draft, set } = useForm();
  const value = valueAt(draft, path);
  const [typed, keep] = useTyped(value);
  const take = (text: string, place: unknown): void => {
    keep(text, place);
    set(path, place);
  };
  return (
    <Labelled
      path={path}
      note={
        isLatLon(value)
          ? note(value, typed, (place) => take(typed!, place))
          : questionOn(value, read, (place) => set(path, place))
      }
      control={(shared) => (
        <input
          {...shared}
          value={typed ?? toText(value)}
          placeholder={placeholder}
          autocomplete="off"
          onInput={({ currentTarget }) => take(currentTarget.value, read(currentTarget.value).value)}
        />
      )}
    />
  );
}

export function PositionField({ path, inherited }: FieldProps): JSX.Element {
  const note: PlaceProps['note'] = (place, typed, take) => {
    const metres = metresInstead(typed ?? '');
    return <DegreesNote position={place} onMetres={metres && (() => take(metres))} />;
  };
  return (
    <PlaceField path={path} read={readPosition} placeholder={toText(inherited) || 'x, y or lat, lon'} note={note} />
  );
}

export function OriginField(): JSX.Element {
  const note: PlaceProps['note'] = (place, typed) => typed && `Taken as ${inWords(place as Place)}.`;
  return <PlaceField path={['origin']} read={readOrigin} placeholder={wordsFor(['origin'])!.unset} note={note} />;
}

/** In metres. */
const MAST = 20;

/** An altitude, held against the terrain at the position that it is `above`. */
export function AltitudeField({ above, ...props }: FieldProps & { above: unknown }): JSX.Element {
  const { places, terrain, set, readOnly } = useForm();
  const [x, y] = places.inMetres(above) ?? [];
  if (!terrain || x === undefined) return <Field {...props} />;
  if (!covers(terrain, x, y)) return <Field {...props} note={<span class="question">It is off the terrain.</span>} />;
  const ground = Math.round(heightAt(terrain, x, y));
  const clearance = Math.round(Number(props.inherited) - ground);
  const note =
    clearance < 0 ? (
      <span class="question">
        The ground here is at {ground} m.{' '}
        {!readOnly && (
          <button type="button" class="link" onClick={() => set(props.path, ground + MAST)}>
            Put it on a {MAST} m mast
          </button>
        )}
      </span>
    ) : (
      `${clearance >= 0 ? `${clearance} m above the ground, which` : 'The ground'} is at ${ground} m.`
    );
  return <Field {...props} note={note} />;
}

export function CornersField({ path }: { path: Path }): JSX.Element {
  const { draft, set } = useForm();
  const corners = listAt(draft, path);
  const [typed, keep] = useTyped(valueAt(draft, path));
  const linesOf = (text: string): string[] => text.split('\n').filter((line) => line.trim() !== '');
  const take = (text: string, read: (line: string) => unknown): void => {
    const polygon = linesOf(text).map(read);
    keep(text, polygon);
    set(path, polygon);
  };
  const read = (line: string): unknown => readPosition(line).value;
  const guessed = typed && linesOf(typed).some(metresInstead);
  const onMetres = guessed ? () => take(typed, (line) => metresInstead(line) ?? read(line)) : undefined;
  const inDegrees = corners.find(isLatLon);
  const unread = corners.findIndex((corner) => typeof corner === 'string');
  const question = questionOn(corners[unread], readPosition, (place) => set(path, corners.with(unread, place)));
  return (
    <Labelled
      path={path}
      note={question ?? (inDegrees && <DegreesNote position={inDegrees} onMetres={onMetres} />)}
      control={(shared) => (
        <textarea
          {...shared}
          rows={4}
          value={typed ?? corners.map(toText).join('\n')}
          placeholder="x, y or lat, lon"
          onInput={({ currentTarget }) => take(currentTarget.value, read)}
        />
      )}
    />
  );
}
