import type { RefObject } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { request } from './api.js';

/** Loads until that succeeds, or the result is called. */
export function keepTrying(load: (signal: AbortSignal) => Promise<void>): () => void {
  const abort = new AbortController();
  let retry: number | undefined;
  const attempt = (): void =>
    void load(abort.signal).catch(() => (retry = abort.signal.aborted ? undefined : setTimeout(attempt, 2000)));
  attempt();
  return () => {
    abort.abort();
    clearTimeout(retry);
  };
}

/** What GET `path` gives. It is asked again when `version` changes, and is undefined until the answer comes. */
export function useResource<Value>(path: string | undefined, version: unknown): Value | undefined {
  const [loaded, setLoaded] = useState<{ path: string; version: unknown; value: Value }>();
  useEffect(() => {
    if (path === undefined) return;
    return keepTrying(async (signal) => setLoaded({ path, version, value: await request<Value>(path, { signal }) }));
  }, [path, version]);
  return loaded?.path === path && loaded?.version === version ? loaded?.value : undefined;
}

export interface Size {
  width: number;
  height: number;
}

/** A ref for an element, and that element's size in CSS pixels. */
export function useSize(): [RefObject<HTMLDivElement | null>, Size] {
  const ref = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      setSize({ width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) });
    });
    observer.observe(ref.current!);
    return () => observer.disconnect();
  }, []);
  return [ref, size];
}
