import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, inject, it, vi } from 'vitest';
import { simulate } from '../../src/cli/simulate.js';
import { shippedScenarioPath } from '../../src/simulation/shipped.js';
import { file, inProcess } from '../cli/in-process.js';

const clutter = JSON.parse(readFileSync(shippedScenarioPath('clutter'), 'utf8'));
const SCENE = file('scene.json', { ...clutter, ticks: 80, warmupTicks: 20, runs: 1, baselines: {} });
const compiled = (path) => JSON.stringify(pathToFileURL(join(inject('compiled'), path)));

/** A command that answers each message with `answer(message)`, which `code` defines. */
function program(code) {
  const source = `
    import { readFileSync } from 'node:fs';
    import { createInterface } from 'node:readline';
    const mission = JSON.parse(readFileSync(process.env.RADAR_SCHEDULER_MISSION));
    ${code}
    for await (const line of createInterface(process.stdin)) console.log(JSON.stringify(answer(JSON.parse(line))));`;
  return `"${process.execPath}" "${file('program.mjs', source)}"`;
}

/** A shell command that gives this one reply to everything. */
const always = (reply) => `while read line; do echo '${JSON.stringify(reply)}'; done`;

async function results(options) {
  const { stdout } = await inProcess(() => simulate(SCENE, { strategies: 'scan', json: true, ...options }));
  return Object.fromEntries(JSON.parse(stdout).results.map(({ name, ...figures }) => [name, figures]));
}

describe("a user's tracker", () => {
  it("scores as the simulator's own does, if it is the same tracker", async () => {
    const tracker = program(`
      import { GnnTracker } from ${compiled('simulation/association/gnn.js')};
      const rules = { gate: 13.8, confirmHits: 3, confirmLooks: 4, misses: 4, unseenSeconds: 20, tentativeSeconds: 10 };
      const gnn = new GnnTracker(rules, { q: 4 * mission.radar.tickSeconds, velocitySigma: 30 });
      const answer = ({ time, looks }) => ({ tracks: gnn.update(time, looks) });`);
    const own = (await results({ strategies: 'scan-and-confirm' }))['scan-and-confirm'];
    const theirs = (await results({ strategies: 'scan-and-confirm', tracker }))['scan-and-confirm'];
    expect(own.weightedRmse.mean).toBeLessThan(499);
    for (const figure of ['weightedRmse', 'gospa', 'secondsToConfirm', 'trackingPercent'])
      expect(theirs[figure].mean).toBeCloseTo(own[figure].mean, 6);
  });

  const track = { id: 1, state: [0, 0, 0, 0], covariance: [0, 1, 2, 3].map((k) => [0, 0, 0, 0].with(k, 1)) };

  it.each([
    ['dies', 'read line; exit 3', /^the tracker exited with code 3 before it answered message 1$/],
    ['logs to its output', 'echo Loading; cat', /"Loading", which is not JSON.*standard error/],
    ['echoes', 'cat', /unusable answer to message 1: .*tracks.*is required/],
    ['answers twice', `echo '{"tracks":[]}'; ${always({ tracks: [] })}`, /more replies than the 80 messages/],
    ['repeats an id', always({ tracks: [track, { ...track, id: '1' }] }), /tracks\/1\/id.*repeats/],
    ['is ahead of time', always({ tracks: [{ ...track, time: 1e9 }] }), /time.*is after/],
    ['has no covariance', always({ tracks: [{ ...track, covariance: Array(4).fill([0, 0, 0, 0]) }] }), /definite/],
  ])('gets a clear error if it %s', (_, tracker, message) => expect(results({ tracker })).rejects.toThrow(message));

  it('is ended, with what it has started, if it hangs', async () => {
    const pidFile = file('pid', '');
    const tracker = `sleep 20 & echo $! > "${pidFile}"; wait`;
    await expect(results({ tracker, replySeconds: 0.5 })).rejects.toThrow(/did not answer message 1 within 0.5 s/);
    const pid = Number(readFileSync(pidFile, 'utf8'));
    expect(pid).toBeGreaterThan(1);
    // Where nothing reaps orphans, one that has ended stays as a zombie.
    const isRunning = () => {
      try {
        return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
      } catch {
        return false;
      }
    };
    await vi.waitFor(() => expect(isRunning()).toBe(false));
  });
});

describe("a user's scheduler", () => {
  it('meets the same luck: the library behind a pipe scores as revisit does', async () => {
    const command = program(`
      import { Scheduler } from ${compiled('library/scheduler.js')};
      const manager = new Scheduler(mission).createManager();
      const answer = (message) => manager.handle(message);`);
    const { revisit, mine } = await results({ strategies: 'revisit', scheduler: [`mine=${command}`] });
    expect([mine.series, mine.timePercent]).toEqual([revisit.series, revisit.timePercent]);
    expect(revisit.belowPercent.mine.mean).toBe(0);
  });

  it.each([
    ['no name', 'cat', /NAME=COMMAND/],
    ['a name that is taken', 'scan=cat', /"scan" is taken/],
    ['no orders', `mine=${always({})}`, /scheduler "mine" gave an unusable answer.*needs looks or next/],
    ["another sensor's look", `mine=${always({ looks: [{ sensor: 'x', bearingDeg: 0 }] })}`, /order "radar"/],
    ['an error', `mine=${always({ type: 'error', detail: 'no licence' })}`, /"no licence"/],
    ['more than a tick', `mine=${always({ next: 1, allocation: { 1: 1, 2: 1 } })}`, /more than 1/],
  ])('is refused for %s', (_, text, message) => expect(results({ scheduler: [text] })).rejects.toThrow(message));
});
