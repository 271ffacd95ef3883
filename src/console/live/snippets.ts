import { platformAt } from '../../model/platform.js';
import type { MissionStatus } from '../../wire/schemas/mission-status.js';

const json = (value: unknown): string =>
  JSON.stringify(value).replace(/("(?:[^"\\]|\\.)*")|[,:]/g, (all, text) => (text ? all : `${all} `));

/** A first message that this mission accepts: one track near what it watches, and its sensors on their paths. */
function firstPlan(status: MissionStatus): { track: string; plan: string; stateAtT: string } {
  const [x, y] = (status.assets[0]?.position ?? status.search?.regions[0].polygon[0] ?? [0, 0]).map(
    (metres) => Math.round(metres) + 300,
  );
  const moving = status.sensors.filter(({ platform }) => platform.path !== 'fixed');
  const states = moving.map(({ id, platform }) => {
    return [id, { state: [...platformAt(platform, 0).subarray(0, 4)].map((value) => Math.round(value) || 0) }] as const;
  });
  const where = status.config.sensors ? { platforms: Object.fromEntries(states) } : { platform: states[0]?.[1] };
  return {
    track: json({ id: 't1', state: [x, -8, y, -5], covariance: [100, 4, 100, 4] }),
    stateAtT: `[${x} - 8 * t, -8, ${y} - 5 * t, -5]`,
    plan: json({ type: 'plan', strategy: 'revisit', layout: ['x', 'vx', 'y', 'vy'], ...(moving.length > 0 && where) }),
  };
}

/**
 * Whole programs that open the stream, plan, and report a made-up target for 100 ticks. A key is read from the
 * environment. The JavaScript runs both as a module and as a script.
 */
export function snippets(address: string, status: MissionStatus, keyed: boolean): Record<string, string> {
  const { track, plan, stateAtT } = firstPlan(status);
  const { tickSeconds } = status.config.radar!;
  const python = `# pip install websocket-client
import json, ${keyed ? 'os, ' : ''}time, websocket

url = ${json(address)}
url += "?simulated=true"  # leave out with real tracks
stream = websocket.create_connection(url${keyed ? ', header={"Authorization": "Bearer " + os.environ["KEY"]}' : ''})
plan = ${plan}
track = ${track}
stream.send(json.dumps({**plan, "tracks": [track]}))
for n in range(1, 101):
    print(stream.recv())  # where to look
    time.sleep(${tickSeconds})  # look, and update your tracks
    t = n * ${tickSeconds}
    track["state"] = ${stateAtT}
    track["covariance"] = [100 / n, 4 / n, 100 / n, 4 / n]
    stream.send(json.dumps({"type": "tick", "tracks": [track]}))
stream.close()
`;
  const node = `// npm install ws
import("ws").then(({ WebSocket }) => {
  let url = ${json(address)};
  url += "?simulated=true"; // leave out with real tracks
  const stream = new WebSocket(url${keyed ? ', { headers: { authorization: `Bearer ${process.env.KEY}` } }' : ''});
  const send = (message) => stream.send(JSON.stringify(message));
  const plan = ${plan};
  const track = ${track};
  let n = 0;
  stream.on("open", () => send({ ...plan, tracks: [track] }));
  stream.on("message", (reply) => {
    console.log(String(reply)); // where to look
    if (++n > 100) return stream.close();
    // Look, update your tracks, and send those that changed.
    const t = n * ${tickSeconds};
    track.state = ${stateAtT};
    track.covariance = [100 / n, 4 / n, 100 / n, 4 / n];
    setTimeout(() => send({ type: "tick", tracks: [track] }), ${1000 * tickSeconds!});
  });
});
`;
  return { Python: python, JavaScript: node };
}
