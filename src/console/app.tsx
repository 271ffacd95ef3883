import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { MissionStatus, PolicyProgress } from '../wire/schemas/mission-status.js';
import { missionPath } from './api.js';
import { useResource } from './hooks.js';
import { KeyPrompt } from './key-prompt.js';
import { LiveView } from './live/live-view.js';
import { MissionEditor } from './mission/editor.js';
import { PolicyPanel } from './mission/policy-panel.js';
import { useMissions } from './use-missions.js';

type Page = 'live' | 'edit' | 'create';

function PolicyBadge({ status, progress }: PolicyProgress): JSX.Element {
  if (status === 'ready') return <span class="badge good">✓ Policy ready</span>;
  if (status === 'failed') return <span class="badge bad">✕ Training failed</span>;
  return (
    <span class="badge">
      Training {Math.round(100 * progress)}% <progress value={progress} aria-label="Training progress" />
    </span>
  );
}

export function App(): JSX.Element {
  const { list, trouble, refresh } = useMissions();
  const [picked, setPicked] = useState(() => new URLSearchParams(location.search).get('mission'));
  const [page, setPage] = useState<Page>('live');
  const current = list?.find(({ id }) => id === picked) ?? list?.[0];
  const status = useResource<MissionStatus>(
    trouble === 'key' ? undefined : current && missionPath(current.id),
    current?.revision,
  );

  const pick = (id: string): void => {
    setPicked(id);
    history.replaceState(null, '', `?mission=${encodeURIComponent(id)}`);
  };
  const saved = (id: string | undefined): void => {
    if (id !== undefined) pick(id);
    setPage(id === undefined ? 'live' : 'edit');
    refresh();
  };
  const tab = (name: Page, label: string): JSX.Element => (
    <button aria-current={page === name ? 'page' : undefined} onClick={() => setPage(name)}>
      {label}
    </button>
  );

  if (trouble === 'key') return <KeyPrompt onEntered={refresh} />;
  const creating = page === 'create' || list?.length === 0;
  return (
    <>
      <header>
        <h1>radar-scheduler</h1>
        <label class="inline">
          Mission
          <select value={current?.id} onChange={({ currentTarget }) => pick(currentTarget.value)}>
            {list?.map(({ id }) => (
              <option key={id}>{id}</option>
            ))}
          </select>
        </label>
        {current && <PolicyBadge {...current.policy} />}
        <nav aria-label="Pages">
          {tab('live', 'Live')}
          {tab('edit', 'Settings and policy')}
          {tab('create', 'New mission')}
          <a href="docs">API</a>
        </nav>
      </header>
      {trouble && (
        <p class="banner" role="alert">
          ✕ The service cannot be reached. What is shown is out of date. Trying again…
        </p>
      )}
      <main>
        {current && <LiveView key={current.id} listed={current} status={status} hidden={page !== 'live' || creating} />}
        {creating && (
          <div class="mission">
            <MissionEditor onSaved={saved} />
          </div>
        )}
        {page === 'edit' && current && (
          <div class="mission" key={current.id}>
            <MissionEditor stored={{ ...current, status }} onSaved={saved} />
            <PolicyPanel listed={current} status={status} />
          </div>
        )}
      </main>
    </>
  );
}
