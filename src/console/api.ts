import { Problem, type ProblemData } from '../wire/problem.js';
import type { MissionStatus } from '../wire/schemas/mission-status.js';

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
async function send(path: string, { body, headers, ...options }: Options): Promise<Response> {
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
  if (response.ok) return response;
  if (!response.headers.get('content-type')?.includes('problem+json'))
    throw new Error(`HTTP status ${response.status}`);
  const { code, detail, errors } = (await response.json()) as ProblemData;
  throw new Problem(code, detail, errors);
}

export async function request<Result>(path: string, options: Options = {}): Promise<Result> {
  return (await (await send(path, options)).json()) as Result;
}

/** One revision of a mission. */
export interface Stored {
  revision: string;
  status: MissionStatus;
}

async function storedIn(response: Response): Promise<Stored> {
  // A proxy that compresses marks the tag as weak.
  const revision = response.headers.get('etag')!.replace(/^W\/|"/g, '');
  return { revision, status: (await response.json()) as MissionStatus };
}

/** Without a revision, the mission must not exist. */
const onlyAt = (revision: string | undefined): Record<string, string> =>
  revision === undefined ? { 'if-none-match': '*' } : { 'if-match': `"${revision}"` };

export function getMission(id: string, revision?: string, signal?: AbortSignal): Promise<Stored> {
  return send(missionPath(id), { signal, headers: revision === undefined ? {} : onlyAt(revision) }).then(storedIn);
}

/** Replaces that revision, or without one creates the mission. */
export function putMission(id: string, config: unknown, revision?: string): Promise<Stored> {
  return send(missionPath(id), { method: 'PUT', headers: onlyAt(revision), body: config }).then(storedIn);
}

export async function deleteMission(id: string, revision: string): Promise<void> {
  await send(missionPath(id), { method: 'DELETE', headers: onlyAt(revision) });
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
