import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { sentencesOf } from '../../manager/explain/sentences.js';
import type { TrackId } from '../../model/track.js';
import type { Explanation } from '../../wire/schemas/explanation.js';
import { missionPath, request } from '../api.js';
import './reasons.css';

/** Slow enough to read. */
const EVERY_MS = 2000;

interface Props {
  mission: string;
  source: string;
  track: TrackId;
  /** The picture is held, and so are the words. */
  paused: boolean;
}

/** Why a track is or is not being looked at. Give it a `key` of its source and track. */
export function TrackExplanation({ mission, source, track, paused }: Props): JSX.Element | null {
  const [explanation, setExplanation] = useState<Explanation>();
  useEffect(() => {
    if (paused) return;
    const abort = new AbortController();
    const path = missionPath(
      mission,
      `/streams/${source}/explanation?${new URLSearchParams({ track: String(track) }).toString()}`,
    );
    let timer: number | undefined;
    const ask = async (): Promise<void> => {
      // A track or a stream that has gone has no explanation.
      const answer = await request<Explanation>(path, { signal: abort.signal }).catch(() => undefined);
      if (abort.signal.aborted) return;
      setExplanation(answer);
      timer = setTimeout(() => void ask(), EVERY_MS);
    };
    void ask();
    return () => {
      abort.abort();
      clearTimeout(timer);
    };
  }, [mission, source, track, paused]);
  if (!explanation) return null;
  return (
    <section class="explanation" aria-label="Why">
      {sentencesOf(explanation).map((paragraph, index) => (
        <p key={index}>{paragraph}</p>
      ))}
    </section>
  );
}
