import type { Sensor } from '../../model/mission.js';
import type { TrackId } from '../../model/track.js';
import type { Pointing } from '../../planner/appraise.js';
import type { Coverage } from '../../planner/coverage.js';
import type { KnownTracks } from '../../planner/forecast.js';
import { SAME_TIME, type Ledger } from '../../views/ledger.js';
import { isWithin } from './compare.js';

/** What the cameras of another scheduler have had in their pictures. */
export class Pictures {
  /** By camera: for how long each track in its picture has been there. */
  private readonly held = new Map<string, Map<TrackId, number>>();

  constructor(
    private readonly tracks: KnownTracks,
    private readonly ledger: Ledger,
  ) {}

  /** Returns the tracks in a look that has lasted `seconds`. One that has been there for a whole view counts as shown. */
  watch({ id, radar }: Sensor, coverage: Coverage, look: Pointing | undefined, seconds: number): TrackId[] {
    const { azimuth, elevation, obstacles } = coverage;
    const [before, picture] = [this.held.get(id), new Map<TrackId, number>()];
    this.tracks.ids.forEach((track, row) => {
      const direction = { bearing: azimuth[row], elevation: elevation[row] };
      if (!look || obstacles[row] || !(row === look.main || isWithin(radar, look, direction))) return;
      const held = (before?.get(track) ?? 0) + seconds;
      picture.set(track, held);
      if (held >= radar.view!.seconds - SAME_TIME)
        this.ledger.write(track, { shownAt: this.ledger.now + seconds, shownThisRound: true });
    });
    this.held.set(id, picture);
    return [...picture.keys()];
  }
}
