import type { Section } from '../../simulation/report/section.js';
import type { Moment } from './run.js';
import { Timeline } from './timeline.js';
import { count, timeText } from './words.js';

/** The warnings, rejected tracks and errors of a run, by code. */
export class Troubles {
  private readonly codes = new Map<string, { kind: string; detail: string; first: number; last: number }>();
  private readonly timeline = new Timeline();

  note({ reply, time, elapsed }: Moment): void {
    const kinds =
      reply.type === 'error' ? { error: [reply] } : { warning: reply.warnings, 'rejected track': reply.rejected };
    // A quiet span is drawn too.
    this.timeline.add(elapsed, '', 0);
    for (const [kind, all] of Object.entries<{ code: string; detail: string; id?: unknown }[] | undefined>(kinds)) {
      for (const { code, detail, id } of all ?? []) {
        const about = id === undefined ? '' : ` (${JSON.stringify(id)})`;
        const known = this.codes.get(code) ?? { kind, detail: `${code}${about}: ${detail}`, first: time };
        this.codes.set(code, { ...known, last: time });
        this.timeline.add(elapsed, code, 1);
      }
    }
  }

  section(): Section {
    const totals = [...this.timeline.totals()].filter(([code]) => this.codes.has(code));
    const rows = totals.map(([code, times]) => {
      const { kind, first, last } = this.codes.get(code)!;
      return [code, kind, count(times), timeText(first), timeText(last)];
    });
    const codes = totals.map(([code]) => code);
    return {
      title: 'Warnings',
      summary: rows.length === 0 ? 'There were none.' : 'The first of each is given in full under the table.',
      notes: codes.map((code) => this.codes.get(code)!.detail),
      table: [['Code', 'Kind', 'Times', 'First', 'Last'], ...rows],
      plots: this.timeline.plots('Through the run', 'Times', codes, (sum) => sum),
    };
  }
}
