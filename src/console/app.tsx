import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { PolicyProgress } from '../wire/schemas/mission-status.js';
import { storedKey, type Access, type Stored } from './api.js';
import { useResource } from './hooks.js';
import { KeyPrompt } from './key-prompt.js';
import { LiveView } from './live/live-view.js';
import { SimulationControl, type Run } from './live/simulation-control.js';
import { MissionEditor } from './mission/editor.js';
import { PolicyPanel } from './mission/policy-panel.js';
import { usesPolicy } from './mission/strategies.js';
import { UNBORN, useEdits } from './mission/use-edits.js';
import { useAddress, type Page } from './use-address.js';
import { useMissions } from './use-missions.js';

/** A policy that is ready says nothing of the loop's health, so it has no badge. */
function PolicyBadge({ status, progress }: PolicyProgress): JSX.Element | null {
  if (status === 'ready') return null;
  if (status === 'failed') return <span class="badge bad">✕ Training failed</span>;
  return (
    <span class="badge">
      Training {Math.round(100 * progress)}% <progress value={progress} aria-label="Training progress" />
    </span>
  );
}

function NoSuchMission({ id }: { id: string }): JSX.Element {
  return (
    <section class="panel prompt" role="alert">
      <h2>No such mission</h2>
      <p>
        There is no mission <bdi class="id">{id}</bdi>. It has been deleted, or the address is wrong. Choose another
        above.
      </p>
    </section>
  );
}

export function App(): JSX.Element {
  const [{ mission, page: wanted, visit }, go] = useAddress();
  const { list, trouble, stored, refresh, noteStored, noteDeleted } = useMissions(mission);
  const [changingKey, setChangingKey] = useState(false);
  const [run, setRun] = useState<Run>();
  const access = useResource<Access>(list && trouble !== 'key' ? 'v1/access' : undefined, storedKey());
  const readOnly = access?.role === 'tracker';
  const ids = list?.map(({ id }) => id) ?? [];
  const listed = list?.find(({ id }) => id === mission);
  const isMissing = list !== undefined && mission !== undefined && !listed;
  const hasPolicy = stored !== undefined && usesPolicy(stored.status.config);
  const offered = wanted === 'policy' && stored && !hasPolicy ? 'live' : wanted;
  const page = list?.length === 0 && mission === undefined ? 'new' : offered;

  const pageNow = useRef(page);
  pageNow.current = page;
  const edits = useEdits((key: string, saved: Stored) => {
    noteStored(saved);
    if (key === UNBORN && pageNow.current === 'new') go({ mission: saved.status.id, page: 'settings' }, 'replace');
  });
  // The first mission is written into the address, so that no later list can put another in its place.
  useEffect(() => {
    if (mission === undefined && ids.length > 0) go({ mission: ids[0] }, 'replace');
  }, [mission, ids[0]]);
  useEffect(() => setRun((old) => (old?.mission === mission ? old : undefined)), [mission]);

  const startRun = (next: Run | undefined): void => {
    setRun(next);
    if (next) go({ mission: next.mission });
  };
  const deleted = (id: string): void => {
    noteDeleted(id);
    go({ mission: undefined, page: 'live' });
  };
  const keyEntered = (): void => {
    setChangingKey(false);
    refresh();
  };
  const tab = (name: Page, label: string, unsaved = false): JSX.Element => (
    <button aria-current={page === name ? 'page' : undefined} onClick={() => go({ page: name })}>
      {label}
      {unsaved && <i class="dot warn" title="Not saved yet" aria-hidden="true" />}
    </button>
  );

  if (trouble === 'key') return <KeyPrompt refused={storedKey() !== null} onEntered={keyEntered} />;
  if (changingKey) return <KeyPrompt refused={false} onEntered={keyEntered} onCancel={() => setChangingKey(false)} />;
  const isEdited = mission !== undefined && edits.all.has(mission);
  const editing = page === 'new' ? UNBORN : page === 'settings' && (listed || isEdited) ? mission : undefined;
  // Unsaved changes to a deleted mission stay within reach.
  const choices = [...new Set([...ids, ...edits.all.keys(), mission ?? UNBORN])].filter((id) => id !== UNBORN);
  return (
    <>
      <header>
        <h1>radar-scheduler</h1>
        <label class="inline">
          Mission
          <select value={mission} onChange={({ currentTarget }) => go({ mission: currentTarget.value })}>
            {choices.map((id) => (
              <option key={id} value={id}>
                {list && !ids.includes(id) ? `${id} (not found)` : id}
              </option>
            ))}
          </select>
        </label>
        {listed && hasPolicy && <PolicyBadge {...listed.policy} />}
        <nav aria-label="Pages">
          {tab('live', 'Live')}
          {tab('settings', 'Settings', isEdited)}
          {hasPolicy && tab('policy', 'Policy')}
          {!readOnly && tab('new', 'New mission', edits.all.has(UNBORN))}
          {access?.keyed && <button onClick={() => setChangingKey(true)}>Change key</button>}
          <a href="docs">API</a>
        </nav>
      </header>
      {trouble && (
        <p class="banner" role="alert">
          ✕ The service cannot be reached. What is shown is out of date. Trying again…
        </p>
      )}
      <main>
        {listed && (
          <LiveView
            key={listed.id}
            listed={listed}
            status={stored?.status}
            access={access}
            hidden={page !== 'live'}
            simulating={run?.mission === listed.id}
            simulation={(realTracker) => (
              <SimulationControl
                status={stored?.status}
                missions={ids}
                readOnly={readOnly}
                offered={!realTracker}
                run={run}
                onStored={noteStored}
                onRun={startRun}
              />
            )}
          />
        )}
        {editing !== undefined && (
          <MissionEditor
            key={visit}
            subject={editing}
            stored={editing === UNBORN ? undefined : stored}
            isGone={editing !== UNBORN && isMissing}
            edits={edits}
            readOnly={readOnly}
            onDuplicated={() => go({ page: 'new' })}
            onDeleted={deleted}
            onChangeKey={() => setChangingKey(true)}
          />
        )}
        {page === 'policy' && listed && <PolicyPanel listed={listed} />}
        {isMissing && editing === undefined && <NoSuchMission id={mission} />}
      </main>
    </>
  );
}
