import { describe, expect, it } from 'vitest';
import { schedule } from '../../src/manager/schedule.js';
import { Policy } from '../../src/micro/policy.js';
import { localScheduler } from '../../src/simulation/contenders.js';
import { runScenario } from '../../src/simulation/run.js';
import { readScenario } from '../../src/simulation/scenario.js';
import { readFileSync } from 'node:fs';
import { shippedScenarioPath } from '../../src/simulation/shipped.js';
import { THOROUGH } from '../support/effort.js';
import { managerFor } from '../support/manager.js';
import { missionOf, THREE } from '../support/tracks.js';

const targets = { defaultErrors: { position: 100, velocity: 5 } };
const bare = (tracks) => tracks.map((track) => ({ ...track, covariance: undefined }));

describe('a track with no covariance', () => {
  it('starts from the default errors, or is refused with their name', () => {
    const { reply } = schedule(missionOf(), { tracks: THREE });
    for (const covariance of [undefined, null, []]) {
      expect(
        schedule(missionOf({ targets }), { tracks: THREE.map((track) => ({ ...track, covariance })) }).reply,
      ).toEqual(reply);
    }
    expect(() => schedule(missionOf(), { tracks: bare(THREE) })).toThrow('targets.defaultErrors');
  });

  it('gains from the looks that are answered, also far from the origin in degrees', () => {
    const desk = managerFor({ targets, origin: { lat: 50, lon: 0 }, assets: [] });
    const at = (tick) => [{ id: 'a', position: { lat: 53 + tick / 1000, lon: 4 }, speed: 200, course: 0 }];
    desk.plan({ tracks: at(0) });
    for (let tick = 1; tick <= 8; tick++) expect(desk.tick({ tracks: at(tick) }).warnings).toBeUndefined();
    const { data } = desk.manager.tracks;
    expect(data[4] + data[11]).toBeLessThan(1.1e4);
  });

  it.each(THOROUGH ? ['trial-20', 'beam'] : ['trial-20'])(
    'is tracked within a twentieth of the error with true ones: %s',
    async (name) => {
      const file = JSON.parse(readFileSync(shippedScenarioPath(name), 'utf8'));
      const scenario = readScenario({ ...file, seed: 1001, mission: { ...file.mission, targets } });
      const active = { mission: scenario.mission, policy: new Policy(scenario.mission) };
      const totals = [0, 0];
      for (let run = 0; run < (THOROUGH ? 16 : 1); run++) {
        for (const [index, send] of [(tracks) => tracks, bare].entries()) {
          const score = await runScenario(scenario, run, (simulation) => {
            const picture = simulation.picture();
            simulation.picture = () => ({ ...picture, tracks: send(picture.tracks) });
            const { plan, tick } = localScheduler(scenario, active, 'revisit', run, simulation);
            return { plan, tick: (message) => tick({ ...message, tracks: send(message.tracks) }) };
          });
          totals[index] += score.weightedRmse;
        }
      }
      expect(totals[1] / totals[0]).toBeLessThan(1.05);
    },
  );
});
