import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { messageOf, Problem, type FieldError } from '../../wire/problem.js';
import type { MissionStatus } from '../../wire/schemas/mission-status.js';
import { missionPath, request } from '../api.js';
import { useResource } from '../hooks.js';
import { withValue, type Path, type Schema } from './draft.js';
import { Field, Fields, FormContext } from './fields.js';
import { AssetsSection, MapSection, PlatformSection } from './sections.js';

const BLANK = { assets: [{ id: 'depot', position: [0, 0] }] };
const SECTIONS = { threat: 'Threat', dwell: 'Dwell', radar: 'Radar', targets: 'Targets', policy: 'Policy' };

interface Props {
  /** Left out, a new mission. */
  stored?: { id: string; revision: string; status?: MissionStatus };
  /** Without an id, the mission was deleted. */
  onSaved: (id: string | undefined) => void;
}

interface Outcome {
  text: string;
  errors?: FieldError[];
}

function refusal(error: unknown, creating: boolean): Outcome {
  if (!(error instanceof Problem)) return { text: messageOf(error), errors: [] };
  if (error.code !== 'precondition-failed') return { text: error.message, errors: error.errors ?? [] };
  if (creating) return { text: 'A mission with this id exists.', errors: [{ pointer: '/id', detail: 'is taken' }] };
  return { text: 'Someone else changed this mission meanwhile. Discard your changes to see theirs.', errors: [] };
}

/** A form built from the service's own schema, so that it has every setting and the service does all the checking. */
export function MissionEditor({ stored, onSaved }: Props): JSX.Element {
  const schema = useResource<{ components: { schemas: { Mission: Schema } } }>('docs/json', 0)?.components.schemas
    .Mission;
  // Edits remember the revision they began from, so that saving cannot overwrite a change made since.
  const [edit, setEdit] = useState<{ draft: unknown; revision?: string }>();
  const [outcome, setOutcome] = useState<Outcome>();
  const form = useRef<HTMLFormElement>(null);
  const draft = edit?.draft ?? (stored ? stored.status?.config : BLANK);
  const revision = edit?.revision ?? stored?.revision;
  useEffect(() => form.current?.querySelector<HTMLElement>('[aria-invalid=true]')?.focus(), [outcome]);

  const set = (path: Path, value: unknown): void => setEdit({ draft: withValue(draft, path, value), revision });
  const send = async (method: 'PUT' | 'DELETE'): Promise<void> => {
    const { id = stored?.id, ...config } = draft as { id?: string };
    if (!id)
      return setOutcome({ text: 'The mission needs an id.', errors: [{ pointer: '/id', detail: 'is required' }] });
    const headers: Record<string, string> = stored ? { 'if-match': `"${revision}"` } : { 'if-none-match': '*' };
    try {
      await request(missionPath(id), { method, headers, body: method === 'PUT' ? config : undefined });
      setOutcome({ text: 'Saved.' });
      setEdit(undefined);
      onSaved(method === 'PUT' ? id : undefined);
    } catch (error) {
      setOutcome(refusal(error, !stored));
    }
  };
  const submit = (event: Event): void => {
    event.preventDefault();
    void send('PUT');
  };
  const discard = (): void => {
    setEdit(undefined);
    setOutcome(undefined);
  };

  if (!schema?.properties || !draft) return <p class="panel editor">Loading…</p>;
  const { properties } = schema;
  return (
    <form class="panel editor" ref={form} onSubmit={submit} aria-label="Mission settings">
      <FormContext.Provider value={{ draft, set, errors: outcome?.errors ?? [] }}>
        <h2>{stored ? `Settings of ${stored.id}` : 'New mission'}</h2>
        {!stored && (
          <Field
            path={['id']}
            label="Mission id"
            schema={{ type: 'string', description: 'Letters, digits, dots, dashes and underscores.' }}
          />
        )}
        <AssetsSection schema={properties.assets} />
        {Object.entries(SECTIONS).map(([key, title]) => (
          <fieldset key={key}>
            <legend>{title}</legend>
            <Fields path={[key]} schema={properties[key]} />
          </fieldset>
        ))}
        <PlatformSection schema={properties.platform} />
        <MapSection schema={schema} />
      </FormContext.Provider>
      <div class="actions">
        <button class="primary">{stored ? 'Save' : 'Create'}</button>
        <button type="button" disabled={!edit} onClick={discard}>
          Discard changes
        </button>
        {stored && (
          <button
            type="button"
            onClick={() => confirm(`Delete ${stored.id} and close its streams?`) && void send('DELETE')}
          >
            Delete
          </button>
        )}
        <span role="status" class={outcome?.errors ? 'error' : ''}>
          {outcome?.errors ? `✕ ${outcome.text}` : !edit && outcome?.text}
        </span>
      </div>
    </form>
  );
}
