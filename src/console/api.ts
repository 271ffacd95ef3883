import { Problem, type ProblemData } from '../wire/problem.js';

/** Kept for the tab only, and never put in a URL. */
const KEY_ITEM = 'radar-scheduler-key';

/** What GET /v1/access says of the key in use. */
export interface Access {
  role: 'operator' | 'tracker';
  keyed: boolean;
}

export function storedKey(): string | null {
  return sessionStorage.getItem(KEY_ITEM);
}

export function storeKey(key: string): void {
  sessionStorage.setItem(KEY_ITEM, key);
}

export function missionPath(id: string, rest = ''): string {
  return `v1/missions/${encodeURIComponent(id)}${rest}`;
}

interface Options {
  method?: string;
  body?: unknown;
  headers?: Record<string, string>;
  signal?: AbortSignal;
}

/** Rejects with a `Problem` when the service refuses. */
export async function request<Result>(path: string, { body, headers, ...options }: Options = {}): Promise<Result> {
  const key = storedKey();
  const response = await fetch(path, {
    ...options,
    cache: 'no-store',
    headers: {
      ...headers,
      ...(key && { authorization: `Bearer ${key}` }),
      ...(body !== undefined && { 'content-type': 'application/json' }),
    },
    body: JSON.stringify(body),
  });
  if (response.ok) return (response.status === 204 ? undefined : await response.json()) as Result;
  if (!response.headers.get('content-type')?.includes('problem+json'))
    throw new Error(`HTTP status ${response.status}`);
  const { code, detail, errors } = (await response.json()) as ProblemData;
  throw new Problem(code, detail, errors);
}

export function socketAddress(path: string): string {
  return new URL(path, document.baseURI).href.replace('http', 'ws');
}

export function openSocket(path: string): WebSocket {
  const key = storedKey();
  // A subprotocol may not hold parentheses, which encodeURIComponent leaves.
  const token = key && encodeURIComponent(key).replaceAll('(', '%28').replaceAll(')', '%29');
  return new WebSocket(socketAddress(path), token ? ['bearer', token] : []);
}
