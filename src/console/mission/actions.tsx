import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../wire/problem.js';
import { deleteMission, type Stored } from '../api.js';
import { singleClick } from '../input.js';
import { toText, valueAt, withValue } from './draft.js';
import { useForm } from './fields.js';
import { exportDraft, importDraft } from './files.js';
import { refusalOf, whereIs, type Fault } from './refusal.js';
import { UNBORN, type Edit, type Edits } from './use-edits.js';

interface Props {
  subject: string;
  stored?: Stored;
  isGone: boolean;
  edits: Edits;
  /** The last save from this form succeeded. */
  justSaved: boolean;
  onOverwrite: () => void;
  onDuplicated: () => void;
  onDeleted: (id: string) => void;
}

/** Why the draft is not saved, as far as that still holds. */
function complaint(edit: Edit | undefined, [first, ...more]: Fault[], isGone: boolean): string | undefined {
  if (first) return `${whereIs(first.path)}: ${first.text}${more.length > 0 ? ` (And ${more.length} more.)` : ''}`;
  return isGone ? 'Someone else deleted this mission. Create puts it back, with your changes.' : edit?.refusal?.text;
}

/** What can be done with the whole draft, and how it stands. Whatever would lose unsaved changes asks first. */
export function Actions({ subject, stored, isGone, edits, justSaved, ...on }: Props): JSX.Element {
  const { draft, faults, readOnly, change } = useForm();
  const [failure, setFailure] = useState<string>();
  const picker = useRef<HTMLInputElement>(null);
  const edit = edits.all.get(subject);
  const name = subject || toText(valueAt(draft, ['id'])) || 'mission';
  useEffect(() => setFailure(undefined), [edit]);

  const discard = (): void => {
    if (edit && confirm('Discard your unsaved changes?')) edits.amend(subject, () => undefined);
  };
  const duplicate = (): void => {
    if (edits.all.has(UNBORN) && !confirm('Replace the new mission that you have not created yet?')) return;
    edits.amend(UNBORN, () => ({ draft: withValue(draft, ['id'], `${name}-copy`) }));
    on.onDuplicated();
  };
  const read = async (file: File): Promise<void> => {
    try {
      const imported = importDraft(new Uint8Array(await file.arrayBuffer()));
      if (edit && !confirm(`Replace your unsaved changes with ${file.name}?`)) return;
      const id = valueAt(draft, ['id']) ?? file.name.replace(/\.json$/i, '');
      change(subject === UNBORN ? withValue(imported, ['id'], id) : imported);
    } catch (error) {
      setFailure(`${file.name}: ${messageOf(error)}`);
    }
  };
  const take = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
    const file = currentTarget.files?.[0];
    currentTarget.value = '';
    if (file) void read(file);
  };
  const erase = async ({ revision }: Stored): Promise<void> => {
    if (!confirm(`Delete ${subject} and close its streams?`)) return;
    try {
      await deleteMission(subject, revision);
      edits.amend(subject, () => undefined);
      on.onDeleted(subject);
    } catch (error) {
      setFailure(refusalOf(error, draft, false).text);
    }
  };
  const button = (label: string, act: () => unknown, rest: object = {}): JSX.Element => (
    <button type="button" onClick={singleClick(act)} {...rest}>
      {label}
    </button>
  );

  const exporting = button('Export', () => exportDraft(draft, name), { title: 'Download these settings as a file' });
  if (readOnly) return <div class="actions">{exporting}</div>;
  const fault = failure ?? complaint(edit, faults, isGone);
  // Only once their revision is known, so that a later one is not overwritten unawares.
  const canOverwrite = edit?.refusal?.conflict && stored && stored.revision !== edit.revision;
  const state = edit?.saving ? 'Saving…' : edit ? 'Not saved yet.' : justSaved && 'Saved.';
  return (
    <div class="actions">
      <p role="status" class={fault ? 'error' : 'hint'}>
        {fault ? `✕ ${fault} ` : state}
        {canOverwrite && button('Save mine over theirs', on.onOverwrite, { class: 'link' })}
      </p>
      <button class="primary">{subject === UNBORN || isGone ? 'Create' : 'Save'}</button>
      {button('Discard changes', discard, { 'aria-disabled': !edit })}
      <span class="spacer" />
      {subject !== UNBORN && button('Duplicate', duplicate, { title: 'Start a new mission from these settings' })}
      {exporting}
      {button('Import', () => picker.current!.click(), { title: "Fill the form from a mission's file" })}
      <input ref={picker} type="file" accept=".json,application/json" hidden onChange={take} />
      {stored && button('Delete', () => erase(stored), { class: 'error' })}
    </div>
  );
}
