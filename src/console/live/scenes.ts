import agile from '../../../scenarios/agile.json';
import aircraft from '../../../scenarios/aircraft.json';
import array from '../../../scenarios/array.json';
import beam from '../../../scenarios/beam.json';
import blind from '../../../scenarios/blind.json';
import deadRadar from '../../../scenarios/dead-radar.json';
import drones from '../../../scenarios/drones.json';
import flicker from '../../../scenarios/flicker.json';
import harbour from '../../../scenarios/harbour.json';
import hills from '../../../scenarios/hills.json';
import late from '../../../scenarios/late.json';
import outage from '../../../scenarios/outage.json';
import rain from '../../../scenarios/rain.json';
import search from '../../../scenarios/search.json';
import slew from '../../../scenarios/slew.json';
import smallTargets from '../../../scenarios/small-targets.json';
import twoRadars from '../../../scenarios/two-radars.json';
import wedge from '../../../scenarios/wedge.json';
import { boundsOf } from '../../math/polygon.js';
import type { Mission, Sensor } from '../../model/mission.js';
import { platformAt } from '../../model/platform.js';
import { isCamera } from '../../model/view.js';
import { madeUpTerrain, type Relief } from '../../simulation/relief.js';
import type { Traffic, World } from '../../simulation/world.js';
import type { MissionStatus } from '../../wire/schemas/mission-status.js';
import { siteOf } from '../map/site.js';

/** What the page takes from a scenario file. */
interface Scene extends Partial<
  Pick<World, 'initialError' | 'accelerationSigma' | 'manoeuvres' | 'loss' | 'outsideRadar' | 'fades' | 'variety'>
> {
  description: string;
  mission: object;
  relief?: Relief;
  traffic: Partial<Traffic> & { count: number };
}

const GROUPS: Record<string, [name: string, title: string, scene: Scene][]> = {
  Beams: [
    ['beam', 'Share one beam among 60 vehicles', beam],
    ['two-radars', 'Share the work between two radars', twoRadars],
    ['slew', 'Steer a slow drive', slew],
    ['search', 'Find new targets while tracking', search],
    ['blind', 'Work round a Doppler blind zone', blind],
    ['late', 'Cope with updates that come late', late],
    ['agile', 'Hold a goal on the least radar time', agile],
    ['aircraft', 'Hold aircraft that turn at 6 g', aircraft],
    ['array', "Share a phased array's time", array],
  ],
  'Height and cameras': [
    ['drones', 'Find drones with a pencil beam', drones],
    ['hills', 'Track vehicles that hills hide', hills],
    ['harbour', 'Show each boat with a camera', harbour],
  ],
  'Faults that the mission does not know of': [
    ['rain', 'Notice that rain halves detections', rain],
    ['dead-radar', 'Take over from a radar that dies', deadRadar],
    ['wedge', 'Learn the bearings that a mast blocks', wedge],
    ['outage', 'Recover from 30 s with no echo', outage],
    ['flicker', 'Keep targets that come and go', flicker],
    ['small-targets', 'Keep targets that seldom show', smallTargets],
  ],
};

/** The shipped scenes, by the id of the mission that each runs in. */
export const SCENES = new Map<string, Scene & { group: string; title: string }>(
  Object.entries(GROUPS).flatMap(([group, scenes]) =>
    scenes.map(([name, title, scene]) => [`scene-${name}`, { ...scene, group, title }]),
  ),
);

export function missionOf({ mission, relief }: Scene): object {
  return relief ? { ...mission, terrain: madeUpTerrain(relief) } : mission;
}

/** Targets leave and are replaced, so that a run can go on for ever. */
const LIFE_MINUTES = 1.5;
const SCAN_SECONDS = 2.5;
const TARGETS = { least: 12, most: 60 };

/** Where no region gives altitudes, the targets of a radar's pencil beam fly between these. */
const SKY = [50, 1000];
const looksUp = ({ radar }: Sensor): boolean => radar.beamHeightDeg !== undefined && !radar.view;

/** Targets in the first search region, or else about the assets, at speeds that suit the threat settings. */
function sceneFor(mission: Mission): Pick<Scene, 'traffic' | 'initialError'> {
  const {
    assets,
    search,
    sensors,
    threat: { speedScale },
  } = mission;
  const region = search?.regions[0];
  const points = region?.polygon ?? (assets.length > 0 ? assets.map(({ position }) => position) : [[0, 0]]);
  const { west, east, south, north } = boundsOf(points);
  const spans = [east - west, north - south];
  return {
    initialError: { position: 15 * speedScale, velocity: 0.8 * speedScale },
    traffic: {
      count: TARGETS.least,
      center: [(west + east) / 2, (south + north) / 2],
      halfWidth: region ? Math.min(...spans) / 2 : Math.max(80 * speedScale, Math.max(...spans) / 2),
      maxSpeed: speedScale,
      arrivalsPerMinute: region?.arrivalsPerMinute,
      altitudes: region?.altitudes ?? (!region && sensors.some(looksUp) ? SKY : undefined),
    },
  };
}

/** The mission as the simulator takes it. */
function resolved(status: MissionStatus): Mission {
  const { config, assets, sensors, search } = status;
  const [{ radar, platform }] = sensors;
  return { ...config, assets, sensors, search, radar, platform, terrain: siteOf(status).terrain } as Mission;
}

/** A shipped scene's world in that scene's mission, and in any other a world made to suit it. */
export function worldFor(status: MissionStatus): World {
  const mission = resolved(status);
  const scene = SCENES.get(status.id) ?? sceneFor(mission);
  const { count, arrivalsPerMinute = 0, ...traffic } = scene.traffic;
  const [x, , y] = platformAt(mission.platform, 0);
  return {
    seed: 1,
    tracker: 'ekf',
    targets: [],
    initialError: { position: 100, velocity: 5 },
    // Cameras measure nothing, so a turning radar stands in for their feed.
    outsideRadar: mission.sensors.every(isCamera) ? { position: [x, y], scanSeconds: SCAN_SECONDS } : undefined,
    ...scene,
    mission,
    traffic: {
      center: [0, 0],
      halfWidth: 3000,
      maxSpeed: 15,
      maxTurnRateDeg: 0,
      ...traffic,
      count: Math.max(count, Math.min(Math.round(arrivalsPerMinute * LIFE_MINUTES), TARGETS.most)),
      meanLifeSeconds: 60 * LIFE_MINUTES,
    },
  };
}
