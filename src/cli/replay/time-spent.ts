import { PURPOSES } from '../../model/sensor-look.js';
import type { Section } from '../../simulation/report/section.js';
import type { Moment } from './run.js';
import { sumOf, Timeline } from './timeline.js';
import { percent } from './words.js';

const NO_WHY = '(none given)';

const shareOf = (sum: number, all: Map<string, number>): number => (100 * sum) / (sumOf(all) || 1);

/** How the sensors' time was divided, by the purpose of each look and by the claim that won it. */
export class TimeSpent {
  private readonly purposes = new Timeline();
  private readonly whys = new Timeline();
  private readonly sensors = new Map<string, Map<string, number>>();

  note({ ordered, elapsed, seconds: tick }: Moment): void {
    for (const { sensor, purpose, why = NO_WHY, seconds = tick } of ordered) {
      this.purposes.add(elapsed, purpose, seconds);
      if (purpose !== 'idle') this.whys.add(elapsed, why, seconds);
      const own = this.sensors.get(sensor) ?? new Map<string, number>();
      this.sensors.set(sensor, own.set(purpose, (own.get(purpose) ?? 0) + seconds));
    }
  }

  sections(isAdvice: boolean): Section[] {
    const notes = isAdvice ? ['In shadow, these are the looks that were advised, and not those that were made.'] : [];
    return [this.byPurpose(notes), this.byWhy(notes)];
  }

  private byPurpose(notes: string[]): Section {
    const totals = this.purposes.totals();
    const parts = PURPOSES.filter((purpose) => totals.has(purpose));
    const rows = [...this.sensors].map(([label, own]) => {
      return { label, values: parts.map((purpose) => shareOf(own.get(purpose) ?? 0, own)) };
    });
    return {
      title: 'Time by purpose',
      notes,
      table: [['Sensor', ...parts], ...rows.map(({ label, values }) => [label, ...values.map(percent)])],
      bars: { title: "Each sensor's time (%)", parts, rows },
      plots: this.purposes.plots('All sensors, through the run', 'Time (%)', parts, shareOf),
    };
  }

  private byWhy(notes: string[]): Section {
    const totals = this.whys.totals();
    const rows = [...totals].map(([why, seconds]) => [why, seconds.toFixed(1), percent(shareOf(seconds, totals))]);
    return {
      title: 'Time by why',
      notes: ["A look's why is the claim that won it. Idle time is left out.", ...notes],
      table: [['Why', 'Seconds', 'Share'], ...rows],
      plots: this.whys.plots('All sensors, through the run', 'Time (%)', [...totals.keys()], shareOf),
    };
  }
}
