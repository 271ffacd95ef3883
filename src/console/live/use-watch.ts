import { useEffect, useState } from 'preact/hooks';
import type { Source, WatchFrame, WatchMessage } from '../../wire/schemas/watch.js';
import { missionPath, openSocket } from '../api.js';
import { extended, NO_HISTORY, type History } from './history.js';
import { Pursuit } from './sources.js';
import { showTracks, type ShownTrack } from './tracks.js';

/** The service speaks every second, so this much silence means that the link is dead. */
const DEAD_MS = 4000;
const CHECK_MS = 500;

export interface Watch {
  link: 'connecting' | 'open' | 'lost';
  sources: Source[];
  /** The chosen source, as it was last listed. */
  chosen?: Source;
  frame?: WatchFrame;
  tracks: ShownTrack[];
  /** Seconds since `frame` came. */
  age: number;
  history: History;
}

const BLANK: Watch = { link: 'connecting', sources: [], tracks: [], age: 0, history: NO_HISTORY };

/** Follows the chosen one of a mission's trackers, or else any, and reconnects for as long as it is in use. */
export function useWatch(mission: string, chosen: Source | undefined): Watch {
  const [watch, setWatch] = useState(BLANK);

  useEffect(() => {
    const state: Watch = { ...BLANK, sources: watch.sources, chosen };
    const pursuit = chosen && new Pursuit(chosen, watch.sources);
    let socket: WebSocket;
    let heardAt = 0;
    let frameAt = -Infinity;
    let drawing = 0;
    // However fast frames come, the page is drawn once per screen refresh, and not at all while hidden.
    const publish = (): void => {
      cancelAnimationFrame(drawing);
      drawing = requestAnimationFrame(() => setWatch({ ...state, age: (performance.now() - frameAt) / 1000 }));
    };

    const receive = ({ data }: MessageEvent<string>): void => {
      const message = JSON.parse(data) as WatchMessage;
      heardAt = performance.now();
      state.link = 'open';
      if (message.type === 'sources') {
        state.sources = message.sources;
        if (!pursuit?.update(message.sources)) return;
        state.chosen = pursuit.source;
        disconnect();
        connect();
      } else {
        const past = message.source.id === state.frame?.source.id ? state.history : NO_HISTORY;
        state.tracks = showTracks(message);
        state.history = extended(past, message, state.tracks);
        state.frame = message;
        frameAt = heardAt;
        publish();
      }
    };
    const connect = (): void => {
      heardAt = performance.now();
      socket = openSocket(
        missionPath(mission, `/watch${state.chosen ? `?source=${encodeURIComponent(state.chosen.id)}` : ''}`),
      );
      socket.onmessage = receive;
    };
    const disconnect = (): void => {
      socket.onmessage = null;
      socket.close();
    };

    connect();
    const timer = setInterval(() => {
      if (socket.readyState > WebSocket.OPEN || performance.now() - heardAt > DEAD_MS) {
        state.link = 'lost';
        disconnect();
        connect();
      }
      // While frames come, they bring the other news with them.
      if (performance.now() - frameAt > CHECK_MS) publish();
    }, CHECK_MS);
    return () => {
      clearInterval(timer);
      cancelAnimationFrame(drawing);
      disconnect();
    };
  }, [mission, chosen]);

  return watch;
}
