import { useEffect, useState } from 'preact/hooks';

/** Unsaved changes. They remember the revision they began from, so that saving cannot overwrite a change made since. */
export interface Edit {
  draft: unknown;
  revision?: string;
}

/** The key of the mission that has yet to be created. No mission has it for an id. */
export const UNBORN = '';

/** Each mission's unsaved changes, kept while the user is on other pages. Leaving the console with any asks first. */
export function useEdits(): [ReadonlyMap<string, Edit>, (id: string, edit: Edit | undefined) => void] {
  const [edits, setEdits] = useState(new Map<string, Edit>());
  useEffect(() => {
    if (edits.size === 0) return;
    const ask = (event: Event): void => event.preventDefault();
    addEventListener('beforeunload', ask);
    return () => removeEventListener('beforeunload', ask);
  }, [edits.size]);
  const keep = (id: string, edit: Edit | undefined): void =>
    setEdits((old) => new Map(edit ? [...old, [id, edit]] : [...old].filter(([other]) => other !== id)));
  return [edits, keep];
}
