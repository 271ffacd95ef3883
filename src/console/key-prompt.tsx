import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { storedKey, storeKey } from './api.js';

export function KeyPrompt({ onEntered }: { onEntered: () => void }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => input.current?.focus(), []);
  const submit = (event: Event): void => {
    event.preventDefault();
    storeKey(input.current!.value.trim());
    onEntered();
  };
  return (
    <main>
      <form class="panel prompt" onSubmit={submit}>
        <h2>This service needs a key</h2>
        <p>A tracker key can watch. Changing missions takes an API key. The key is kept in this tab only.</p>
        <label for="key">Key</label>
        <input id="key" type="password" ref={input} required pattern=" *[!-~]+ *" autocomplete="off" />
        {storedKey() !== null && (
          <p class="error" role="alert">
            That key was refused.
          </p>
        )}
        <button class="primary">Connect</button>
      </form>
    </main>
  );
}
