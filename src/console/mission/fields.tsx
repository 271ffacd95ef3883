import { createContext, type JSX } from 'preact';
import { useContext, useState } from 'preact/hooks';
import type { FieldError } from '../../wire/problem.js';
import { fromText, toText, valueAt, type Path, type Schema } from './draft.js';

interface Form {
  draft: unknown;
  errors: FieldError[];
  set: (path: Path, value: unknown) => void;
}

export const FormContext = createContext<Form>({ draft: {}, errors: [], set: () => {} });

/** The service's complaints about the value at `path` or anything in it. */
export function useErrors(path: Path): string {
  const pointer = `/${path.join('/')}/`;
  const own = useContext(FormContext).errors.filter((error) => `${error.pointer}/`.startsWith(pointer));
  return [...new Set(own.map(({ detail }) => detail))].join('; ');
}

interface Props {
  path: Path;
  schema: Schema;
  label?: string;
  /** In place of setting the value at `path`. */
  onValue?: (value: unknown) => void;
}

/** One setting, with the service's error for it, or else its description, beneath. */
export function Field({ path, schema, label = String(path.at(-1)), onValue }: Props): JSX.Element {
  const { draft, set } = useContext(FormContext);
  const error = useErrors(path);
  const value = valueAt(draft, path);
  // What was typed is kept as it is, so that "1." or "2," can be finished.
  const [typed, setTyped] = useState<{ text: string; value: unknown }>();
  const id = `field-${path.join('-')}`;
  const choices = schema.enum ?? (schema.type === 'boolean' ? ['true', 'false'] : undefined);

  const change = ({ currentTarget }: { currentTarget: { value: string } }): void => {
    const next = fromText(currentTarget.value, schema);
    setTyped({ text: currentTarget.value, value: next });
    if (onValue) onValue(next);
    else set(path, next);
  };
  const shared = { id, 'aria-invalid': error !== '', 'aria-describedby': `${id}-note` };
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {choices ? (
        <select {...shared} value={toText(value ?? schema.default)} onChange={change}>
          {choices.map((choice) => (
            <option key={choice}>{choice}</option>
          ))}
        </select>
      ) : (
        <input
          {...shared}
          value={typed && typed.value === value ? typed.text : toText(value)}
          placeholder={toText(schema.default)}
          spellcheck={false}
          onInput={change}
        />
      )}
      <small id={`${id}-note`} class={error ? 'error' : 'hint'}>
        {error ? `✕ ${error}` : schema.description}
      </small>
    </div>
  );
}

/** A field for every setting of an object, nested ones included. */
export function Fields({ path, schema, prefix = '' }: { path: Path; schema: Schema; prefix?: string }): JSX.Element {
  return (
    <>
      {Object.entries(schema.properties ?? {}).map(([key, child]) =>
        child.type === 'object' ? (
          <Fields key={key} path={[...path, key]} schema={child} prefix={`${key}.`} />
        ) : (
          <Field key={key} path={[...path, key]} schema={child} label={prefix + key} />
        ),
      )}
    </>
  );
}
