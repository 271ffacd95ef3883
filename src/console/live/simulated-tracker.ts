import type { Mission } from '../../model/mission.js';
import { Simulation } from '../../simulation/simulation.js';
import type { World } from '../../simulation/world.js';
import type { Reply } from '../../wire/replies.js';
import type { MissionStatus } from '../../wire/schemas/mission-status.js';
import type { StrategyName } from '../../wire/schemas/stream.js';
import { missionPath, openSocket } from '../api.js';

/** Twelve targets about the mission's assets, at speeds that suit its threat settings. */
function worldFor({ config, assets, platform }: MissionStatus): World {
  const mission = { ...config, assets, platform } as Mission;
  const spans = [0, 1].map((axis) => assets.map(({ position }) => position[axis]));
  const center = spans.map((values) => (Math.min(...values) + Math.max(...values)) / 2);
  const { speedScale } = mission.threat;
  const halfWidth = Math.max(80 * speedScale, ...spans.map((values, axis) => Math.max(...values) - center[axis]));
  return {
    mission,
    seed: 1,
    tracker: 'ekf',
    initialError: { position: 15 * speedScale, velocity: 0.8 * speedScale },
    targets: [],
    traffic: { count: 12, center, halfWidth, maxSpeed: speedScale, maxTurnRateDeg: 0, meanLifeSeconds: 60 },
  };
}

/** Runs a simulated radar and tracker in this page, as a client of the stream like any other. Returns how to stop it. */
export function runSimulatedTracker(
  status: MissionStatus,
  strategy: StrategyName,
  onEnd: (why: string) => void,
): () => void {
  const world = worldFor(status);
  const simulation = new Simulation(world, 0);
  const socket = openSocket(missionPath(status.id, '/stream?simulated=true&label=console'));
  let timer: number | undefined;
  let due = performance.now();

  socket.onopen = () => socket.send(JSON.stringify({ type: 'plan', strategy, ...simulation.picture() }));
  socket.onclose = ({ reason }) => onEnd(reason || 'The connection was lost.');
  socket.onmessage = ({ data }: MessageEvent<string>) => {
    const reply = JSON.parse(data) as Reply;
    if (reply.type === 'error') return onEnd(reply.detail);
    if (reply.type === 'dwell') return;
    due = Math.max(due + 1000 * world.mission.radar.tickSeconds, performance.now());
    timer = setTimeout(() => socket.send(JSON.stringify(simulation.tick(reply))), due - performance.now());
  };
  return () => {
    clearTimeout(timer);
    socket.onclose = socket.onmessage = null;
    socket.close();
  };
}
