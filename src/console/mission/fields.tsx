import { createContext, type ComponentChildren, type JSX } from 'preact';
import { useContext, useRef, useState } from 'preact/hooks';
import type { Terrain } from '../../model/terrain.js';
import { isCameraAt, ownerOf } from './cameras.js';
import { fromText, schemaAt, toText, valueAt, withValue, type Path, type Schema } from './draft.js';
import type { Places } from './places.js';
import { isWithin, type Fault } from './refusal.js';
import { wordsFor, type Words } from './words.js';

export interface Form {
  draft: unknown;
  places: Places;
  /** The draft's, while it fits the origin. */
  terrain?: Terrain;
  faults: Fault[];
  readOnly: boolean;
  change: (draft: unknown) => void;
  remove: (list: Path, index: number) => void;
}

export const FormContext = createContext<Form | undefined>(undefined);

export function useForm(): Form & { set: (path: Path, value: unknown) => void } {
  const form = useContext(FormContext)!;
  return { ...form, set: (path, value) => form.change(withValue(form.draft, path, value) ?? {}) };
}

/** The service's complaints about the value at `path` or anything in it. */
export function useErrors(path: Path): string {
  const own = useForm().faults.filter((fault) => isWithin(fault.path, path));
  return [...new Set(own.map(({ text }) => text))].join(' ');
}

function useWords(path: Path): Words | undefined {
  const words = wordsFor(path);
  return isCameraAt(useForm().draft, ownerOf(path)) && words?.camera ? { ...words, ...words.camera } : words;
}

/** What was typed is kept as it is while it stands for the value, so that "1." or "2," can be finished. */
export function useTyped(value: unknown): [string | undefined, (text: string, value: unknown) => void] {
  const [typed, setTyped] = useState<{ text: string; value: unknown }>();
  return [typed && typed.value === value ? typed.text : undefined, (text, value) => setTyped({ text, value })];
}

interface ControlProps {
  id: string;
  'aria-invalid': boolean;
  'aria-describedby': string;
}

interface LabelledProps {
  path: Path;
  /** In place of the setting's hint. */
  note?: ComponentChildren;
  control: (props: ControlProps) => JSX.Element;
}

/** A control with its label above, and beneath it the service's error for it or else a hint. */
export function Labelled({ path, note, control }: LabelledProps): JSX.Element {
  const error = useErrors(path);
  const { description } = schemaAt(path);
  const { label, unit, hint } = useWords(path) ?? {
    label: path.slice(path.length > 1 ? 1 : 0).join('.'),
    hint: description,
  };
  const id = `field-${path.join('-')}`;
  return (
    <div class="field">
      <label for={id} title={path.join('.')}>
        {label} {unit && <span class="hint">({unit})</span>}
      </label>
      {control({ id, 'aria-invalid': error !== '', 'aria-describedby': `${id}-note` })}
      <small id={`${id}-note`} class="hint">
        {error && <span class="error">✕ {error} </span>}
        {note || (!error && hint)}
      </small>
    </div>
  );
}

export interface FieldProps {
  path: Path;
  /** Where the mission's schema does not give it by `path`. */
  schema?: Schema;
  /** What holds while the field is empty, in place of the default. */
  inherited?: unknown;
  /** In place of the setting's hint. */
  note?: ComponentChildren;
  /** In place of setting the value at `path`. */
  onValue?: (value: unknown) => void;
}

/** One setting. */
export function Field({ path, inherited, note, onValue, ...props }: FieldProps): JSX.Element | null {
  const form = useForm();
  const schema = props.schema ?? schemaAt(path);
  const value = valueAt(form.draft, path);
  const fallback = inherited ?? schema.default;
  const [typed, keep] = useTyped(value);
  const words = useWords(path);
  const choices = schema.enum ?? (schema.type === 'boolean' ? ['true', 'false'] : undefined);
  // What a camera has no use for stays while it is set, so that it can be cleared.
  if (words?.radarOnly && value === undefined && isCameraAt(form.draft, ownerOf(path))) return null;

  const change = ({ currentTarget }: { currentTarget: { value: string } }): void => {
    const next = fromText(currentTarget.value, schema);
    keep(currentTarget.value, next);
    if (onValue) onValue(next);
    else form.set(path, next);
  };
  const control = (shared: ControlProps): JSX.Element =>
    choices ? (
      <select {...shared} value={toText(value ?? fallback)} onChange={change}>
        {fallback === undefined && words?.unset && <option value="">{words.unset}</option>}
        {choices.map((choice) => (
          <option key={choice} value={choice}>
            {words?.choices?.[choice] ?? choice}
          </option>
        ))}
      </select>
    ) : (
      <input
        {...shared}
        value={typed ?? toText(value)}
        placeholder={toText(fallback) || words?.unset}
        spellcheck={false}
        autocomplete="off"
        onInput={change}
      />
    );
  return <Labelled path={path} note={note} control={control} />;
}

interface FileFieldProps {
  id: string;
  label: string;
  formats: string;
  multiple?: boolean;
  disabled?: boolean;
  error: string;
  onFiles: (files: File[]) => void;
  /** The note beneath it. */
  children: ComponentChildren;
}

export function FileField({ label, formats, error, onFiles, children, ...input }: FileFieldProps): JSX.Element {
  const take = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
    const files = [...(currentTarget.files ?? [])];
    // Otherwise choosing the same file again would do nothing.
    currentTarget.value = '';
    if (files.length > 0) onFiles(files);
  };
  return (
    <div class="field">
      <label for={input.id}>
        {label} <span class="hint">({formats})</span>
      </label>
      <input {...input} type="file" aria-invalid={error !== ''} aria-describedby={`${input.id}-note`} onChange={take} />
      <small id={`${input.id}-note`} class="hint" aria-live="polite">
        {error && <span class="error">✕ {error} </span>}
        {children}
      </small>
    </div>
  );
}

export function Section(props: { title: string; about?: string; children: ComponentChildren }): JSX.Element {
  return (
    <fieldset class="section">
      <legend>{props.title}</legend>
      {props.about && <p class="hint about">{props.about}</p>}
      {props.children}
    </fieldset>
  );
}

/** Fields that are folded away until they are first `open`. After that the user decides. */
export function Fold(props: { title: string; open?: boolean; children: ComponentChildren }): JSX.Element {
  const opened = useRef(false);
  opened.current ||= props.open ?? false;
  return (
    <details open={opened.current}>
      <summary>{props.title}</summary>
      <div class="fields">{props.children}</div>
    </details>
  );
}
