import { describe, expect, it } from 'vitest';
import { beamLoop, codesOf, trackAt } from '../support/beams.js';
import { FIVE, minute } from '../support/drives.js';
import { HELD_OUT, margin } from '../support/margins.js';

const QUICK = { slewRateDeg: 30, beamWidthDeg: 2 };

describe('a drive that obeys', () => {
  it('at 4°/s and in whole degrees detects as much as with exact reports', async () => {
    const radar = { slewRateDeg: 4, beamWidthDeg: 10 };
    const [exact, whole] = [await minute(radar), await minute(radar, { reportStepDeg: 1 })];
    expect(exact.detections).toBeGreaterThan(300);
    expect(whole.detections).toBeGreaterThan(0.95 * exact.detections);
    expect(whole.ofDrive).toEqual([]);
  });

  it.each([
    { reportEverySeconds: 1 },
    { reportEverySeconds: 6, reportsTime: true },
    { reportDelaySeconds: 0.1 },
    { reportDelaySeconds: 2 },
    { reportStepDeg: 5 },
    { reportSigmaDeg: 0.3 },
    { reportEverySeconds: 0.5, reportDelaySeconds: 0.3, reportStepDeg: 1, reportSigmaDeg: 0.2 },
  ])('with %j tracks as well as with fresh reports, and is not blamed', async (faults) => {
    const [fresh, poor] = [await minute(QUICK), await minute(QUICK, faults)];
    expect(poor.detections).toBeGreaterThan(0.9 * fresh.detections);
    expect(poor.longestUnseenSeconds).toBeLessThan(1.25 * fresh.longestUnseenSeconds);
    expect(poor.weightedRmse).toBeLessThan(1.25 * fresh.weightedRmse);
    expect(poor.ofDrive).toEqual([]);
  });
});

describe('a drive with a dead band', () => {
  it.each([1, 3])('of %d° gets to a track that is nearer than that, at 0.4° a tick', async (deadBandDeg) => {
    const radar = { slewRateDeg: 4, beamWidthDeg: 1, azimuthSigmaDeg: 0.05 };
    const quiet = { bearings: [0.8], accelerationSigma: 0, ticks: 100 };
    const { detections, ofDrive } = await minute(radar, { deadBandDeg }, quiet);
    expect(detections).toBeGreaterThan(50);
    expect(ofDrive.map(({ code }) => code)).not.toContain('drive-stalled');
  });

  it('that is wider than the beam is named', async () => {
    // At 3° a tick from 0°, its reports could not be told from those of an encoder with steps of 3°.
    const { ofDrive } = await minute({ ...QUICK, slewRateDeg: 29 }, { deadBandDeg: 3 });
    expect(ofDrive[0]).toMatchObject({ id: 'radar', detail: expect.stringContaining('dead band') });
  });
});

describe('a drive that does not follow', () => {
  it.each([0.05, 1, 6, 30, undefined])('is named within 5 s at %s°/s, and costs no track', async (slewRateDeg) => {
    const { warnings } = await minute(
      { slewRateDeg, beamWidthDeg: 2 },
      { jam: { fromSeconds: 1.55 } },
      { ticks: 300, mission: { dwell: { maxSilentLooks: 20 } } },
    );
    const stalled = warnings.find(({ code }) => code === 'drive-stalled');
    expect(stalled.id).toBe('radar');
    expect(stalled.at - 1.55).toBeLessThan(5);
    expect(new Set(warnings.map(({ code }) => code)).add('beam-off-bearing')).toEqual(
      new Set(['drive-stalled', 'beam-off-bearing']),
    );
  });

  it('leaves its tracks to another sensor', async () => {
    const sensors = [{ id: 'jammed' }, { id: 'sound', radar: { slewRateDeg: 60 } }];
    const mission = { sensors, dwell: { maxRevisitSeconds: 8 } };
    const jam = { sensor: 'jammed', jam: { fromSeconds: 10 } };
    const { ofDrive, detectedAt } = await minute({ slewRateDeg: 6, beamWidthDeg: 2 }, jam, { mission });
    expect(new Set(ofDrive.map(({ id }) => id))).toEqual(new Set(['jammed']));
    expect(ofDrive.find(({ code }) => code === 'drive-stalled').at).toBeLessThan(15);
    expect(FIVE.map((_, n) => detectedAt[`t${n}`] > 45)).toEqual(Array(5).fill(true));
  });

  it('is taken up again when it is freed', async () => {
    const { detectedAt } = await minute(QUICK, { jam: { fromSeconds: 10, toSeconds: 20 }, reportStepDeg: 1 });
    expect(Math.min(...Object.values(detectedAt))).toBeGreaterThan(35);
  });

  it('because it is slower than its mission says is named, and planned from where it is', async () => {
    const seeds = Array.from({ length: 32 }, (_, n) => HELD_OUT + n);
    const runs = (reports) => Promise.all(seeds.map((seed) => minute(QUICK, { speedFactor: 0.3, reports }, { seed })));
    const [told, untold] = [await runs(true), await runs(false)];
    for (const { ofDrive } of told) expect(ofDrive[0].at).toBeLessThan(5);
    expect(margin(told, untold, 'weightedRmse').least).toBeGreaterThan(0);
    expect(margin(told, untold, 'longestUnseenSeconds').least).toBeGreaterThan(0);
  });
});

describe("a report's time", () => {
  const slewing = () => {
    const loop = beamLoop({ radar: QUICK }, [trackAt('a', 120)], { platform: { bearingDeg: 0 } });
    loop.run(10);
    return loop.desk;
  };

  it('places the bearing, and the orders since then are added to it', () => {
    // At 0.5 s it should have been at 15°. Six ticks of 3° follow, and the next order is one more.
    const { looks } = slewing().tick({ platform: { bearingDeg: 5.25, time: 0.5 } });
    expect(looks[0].bearingDeg).toBeCloseTo(5.25 + 21);
  });

  it('is refused if it is no time, and is named if it is on another clock', () => {
    expect(slewing().tick({ platform: { bearingDeg: 33, time: 'noon' } }).detail).toMatch(/^\/platform\/time must be/);
    expect(codesOf([slewing().tick({ platform: { bearingDeg: 33, time: 1.8e9 } })])).toEqual(['report-time-ignored']);
  });
});
