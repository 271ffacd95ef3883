import { useEffect, useRef, useState } from 'preact/hooks';
import { Problem } from '../wire/problem.js';
import type { PolicyProgress } from '../wire/schemas/mission-status.js';
import { getMission, request, type Stored } from './api.js';
import { keepTrying } from './hooks.js';

const POLL_MS = 1000;

export interface ListedMission {
  id: string;
  revision: string;
  policy: PolicyProgress;
}

export interface Missions {
  list?: ListedMission[];
  trouble?: 'key' | 'unreachable';
  /** The wanted mission, if it is listed. Its last revision stands while the next loads. */
  stored?: Stored;
  refresh: () => void;
  /** These take in what this page has itself done, without waiting for the next list. */
  noteStored: (stored: Stored) => void;
  noteDeleted: (id: string) => void;
}

type Listing = Pick<Missions, 'list' | 'trouble'>;

/** The list of missions, kept fresh. It stops asking when a key is refused, until it is amended. */
function useListing(): [Listing, (amend: (list: ListedMission[]) => ListedMission[]) => void] {
  const [state, setState] = useState<Listing>({});
  const round = useRef(0);
  useEffect(() => {
    const own = round.current;
    let timer: number | undefined;
    // A list that was asked for before an amendment would undo it.
    const isLive = (): boolean => round.current === own;
    const poll = async (): Promise<void> => {
      try {
        const { missions } = await request<{ missions: ListedMission[] }>('v1/missions', {
          signal: AbortSignal.timeout(5000),
        });
        if (isLive()) setState({ list: missions });
      } catch (error) {
        const refused = error instanceof Problem && ['unauthorized', 'rate-limited'].includes(error.code);
        if (isLive()) setState(({ list }) => ({ list, trouble: refused ? 'key' : 'unreachable' }));
        if (refused) return;
      }
      if (isLive()) timer = setTimeout(() => void poll(), POLL_MS);
    };
    void poll();
    return () => clearTimeout(timer);
  }, [round.current]);
  const amend = (change: (list: ListedMission[]) => ListedMission[]): void => {
    round.current++;
    setState(({ list, trouble }) => ({ list: list && change(list), trouble }));
  };
  return [state, amend];
}

/** What the service has: the list of missions, and the whole of the one that is wanted. */
export function useMissions(wanted: string | undefined): Missions {
  const [{ list, trouble }, amend] = useListing();
  const [loaded, setLoaded] = useState<ReadonlyMap<string, Stored>>(new Map());
  const keep = (stored: Stored): void => setLoaded((old) => new Map(old).set(stored.status.id, stored));
  const listed = list?.find(({ id }) => id === wanted);
  const stored = listed && loaded.get(listed.id);
  const isDue = listed !== undefined && listed.revision !== stored?.revision && trouble !== 'key';
  useEffect(() => {
    if (isDue) return keepTrying((signal) => getMission(listed.id, listed.revision, signal).then(keep));
  }, [isDue, listed?.id, listed?.revision]);

  const noteStored = (own: Stored): void => {
    const { id, policy } = own.status;
    keep(own);
    amend((all) => [...all.filter((one) => one.id !== id), { id, revision: own.revision, policy }]);
  };
  return {
    list,
    trouble,
    stored,
    refresh: () => amend((all) => all),
    noteStored,
    noteDeleted: (id) => amend((all) => all.filter((one) => one.id !== id)),
  };
}
