// Positions that are valid numbers and yet probably a mistake. Each kind gets one warning, however many there are.
import type { LatLon, Mission } from '../../model/mission.js';
import { PLANE_REACH } from '../../model/tangent-plane.js';
import { COVARIANCE, TRACK_SIZE, type TrackSet, type Warning } from '../../model/track.js';
import { quote } from '../problem.js';

type Surroundings = Pick<Mission, 'assets' | 'threat' | 'origin'>;

/** A scene given in degrees is about this wide, and as near to the origin's own longitude and latitude. */
const SCENE_DEGREES = 1;
/** A smaller variance is in degrees²: it is an error of 350 m, and would be one of 3 mm in m². */
const DEGREE_VARIANCE = 1e-5;

/** A track is far if it needs this long to reach an asset, at its own speed or speedCap. */
const FAR_SECONDS = 2 * 3600;
const FAR_METRES = { least: 250_000, most: 2 * PLANE_REACH };

const HOW_TO_SEND = 'Numbers in a list are metres. Send degrees as {"lat", "lon"}, on a mission with an origin.';

/** In the range of [lon, lat] or [lat, lon]. Pairs next to [0, 0] are left out: there, metres are far more likely. */
function couldBeDegrees(x: number, y: number): boolean {
  const larger = Math.max(Math.abs(x), Math.abs(y));
  return larger <= 180 && larger > 2 * SCENE_DEGREES && Math.min(Math.abs(x), Math.abs(y)) <= 90;
}

function isNear(x: number, y: number, otherX: number, otherY: number): boolean {
  return Math.abs(x - otherX) <= SCENE_DEGREES && Math.abs(y - otherY) <= SCENE_DEGREES;
}

function echoesOrigin(x: number, y: number, { lat, lon }: LatLon): boolean {
  return couldBeDegrees(x, y) && (isNear(x, y, lon, lat) || isNear(x, y, lat, lon));
}

/** Whether the points could be degrees, are not round numbers, and crowd within a "metre" of the first. */
function isHuddle(points: number[][]): boolean {
  const [firstX, firstY] = points[0];
  return (
    points.every(([x, y]) => couldBeDegrees(x, y) && isNear(x, y, firstX, firstY)) &&
    points.some(([x, y]) => x !== firstX && y !== firstY && !Number.isInteger(2 * x) && !Number.isInteger(2 * y))
  );
}

/** The rows whose positions look like degrees. One vehicle that passes such a spot, among others, is not enough. */
function rowsInDegrees({ ids, data }: TrackSet, { assets, origin }: Surroundings): number[] {
  const candidates: number[] = [];
  for (let row = 0; row < ids.length; row++) {
    if (couldBeDegrees(data[row * TRACK_SIZE], data[row * TRACK_SIZE + 2])) candidates.push(row);
  }
  if (candidates.length === 0) return candidates;

  const positionOf = (row: number): [number, number] => [data[row * TRACK_SIZE], data[row * TRACK_SIZE + 2]];
  const varianceOf = (row: number): number => data[row * TRACK_SIZE + COVARIANCE];
  if (origin) {
    const echoes = candidates.filter((row) => echoesOrigin(...positionOf(row), origin));
    if (echoes.length === ids.length || (echoes.length > 1 && 2 * echoes.length > candidates.length)) return echoes;
  }
  if (candidates.length < ids.length) return [];

  // Targets can be this close in a laboratory, but its tracker then has errors of centimetres.
  const isResolved = (row: number): boolean => varianceOf(row) > DEGREE_VARIANCE && varianceOf(row) < 1;
  if (candidates.some(isResolved)) return [];
  const points: number[][] = candidates.map(positionOf);
  if (points.length === 1) for (const { position } of assets) points.push(position);
  return isHuddle(points) ? candidates : [];
}

function isFar(data: Float64Array, at: number, { assets, threat }: Surroundings): boolean {
  let nearest2 = Infinity;
  for (const { position } of assets) {
    nearest2 = Math.min(nearest2, (data[at] - position[0]) ** 2 + (data[at + 2] - position[1]) ** 2);
    if (nearest2 <= FAR_METRES.least ** 2) return false;
  }
  const speed = Math.max(threat.speedCap, Math.hypot(data[at + 1], data[at + 3]));
  return Math.sqrt(nearest2) > Math.min(speed * FAR_SECONDS, FAR_METRES.most);
}

const andOthers = (count: number): string => (count > 1 ? `, like ${count - 1} more,` : '');

/** Warns of tracks in degrees, and of tracks implausibly far from every asset. A warning names the first of them. */
export function warnOfPositions(tracks: TrackSet, mission: Surroundings, warnings: Warning[]): void {
  const { ids, data } = tracks;
  const inDegrees = rowsInDegrees(tracks, mission);
  if (inDegrees.length > 0) {
    const id = ids[inDegrees[0]];
    const detail = `The position of track ${quote(id)}${andOthers(inDegrees.length)} looks like degrees. ${HOW_TO_SEND}`;
    warnings.push({ id, code: 'position-in-degrees', detail });
  }

  if (mission.assets.length === 0) return;
  const far: number[] = [];
  for (let row = 0; row < ids.length; row++) if (isFar(data, row * TRACK_SIZE, mission)) far.push(row);
  if (far.length === 0) return;
  const [id, x, y] = [ids[far[0]], data[far[0] * TRACK_SIZE], data[far[0] * TRACK_SIZE + 2]];
  const distance = Math.min(...mission.assets.map(({ position }) => Math.hypot(x - position[0], y - position[1])));
  const detail =
    `Track ${quote(id)}${andOthers(far.length)} is far from every asset: ${Math.round(distance / 1000)} km from the nearest. ` +
    'Are tracks and assets in metres from the same origin? UTM or Earth-centred coordinates look like this.';
  warnings.push({ id, code: 'far-from-assets', detail });
}

type Place = number[] | LatLon;

interface Platform {
  path?: string;
  center?: Place;
  position?: Place;
}

/** A mission's positions as they were sent. */
interface Places {
  assets: { id: string | number; position: Place }[];
  origin?: LatLon;
  platform: Platform;
  sensors?: { id: string; platform?: Platform }[];
}

/** Those of the places that are lists and look like degrees. */
function placesInDegrees(places: (Place | undefined)[], origin: LatLon | undefined): Place[] {
  const points = places.filter((place) => Array.isArray(place));
  if (points.length > 1 && isHuddle(points)) return points;
  return origin ? points.filter(([x, y]) => echoesOrigin(x, y, origin)) : [];
}

/** Warnings of assets and platforms whose positions look like degrees. */
export function placeWarnings({ assets, origin, platform, sensors = [] }: Places): Warning[] {
  const warnings: Warning[] = [];
  const suspects = placesInDegrees(
    assets.map(({ position }) => position),
    origin,
  );
  const first = assets.find(({ position }) => position === suspects[0]);
  if (first) {
    const detail = `The position of asset ${quote(first.id)}${andOthers(suspects.length)} looks like degrees. ${HOW_TO_SEND}`;
    warnings.push({ id: first.id, code: 'position-in-degrees', detail });
  }

  function check(name: string, { center, position }: Platform = {}): void {
    if (placesInDegrees([center ?? position], origin).length === 0) return;
    warnings.push({
      code: 'position-in-degrees',
      detail: `The position of ${name} looks like degrees. ${HOW_TO_SEND}`,
    });
  }
  check('the platform', platform);
  for (const { id, platform: own } of sensors) check(`sensor ${quote(id)}`, own);
  return warnings;
}
