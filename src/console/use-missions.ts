import { useEffect, useState } from 'preact/hooks';
import { Problem } from '../wire/problem.js';
import type { PolicyProgress } from '../wire/schemas/mission-status.js';
import { request } from './api.js';

const POLL_MS = 1000;

export interface ListedMission {
  id: string;
  revision: string;
  policy: PolicyProgress;
}

export interface Missions {
  list?: ListedMission[];
  trouble?: 'key' | 'unreachable';
  refresh: () => void;
}

/** The list of missions, kept fresh. It stops asking when a key is refused, until `refresh`. */
export function useMissions(): Missions {
  const [state, setState] = useState<Omit<Missions, 'refresh'>>({});
  const [round, setRound] = useState(0);
  useEffect(() => {
    let timer: number | undefined;
    let live = true;
    const poll = async (): Promise<void> => {
      try {
        const { missions } = await request<{ missions: ListedMission[] }>('v1/missions', {
          signal: AbortSignal.timeout(5000),
        });
        if (live) setState({ list: missions });
      } catch (error) {
        const refused = error instanceof Problem && ['unauthorized', 'rate-limited'].includes(error.code);
        if (live) setState(({ list }) => ({ list, trouble: refused ? 'key' : 'unreachable' }));
        if (refused) return;
      }
      if (live) timer = setTimeout(() => void poll(), POLL_MS);
    };
    void poll();
    return () => {
      live = false;
      clearTimeout(timer);
    };
  }, [round]);
  return { ...state, refresh: () => setRound((n) => n + 1) };
}
