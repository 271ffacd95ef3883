import { describe, expect, it } from 'vitest';
import { normalCdf } from '../../src/math/normal.js';
import { Random } from '../../src/math/random.js';
import { BearingProfile } from '../../src/planner/choosers/bearing-profile.js';
import { beamLoop, RAD, trackAt, turn } from '../support/beams.js';
import { runs } from '../support/effort.js';

describe('the chosen bearing', () => {
  it('is within 1% of the best by brute force', () => {
    expect([-1.96, 0.5].map(normalCdf)).toEqual([expect.closeTo(0.0249979, 6), expect.closeTo(0.6914625, 6)]);
    const profile = new BearingProfile();
    for (let seed = 0; seed < runs(300); seed++) {
      const random = new Random(seed);
      const width = [0.5, 2, 30, 200][seed % 4];
      const middle = random.uniform(-180, 180);
      const tracks = Array.from({ length: random.integer(1, 8) }, () => ({
        azimuth: middle + width * random.uniform(-2, 2),
        sigma: Math.min(width * 10 ** random.uniform(-2, 0.3), 50),
        worth: random.uniform(0.1, 1),
      }));
      const worthAt = (bearing) =>
        tracks.reduce((sum, { azimuth, sigma, worth }) => {
          const images = [-360, 0, 360].map((lap) => turn(bearing, azimuth) + lap);
          const within = (apart) => normalCdf((width / 2 - apart) / sigma) - normalCdf((-width / 2 - apart) / sigma);
          return sum + worth * images.reduce((chance, apart) => chance + within(apart), 0);
        }, 0);
      profile.reset(width * RAD, tracks[0].azimuth * RAD);
      for (const { azimuth, sigma, worth } of tracks) profile.add(azimuth * RAD, sigma * RAD, worth);
      profile.finish();
      const most = Math.max(...Array.from({ length: 1200 }, (_, n) => worthAt(middle + (width * (n - 600)) / 200)));
      expect(worthAt(profile.best() / RAD), `seed ${seed}`).toBeGreaterThan(0.99 * most);
    }
  });

  const scene = (random, turned = 0) =>
    Array.from({ length: 6 }, (_, n) =>
      trackAt(`t${n}`, turned + random.uniform(-40, 40), random.uniform(5000, 20_000), {
        sigma: random.uniform(20, 200),
      }),
    );

  it.each(['revisit', 'queue', 'uncertainty', 'allocation'])(
    'never leaves the sector or outruns the drive: %s',
    (strategy) => {
      for (let seed = 0; seed < runs(30); seed++) {
        const random = new Random(seed);
        const sector = { centerDeg: random.uniform(-30, 30), widthDeg: [40, 100, 330][seed % 3] };
        const radar = {
          sector,
          slewRateDeg: 10 ** random.uniform(0, 3),
          ...(seed % 5 && { beamWidthDeg: random.uniform(1, 8) }),
        };
        const tracks = [
          ...scene(random),
          trackAt('east', sector.centerDeg + 160),
          trackAt('west', sector.centerDeg - 160),
        ];
        let before = sector.centerDeg;
        const loop = beamLoop({ radar }, tracks, { strategy, platform: { bearingDeg: before } });
        for (const [{ bearingDeg }] of loop.run(30)) {
          expect(bearingDeg >= 0 && bearingDeg < 360, `seed ${seed}: ${bearingDeg}`).toBe(true);
          expect(Math.abs(turn(sector.centerDeg, bearingDeg))).toBeLessThanOrEqual(sector.widthDeg / 2 + 1e-6);
          // Measured within the sector, so that a short cut across its gap fails.
          const travel = turn(sector.centerDeg, bearingDeg) - turn(sector.centerDeg, before);
          expect(Math.abs(travel)).toBeLessThanOrEqual(radar.slewRateDeg / 10 + 1e-6);
          before = bearingDeg;
        }
      }
    },
  );

  it('turns with the whole scene', () => {
    for (let seed = 0; seed < runs(20); seed++) {
      const angle = new Random(seed, 1).uniform(0, 360);
      const looksOf = (turned) => {
        const radar = {
          beamWidthDeg: 5,
          ...(seed % 2 && { slewRateDeg: 40, sector: { centerDeg: turned, widthDeg: 70 } }),
        };
        return beamLoop({ radar }, scene(new Random(seed), turned))
          .run(25)
          .flat();
      };
      const [plain, turned] = [looksOf(0), looksOf(angle)];
      expect(turned.map(({ targets }) => targets)).toEqual(plain.map(({ targets }) => targets));
      plain.forEach(({ bearingDeg }, tick) =>
        expect(turn(bearingDeg + angle, turned[tick].bearingDeg)).toBeCloseTo(0, 4),
      );
    }
  });
});
