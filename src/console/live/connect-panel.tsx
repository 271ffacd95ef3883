import type { ComponentChildren, JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { MissionStatus } from '../../wire/schemas/mission-status.js';
import { missionPath, socketAddress } from '../api.js';
import { snippets } from './snippets.js';

/** A page served over plain HTTP from another host has no clipboard, so there the text is selected instead. */
function Copyable({ name, text, children }: { name: string; text: string; children: ComponentChildren }): JSX.Element {
  const block = useRef<HTMLPreElement>(null);
  const [done, setDone] = useState<{ text: string; how: string }>();
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      setDone({ text, how: 'Copied' });
    } catch {
      getSelection()!.selectAllChildren(block.current!);
      setDone({ text, how: 'Selected' });
    }
  };
  return (
    <div class="copyable">
      <div>
        {children}
        <button aria-label={`Copy the ${name}`} onClick={() => void copy()}>
          {done?.text === text ? done.how : 'Copy'}
        </button>
      </div>
      <pre ref={block} tabIndex={0} aria-label={`The ${name}`}>
        {text}
      </pre>
    </div>
  );
}

/** The stream's address, and a program that speaks to it. */
export function ConnectPanel({ status, keyed }: { status: MissionStatus; keyed: boolean }): JSX.Element {
  const [language, setLanguage] = useState('Python');
  const address = socketAddress(missionPath(status.id, '/stream'));
  const programs = snippets(address, status, keyed);
  return (
    <section class="panel connect" aria-label="Connect a tracker">
      <h2>Connect a tracker</h2>
      <p class="hint">
        Your tracker opens this WebSocket, sends its tracks, and is told at every tick where to look.
        {keyed && ' The snippet reads a tracker key from the environment variable KEY.'}
      </p>
      <Copyable name="address" text={address}>
        Address
      </Copyable>
      <Copyable name="snippet" text={programs[language]}>
        {Object.keys(programs).map((name) => (
          <button key={name} aria-pressed={name === language} onClick={() => setLanguage(name)}>
            {name}
          </button>
        ))}
      </Copyable>
      <p class="hint">No tracker yet? Run the simulation, which plays one in this page.</p>
    </section>
  );
}
