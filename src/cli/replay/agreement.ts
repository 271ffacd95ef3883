import type { Section } from '../../simulation/report/section.js';
import type { Moment } from './run.js';
import { Timeline } from './timeline.js';
import { count, percent } from './words.js';

const CAVEAT =
  "Worth is the scheduler's own measure, and it chooses its looks to make that large. It is not true error, so it " +
  'cannot show which schedule tracks better. Each advice is also for one tick only, from where your looks left things.';

interface Sums {
  ticks: number;
  agreement: number;
  adviceWorth: number;
  lookWorth: number;
}

const worthShare = ({ adviceWorth, lookWorth }: Sums): string =>
  adviceWorth > 0 ? percent((100 * lookWorth) / adviceWorth) : '–';

/** How a shadowed scheduler's looks compared with the advice. */
export class Agreement {
  private readonly sensors = new Map<string, Sums>();
  private readonly timeline = new Timeline();

  get isShadow(): boolean {
    return this.sensors.size > 0;
  }

  note({ reply, elapsed }: Moment): void {
    if (reply.type !== 'decision') return;
    for (const { sensor, agreement, adviceWorth, lookWorth } of reply.shadow ?? []) {
      const sums = this.sensors.get(sensor) ?? { ticks: 0, agreement: 0, adviceWorth: 0, lookWorth: 0 };
      this.sensors.set(sensor, sums);
      sums.ticks++;
      sums.agreement += agreement;
      sums.adviceWorth += adviceWorth;
      sums.lookWorth += lookWorth;
      const amounts = { ticks: 1, agreed: 100 * agreement, advice: adviceWorth, 'your looks': lookWorth };
      for (const [name, amount] of Object.entries(amounts)) this.timeline.add(elapsed, name, amount);
    }
  }

  sections(): Section[] {
    if (!this.isShadow) return [];
    const rows = [...this.sensors].map(([sensor, sums]) => {
      return [sensor, count(sums.ticks), percent((100 * sums.agreement) / sums.ticks), worthShare(sums)];
    });
    const average = (sum: number, span: Map<string, number>): number => sum / span.get('ticks')!;
    return [
      {
        title: 'Your looks beside the advice',
        summary: CAVEAT,
        notes: ['Two looks agree if they are within half a beam of each other, or are for the same track.'],
        table: [['Sensor', 'Ticks', 'Agreed', 'Worth of your looks, against the advice'], ...rows],
        plots: [
          ...this.timeline.plots('Agreement', 'Looks (%)', ['agreed'], average),
          ...this.timeline.plots('Worth of a tick', 'Threat × m² × s', ['advice', 'your looks'], average),
        ],
      },
    ];
  }
}
