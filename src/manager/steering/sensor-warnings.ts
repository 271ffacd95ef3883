import { compassDegrees, TURN, wrap } from '../../math/angles.js';
import { TRACK_SIZE, type Warning } from '../../model/track.js';
import { isTentative } from '../../planner/beliefs/existence.js';
import { measuredHealth } from '../../planner/beliefs/health.js';
import { DARK, MISSING } from '../../planner/tuning.js';
import { quote } from '../../wire/problem.js';
import type { StrategyContext } from '../strategy.js';

/** Dark sectors come and go slowly, so they are sought only this often. */
const SECTOR_TICKS = 40;

/** The runs of tracks, side by side, that a sensor has long failed to detect. Each is its bearings, clockwise. */
export function darkSectors(
  { intake, tracks }: Pick<StrategyContext, 'intake' | 'tracks'>,
  sensor: number,
): number[][] {
  const { platform, coverage, health } = intake.sensors.beams[sensor];
  const missesOf = (row: number): number => tracks.evidence[row].detectabilities[sensor]?.misses ?? 1;
  const isDark = (row: number): boolean => {
    // A false track, one that may be in the blind zone, or one that the beam's edge missed says nothing of its bearing.
    const { existence, detectabilities } = tracks.evidence[row];
    return (
      missesOf(row) > DARK.missesEach &&
      detectabilities[sensor]!.answerChance < MISSING.part &&
      !isTentative(existence) &&
      !(coverage.moving[row] < 0.9)
    );
  };
  if (tracks.ids.filter((_, row) => isDark(row)).length < DARK.tracks) return [];

  const bearingOf = (row: number): number =>
    Math.atan2(tracks.data[row * TRACK_SIZE] - platform[0], tracks.data[row * TRACK_SIZE + 2] - platform[2]);
  const rows = [...tracks.ids.keys()].filter((row) => isDark(row) || missesOf(row) < 0.5);
  const around = rows.map((row) => ({ row, bearing: bearingOf(row) })).sort((a, b) => a.bearing - b.bearing);
  const start = around.findIndex(({ row }) => !isDark(row)) + 1;
  const runs: (typeof around)[] = [[]];
  for (const one of [...around.slice(start), ...around.slice(0, start)]) {
    // Across a wide gap, nothing is known of the bearings in between.
    const gap = wrap(one.bearing - (runs.at(-1)!.at(-1) ?? one).bearing);
    if (!isDark(one.row) || Math.abs(gap) > TURN / 8) runs.push([]);
    if (isDark(one.row)) runs.at(-1)!.push(one);
  }
  const isLasting = ({ row }: { row: number }): boolean =>
    intake.evidence.now - tracks.evidence[row].detectabilities[sensor]!.missedFrom >= DARK.seconds;
  return runs
    .filter((run) => run.filter(isLasting).length >= DARK.tracks)
    .filter((run) => run.reduce((sum, { row }) => sum + missesOf(row), 0) * measuredHealth(health) >= DARK.misses)
    .map((run) => run.map(({ bearing }) => bearing));
}

/** Names each sensor whose looks do not bring what the mission says they should. */
export function warnOfSensors(context: StrategyContext, warnings: Warning[]): void {
  const { intake } = context;
  intake.sensors.beams.forEach(({ id, inUse, available, hitRate: { silent, silence, low, fair } }, index) => {
    const warn = (code: Warning['code'], what: string): void => {
      warnings.push({ ...(code !== 'sensor-unplaced' && { id }), code, detail: `Sensor ${quote(id)} ${what}` });
    };
    if (inUse && !available) warn('sensor-unplaced', 'moves, and is idle until its state is sent in "platforms".');
    if (!available) return;
    if (silent) {
      const seconds = (intake.evidence.now - silence.from).toFixed(1);
      const others = intake.sensors.beams.length > 1 ? ' Other sensors take over what they can see.' : '';
      const advice = `Check it, and that its updates reach this stream.${others}`;
      return warn('sensor-silent', `has brought no detection for ${seconds} s. ${advice}`);
    }
    if (low) {
      const [measured, promised] = [fair.detected, fair.expected].map((sum) =>
        Math.max(sum / fair.looks, 0).toFixed(2),
      );
      warn('detections-low', `has a measured pd of ${measured}, where the mission gives ${promised}.`);
    }
    const sectors = (intake.evidence.tick + index) % SECTOR_TICKS === 0 ? darkSectors(context, index) : [];
    if (sectors.length === 0) return;
    const degrees = (bearing: number): string => `${compassDegrees(bearing).toFixed(1)}°`;
    const spans = sectors
      .slice(0, 4)
      .map((run) => `from ${degrees(run[0])} to ${degrees(run.at(-1)!)} (${run.length} tracks)`);
    warn('sector-dark', `detects nothing on the bearings ${spans.join(' and ')}. Something may be in its way.`);
  });
}
