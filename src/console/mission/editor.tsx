import type { JSX } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Stored } from '../api.js';
import { Actions } from './actions.js';
import { draftOf } from './defaults.js';
import { valueAt, type Path } from './draft.js';
import { EditorMap } from './editor-map.js';
import { without } from './edits.js';
import { FormContext } from './fields.js';
import { Places } from './places.js';
import { NEW_MISSION } from './presets.js';
import { withoutItem } from './refusal.js';
import { AdvancedSection, AssetsSection, MapSection, SearchSection, StartSection, TargetsSection } from './sections.js';
import { PlatformSection, RadarSection } from './sensor-sections.js';
import { groundOf, TERRAIN, terrainTrouble } from './terrain.js';
import { UNBORN, type Edits } from './use-edits.js';

interface Props {
  /** The mission's id, or `UNBORN`. */
  subject: string;
  stored?: Stored;
  /** The mission has been deleted, and only the unsaved changes are left of it. */
  isGone: boolean;
  edits: Edits;
  /** The key in use may not change missions. */
  readOnly: boolean;
  onDuplicated: () => void;
  onDeleted: (id: string) => void;
  onChangeKey: () => void;
}

function showFirstFault(form: HTMLFormElement | null): void {
  const fault = form?.querySelector<HTMLElement>('[aria-invalid=true]');
  for (const fold of form?.querySelectorAll('details') ?? []) fold.open ||= fold.contains(fault ?? null);
  fault?.focus();
}

/** A form and a map over one draft. The form is built on the service's own schema, and the service does the checking. */
export function MissionEditor({ isGone, onChangeKey, ...props }: Props): JSX.Element {
  const { subject, stored, edits, readOnly } = props;
  const edit = edits.all.get(subject);
  const [last, setLast] = useState<{ saved: boolean }>();
  const form = useRef<HTMLFormElement>(null);
  const unchanged = useMemo(() => stored && draftOf(stored.status.config), [stored]);
  const draft = edit?.draft ?? (subject === UNBORN ? NEW_MISSION : unchanged);
  const origin = valueAt(draft, ['origin']);
  const places = useMemo(() => new Places(origin), [origin]);
  const heights = valueAt(draft, TERRAIN);
  const ground = useMemo(() => groundOf(heights), [heights]);
  const terrain = terrainTrouble(draft) ? undefined : ground;
  useEffect(() => showFirstFault(form.current), [last]);
  if (!draft) return <p class="panel">Loading…</p>;

  const change = (next: unknown): void => {
    edits.amend(subject, (old) => ({ revision: stored?.revision, ...old, draft: next }));
  };
  const remove = (list: Path, index: number): void => {
    change(without(draft, list, index));
    edits.amend(subject, (old) => ({
      ...old!,
      refusal: old!.refusal && { ...old!.refusal, faults: withoutItem(old!.refusal.faults, list, index) },
    }));
  };
  const save = async (revision: string | undefined): Promise<void> => {
    if (!edit?.saving) setLast({ saved: (stored && !edit) || (await edits.save(subject, draft, revision)) });
  };
  const submit = (event: Event): void => {
    event.preventDefault();
    void save(isGone ? undefined : edit?.revision);
  };
  const faults = edit?.refusal?.faults.filter(({ path, value }) => valueAt(draft, path) === value) ?? [];
  return (
    <FormContext.Provider value={{ draft, places, terrain, faults, readOnly, change, remove }}>
      <div class="mission">
        <form class="panel editor" ref={form} onSubmit={submit} aria-label="Mission settings">
          <h2>{subject === UNBORN ? 'New mission' : `Settings of ${subject}`}</h2>
          {readOnly && (
            <p class="notice">
              A tracker key can read these settings but not change them.{' '}
              <button type="button" class="link" onClick={onChangeKey}>
                Use another key
              </button>
            </p>
          )}
          {stored?.status.warnings.map(({ detail }) => (
            <p key={detail} class="notice warn">
              △ {detail}
            </p>
          ))}
          <fieldset disabled={readOnly}>
            {subject === UNBORN && <StartSection />}
            <RadarSection />
            <PlatformSection />
            <AssetsSection />
            <SearchSection />
            <TargetsSection />
            <MapSection />
            <AdvancedSection />
          </fieldset>
          <Actions
            {...props}
            isGone={isGone}
            justSaved={last?.saved ?? false}
            onOverwrite={() => void save(stored?.revision)}
          />
        </form>
        <EditorMap />
      </div>
    </FormContext.Provider>
  );
}
