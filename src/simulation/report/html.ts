import type { Bars, Plot, Section } from './section.js';

// Plots are plain SVG, so that a report needs no script and prints.

const WIDTH = 720;
const HEIGHT = 320;
const MARGIN = { left: 64, right: 170, top: 12, bottom: 44 };
const BAR_PITCH = 26;

/** Okabe and Ito's colours, each with its own dashes for those who cannot tell them apart. */
const COLOURS = ['#000000', '#e69f00', '#56b4e9', '#009e73', '#cc79a7', '#0072b2', '#d55e00'];
const DASHES = ['none', '2 3', '7 3', '10 3 2 3', '4 4', '12 4', 'none'];

const STYLE = `body{font:15px/1.5 system-ui,sans-serif;max-width:76rem;margin:2rem auto;padding:0 1rem;color:#1a1a1a}
table{font-size:14px;border-collapse:collapse;font-variant-numeric:tabular-nums}th,td{padding:.25rem .7rem;text-align:right;border-bottom:1px solid #ddd}
td{white-space:nowrap}.table{overflow-x:auto}.best{font-weight:600;background:#e8f5ee}ul{font-size:13px;color:#444}
th:first-child,td:first-child{text-align:left}figure{margin:1.5rem 0}figcaption{font-weight:600}svg{max-width:100%;height:auto;font-size:12px}`;

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Maps values to pixels, with round ticks that span them. */
function axis(values: number[], from: number, to: number): { ticks: number[]; at: (value: number) => number } {
  const least = values.reduce((a, b) => Math.min(a, b));
  const span = values.reduce((a, b) => Math.max(a, b)) - least || 1;
  const power = 10 ** Math.floor(Math.log10(span / 6));
  const step = power * ([1, 2, 5].find((factor) => span / (power * factor) <= 8) ?? 10);
  const first = Math.floor(least / step);
  const count = Math.ceil((least + span) / step - 1e-9) - first;
  const ticks = Array.from({ length: count + 1 }, (_, k) => Number(((first + k) * step).toPrecision(10)));
  return { ticks, at: (value) => Math.round(10 * (from + ((value / step - first) / count) * (to - from))) / 10 };
}

function plotHtml({ title, xLabel, yLabel, x, series }: Plot): string {
  const right = WIDTH - MARGIN.right;
  const bottom = HEIGHT - MARGIN.bottom;
  const across = axis(x, MARGIN.left, right);
  const up = axis(
    series.flatMap(({ values }) => values),
    bottom,
    MARGIN.top,
  );
  const parts = [
    ...up.ticks.map(
      (tick) =>
        `<path d="M${MARGIN.left} ${up.at(tick)}H${right}" stroke="#e4e4e4"/><text x="${MARGIN.left - 6}" y="${up.at(tick) + 4}" text-anchor="end">${tick}</text>`,
    ),
    ...across.ticks.map(
      (tick) => `<text x="${across.at(tick)}" y="${bottom + 16}" text-anchor="middle">${tick}</text>`,
    ),
    `<text x="${(MARGIN.left + right) / 2}" y="${HEIGHT - 6}" text-anchor="middle">${escape(xLabel)}</text>`,
    `<text transform="translate(14 ${bottom / 2}) rotate(-90)" text-anchor="middle">${escape(yLabel)}</text>`,
    ...series.map(({ label, values }, k) => {
      const pen = `fill="none" stroke="${COLOURS[k % COLOURS.length]}" stroke-width="1.8" stroke-dasharray="${DASHES[k % DASHES.length]}"`;
      const points = values.map((value, n) => `${across.at(x[n])},${up.at(value)}`).join(' ');
      const y = MARGIN.top + 10 + 18 * k;
      return `<polyline points="${points}" ${pen}/><path d="M${right + 14} ${y}h28" ${pen}/><text x="${right + 48}" y="${y + 4}">${escape(label)}</text>`;
    }),
  ];
  return figureHtml(title, HEIGHT, parts);
}

function barsHtml({ title, parts, rows }: Bars): string {
  const perCent = (WIDTH - 2 * MARGIN.right) / 100;
  const fill = (k: number): string => `fill="${COLOURS[(k + 1) % COLOURS.length]}"`;
  const bars = rows.flatMap(({ label, values }, n) => {
    const y = n * BAR_PITCH;
    const pieces = values.map((value, k) => {
      const x = MARGIN.right + perCent * values.slice(0, k).reduce((sum, each) => sum + each, 0);
      const width = perCent * value;
      const number = `<text x="${(x + width / 2).toFixed(1)}" y="${y + 15}" text-anchor="middle">${value.toFixed(0)}</text>`;
      return `<rect x="${x.toFixed(1)}" y="${y}" width="${width.toFixed(1)}" height="21" ${fill(k)}/>${value >= 5 ? number : ''}`;
    });
    return [`<text x="${MARGIN.right - 8}" y="${y + 15}" text-anchor="end">${escape(label)}</text>`, ...pieces];
  });
  const left = WIDTH - MARGIN.right + 14;
  const key = parts.map(
    (part, k) =>
      `<rect x="${left}" y="${18 * k + 2}" width="28" height="12" ${fill(k)}/><text x="${left + 34}" y="${18 * k + 12}">${escape(part)}</text>`,
  );
  return figureHtml(title, Math.max(BAR_PITCH * rows.length, 18 * parts.length), [...bars, ...key]);
}

function figureHtml(title: string, height: number, parts: string[]): string {
  const svg = `<svg viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" role="img" aria-label="${escape(title)}">${parts.join('')}</svg>`;
  return `<figure><figcaption>${escape(title)}</figcaption>${svg}</figure>`;
}

function sectionHtml({ title, summary, notes, table, winningRow, plots, bars }: Section): string {
  const rows = table.map((row, n) => {
    const cells = row.map((cell, column) => escape(cell) + (n === winningRow && column === 0 ? ' (best)' : ''));
    const tag = n ? 'td' : 'th';
    return `<tr${n === winningRow ? ' class="best"' : ''}>${cells.map((cell) => `<${tag}>${cell}</${tag}>`).join('')}</tr>`;
  });
  return [
    `<h2>${escape(title)}</h2>`,
    ...(summary ? [`<p>${escape(summary)}</p>`] : []),
    `<div class="table"><table>${rows.join('')}</table></div>`,
    `<ul>${notes.map((note) => `<li>${escape(note)}</li>`).join('')}</ul>`,
    ...(bars ? [barsHtml(bars)] : []),
    ...plots.map(plotHtml),
  ].join('\n');
}

/** A whole report in one file that asks for nothing else. */
export function reportHtml(title: string, sections: Section[], summary?: string): string {
  const head = `<meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${escape(title)}</title><style>${STYLE}</style>`;
  return `<!doctype html>\n<html lang="en"><head>${head}</head><body><h1>${escape(title)}</h1>\n${summary ? `<p>${escape(summary)}</p>` : ''}${sections.map(sectionHtml).join('\n')}\n</body></html>\n`;
}
