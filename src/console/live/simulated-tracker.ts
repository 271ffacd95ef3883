import { hasCameras } from '../../model/view.js';
import { Simulation } from '../../simulation/simulation.js';
import { CameraSite } from '../../simulation/views/site.js';
import { messageOf } from '../../wire/problem.js';
import type { Reply } from '../../wire/replies.js';
import type { MissionStatus } from '../../wire/schemas/mission-status.js';
import type { StrategyName } from '../../wire/schemas/stream.js';
import { missionPath, openSocket } from '../api.js';
import { worldFor } from './scenes.js';
import { OWN_RUN } from './sources.js';

/** Runs a simulated radar and tracker in this page, as a client of the stream like any other. Returns how to stop it. */
export function runSimulatedTracker(
  status: MissionStatus,
  strategy: StrategyName,
  onEnd: (why: string) => void,
): () => void {
  const world = worldFor(status);
  const simulation = hasCameras(world.mission) ? new CameraSite(world, 0) : new Simulation(world, 0);
  const socket = openSocket(
    missionPath(status.id, `/stream?simulated=true&label=${encodeURIComponent(OWN_RUN.label)}`),
  );
  let timer: number | undefined;
  let due = performance.now();

  socket.onopen = () => socket.send(JSON.stringify({ type: 'plan', strategy, ...simulation.picture() }));
  socket.onclose = ({ reason }) => onEnd(reason || 'The connection was lost.');
  socket.onmessage = ({ data }: MessageEvent<string>) => {
    const reply = JSON.parse(data) as Reply;
    if (reply.type === 'error') return onEnd(reply.detail);
    if (reply.type === 'dwell') return;
    due = Math.max(due + 1000 * world.mission.radar.tickSeconds, performance.now());
    timer = setTimeout(() => {
      try {
        socket.send(JSON.stringify(simulation.tick(reply)));
      } catch (error) {
        onEnd(messageOf(error));
      }
    }, due - performance.now());
  };
  return () => {
    clearTimeout(timer);
    socket.onclose = socket.onmessage = null;
    socket.close();
  };
}
