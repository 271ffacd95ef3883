import type { SearchRegion } from '../../model/mission.js';
import { altitudeOver, cellPoints } from '../../planner/beliefs/search-grid.js';
import type { BeamPosition, SimulatedArray } from './array.js';

/** A search of the regions, one beam position after another. */
export class Raster {
  private readonly points: Float64Array[];
  private waiting: BeamPosition[] = [];

  constructor(
    private readonly array: SimulatedArray,
    regions: SearchRegion[],
    cellSize: number,
    private readonly stepBeams: number,
  ) {
    this.points = regions.flatMap((region) =>
      cellPoints(region, cellSize).map(([x, y], n) =>
        Float64Array.of(x, 0, y, 0, altitudeOver(region, array.radar.map.heightAt(x, y), n)),
      ),
    );
  }

  /** The next position that the face can look at, at this time. It stays the next until it is `done`. */
  next(time: number): BeamPosition | undefined {
    const { array } = this;
    const find = (): BeamPosition | undefined => this.waiting.find(({ bearingDeg }) => array.canLook(bearingDeg, time));
    // A turning face comes round to the rest of its sweep, and a fixed one never will.
    if (array.settings.rpm ? this.waiting.length === 0 : !find()) this.waiting = this.sweep();
    return find();
  }

  done(position: BeamPosition): void {
    this.waiting.splice(this.waiting.indexOf(position), 1);
  }

  /** The positions stand further apart away from boresight, where the beam is wider. */
  private sweep(): BeamPosition[] {
    const { array, stepBeams } = this;
    const { radar } = array;
    const { beamWidthDeg, beamHeightDeg } = radar.settings;
    const places = this.points
      .filter((point) => radar.covers(point, point[4], radar.map))
      .map((point) => array.placeOf(point, point[4]))
      .sort((a, b) => a.bearingDeg - b.bearingDeg);
    const bars = new Map<number, number>();
    return places.flatMap((place) => {
      const barDeg = beamHeightDeg && stepBeams * beamHeightDeg;
      const elevationDeg = barDeg ? barDeg * Math.round(place.elevationDeg / barDeg) : 0;
      if (place.bearingDeg <= (bars.get(elevationDeg) ?? -Infinity)) return [];
      const cosine = array.settings.rpm ? 1 : Math.max(array.scanCosine(place, 0), 0.2);
      const stepDeg = (stepBeams * beamWidthDeg!) / cosine;
      bars.set(elevationDeg, place.bearingDeg + stepDeg);
      const middleDeg = place.bearingDeg + stepDeg / 2;
      const isInside = array.settings.rpm ?? array.canLook(middleDeg, 0);
      return { bearingDeg: isInside ? middleDeg : place.bearingDeg, elevationDeg };
    });
  }
}
