import type { ComponentChildren, JSX } from 'preact';
import { singleClick } from '../input.js';
import { listAt, type Path } from './draft.js';
import { useForm } from './fields.js';

interface Props {
  path: Path;
  /** "Asset", say. */
  noun: string;
  fields: (item: Path) => ComponentChildren;
  adding: string;
  add: (draft: unknown) => unknown;
}

/** The fields of each item of a list, with buttons to remove one and to add one. */
export function Items({ path, noun, fields, adding, add }: Props): JSX.Element {
  const { draft, change, remove, readOnly } = useForm();
  return (
    <>
      {listAt(draft, path).map((_, index) => (
        <div class="item" key={index} role="group" aria-label={`${noun} ${index + 1}`}>
          {fields([...path, index])}
          {!readOnly && (
            <button type="button" class="remove" aria-label="Remove" onClick={singleClick(() => remove(path, index))}>
              ✕
            </button>
          )}
        </div>
      ))}
      {!readOnly && (
        <button type="button" onClick={() => change(add(draft))}>
          {adding}
        </button>
      )}
    </>
  );
}
