import type { JSX } from 'preact';
import type { JsonObject } from '../../wire/json.js';
import { NEW_ARRAY } from './arrays.js';
import { listAt, schemaAt, valueAt, type Path } from './draft.js';
import { Field, useForm } from './fields.js';

const KEYS = ['referenceSeconds', 'overheadSeconds', 'share', 'boresightDeg', 'rpm'];

function Modes({ path }: { path: Path }): JSX.Element {
  const { draft, set, remove } = useForm();
  const modes = listAt(draft, path);
  const add = (): void =>
    set(path, [...modes, { id: `mode ${modes.length + 1}`, seconds: NEW_ARRAY.referenceSeconds }]);
  return (
    <>
      {modes.flatMap((_, index) =>
        ['id', 'seconds'].map((key) => (
          <Field
            key={`${index} ${key}`}
            path={[...path, index, key]}
            schema={schemaAt(['radar', 'array', 'modes', 0, key])}
          />
        )),
      )}
      <div>
        <button type="button" onClick={add}>
          Add a mode
        </button>
        {modes.length > 1 && (
          <button type="button" onClick={() => remove(path, modes.length - 1)}>
            Remove the last mode
          </button>
        )}
      </div>
    </>
  );
}

/** `radar` is the mission's, or a sensor's own, whose empty fields show the mission's. */
export function ArrayFields({ radar }: { radar: Path }): JSX.Element {
  const { draft, set } = useForm();
  const path = [...radar, 'array'];
  const array = valueAt(draft, path) as JsonObject | undefined;
  const shared = radar.length > 1 ? (valueAt(draft, ['radar', 'array']) as JsonObject | undefined) : undefined;
  const hasModes = array?.modes !== undefined;
  // An emptied field must not take the whole setting, and so itself, away.
  const field = (key: string): JSX.Element => (
    <Field
      key={key}
      path={[...path, key]}
      schema={schemaAt(['radar', 'array', key])}
      inherited={shared?.[key]}
      onValue={(value) => set(path, { ...array, [key]: value })}
    />
  );
  const toggleModes = (): void => {
    const modes = hasModes
      ? undefined
      : [
          { id: 'short', seconds: 0.001 },
          { id: 'long', seconds: 0.008 },
        ];
    set(path, { ...array, modes, lookSeconds: hasModes && !shared ? NEW_ARRAY.lookSeconds : undefined });
  };
  return (
    <>
      <label class="check">
        <input
          type="checkbox"
          checked={!!array}
          onChange={() => set(path, array ? undefined : shared ? { boresightDeg: 0 } : NEW_ARRAY)}
        />
        {shared ? 'Its face has settings of its own' : 'It is a phased array, with many looks in a tick'}
      </label>
      {array && (
        <>
          {!hasModes && field('lookSeconds')}
          {KEYS.map(field)}
          <label class="check">
            <input type="checkbox" checked={hasModes} onChange={toggleModes} />
            Its looks have only some fixed lengths
          </label>
          {hasModes && <Modes path={[...path, 'modes']} />}
        </>
      )}
    </>
  );
}
