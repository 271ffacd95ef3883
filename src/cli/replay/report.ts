import type { Header } from '../../journal/format.js';
import { reportHtml } from '../../simulation/report/html.js';
import { quote } from '../../wire/problem.js';
import { Agreement } from './agreement.js';
import type { Moment } from './run.js';
import { TimeSpent } from './time-spent.js';
import { Troubles } from './troubles.js';
import { Waits } from './waits.js';
import { secondsText } from './words.js';

/** Draws a run as it was recorded. */
export class Report {
  private readonly agreement = new Agreement();
  private readonly timeSpent = new TimeSpent();
  private readonly waits = new Waits();
  private readonly troubles = new Troubles();
  private elapsed = 0;

  note(moment: Moment): void {
    for (const part of [this.agreement, this.timeSpent, this.waits, this.troubles]) part.note(moment);
    this.elapsed = moment.elapsed;
  }

  html({ missionId: mission, label, started }: Header, verdict: string[]): string {
    const { agreement, timeSpent, waits, troubles } = this;
    const stream = ['The stream', label && quote(label), mission && `of the mission ${quote(mission)}`].filter(Boolean);
    const summary = `${stream.join(' ')} began at ${started}, and ran for ${secondsText(this.elapsed)}.`;
    const sections = [
      ...agreement.sections(),
      ...timeSpent.sections(agreement.isShadow),
      troubles.section(),
      waits.section(),
    ];
    return reportHtml('radar-scheduler replay', sections, [summary, 'It has been replayed.', ...verdict].join(' '));
  }
}
