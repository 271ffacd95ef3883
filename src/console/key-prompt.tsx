import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { storeKey } from './api.js';

interface Props {
  refused: boolean;
  onEntered: () => void;
  /** Given when the key in use still works. */
  onCancel?: () => void;
}

export function KeyPrompt({ refused, onEntered, onCancel }: Props): JSX.Element {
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
        <h2>{onCancel ? 'Use another key' : 'This service needs a key'}</h2>
        <p>A tracker key can watch. Changing missions takes an API key. The key is kept in this tab only.</p>
        <label for="key">Key</label>
        <input id="key" type="password" ref={input} required pattern=" *[!-~]+ *" autocomplete="off" />
        {refused && (
          <p class="error" role="alert">
            That key was refused.
          </p>
        )}
        <button class="primary">Connect</button>
        {onCancel && (
          <button type="button" onClick={onCancel}>
            Keep the present key
          </button>
        )}
      </form>
    </main>
  );
}
