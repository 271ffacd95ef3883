import { useEffect, useState } from 'preact/hooks';
import { putMission, type Stored } from '../api.js';
import { configOf, valueAt } from './draft.js';
import { checkId, refusalOf, type Refusal } from './refusal.js';

/** Unsaved changes. They remember the revision they began from, so that saving cannot overwrite a change made since. */
export interface Edit {
  draft: unknown;
  revision?: string;
  saving?: boolean;
  /** Why the last save failed. */
  refusal?: Refusal;
}

/** The key of the mission that has yet to be created. No mission has it for an id. */
export const UNBORN = '';

export interface Edits {
  /** By the mission's id. */
  all: ReadonlyMap<string, Edit>;
  /** Undefined discards it. */
  amend: (key: string, change: (old: Edit | undefined) => Edit | undefined) => void;
  /** Replaces `revision`, or without one creates the mission. Resolves to whether that succeeded. */
  save: (key: string, draft: unknown, revision: string | undefined) => Promise<boolean>;
}

/** Each mission's unsaved changes, kept while the user is on other pages. Leaving the console with any asks first. */
export function useEdits(onSaved: (key: string, stored: Stored) => void): Edits {
  const [all, setAll] = useState<Edits['all']>(new Map());
  useEffect(() => {
    if (all.size === 0) return;
    const ask = (event: Event): void => event.preventDefault();
    addEventListener('beforeunload', ask);
    return () => removeEventListener('beforeunload', ask);
  }, [all.size]);

  const amend: Edits['amend'] = (key, change) =>
    setAll((old) => {
      const [next, edit] = [new Map(old), change(old.get(key))];
      if (edit) return next.set(key, edit);
      next.delete(key);
      return next;
    });

  const save: Edits['save'] = async (key, draft, revision) => {
    amend(key, () => ({ draft, revision, saving: true }));
    try {
      const id = key === UNBORN ? checkId(valueAt(draft, ['id'])) : key;
      const stored = await putMission(id, configOf(draft), revision);
      // What was typed meanwhile is now a change to the revision that has just been saved.
      setAll((old) => {
        const [next, latest] = [new Map(old), old.get(key)];
        // One that was begun afresh meanwhile has nothing to do with this save.
        if (!latest?.saving) return old;
        next.delete(key);
        return latest.draft === draft
          ? next
          : next.set(id, { draft: configOf(latest.draft), revision: stored.revision });
      });
      onSaved(key, stored);
      return true;
    } catch (error) {
      const refusal = refusalOf(error, draft, key === UNBORN);
      amend(key, (old) => (old?.saving ? { ...old, saving: false, refusal } : old));
      return false;
    }
  };
  return { all, amend, save };
}
