export interface Series {
  label: string;
  values: number[];
}

export interface Plot {
  title: string;
  xLabel: string;
  yLabel: string;
  x: number[];
  series: Series[];
}

/** For each row, how 100 divides between the parts. */
export interface Bars {
  title: string;
  parts: string[];
  rows: Series[];
}

/** One part of a report, whether for a terminal or a page. The first row of a table is its heading. */
export interface Section {
  title: string;
  summary?: string;
  notes: string[];
  table: string[][];
  /** The index in `table` of the row to mark as the best. */
  winningRow?: number;
  plots: Plot[];
  bars?: Bars;
}

/** Control characters in a user's text would drive the terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

export function sectionText({ title, summary, notes, table, winningRow }: Section): string {
  const widths = table[0].map((_, column) => Math.max(...table.map((row) => row[column].length)));
  const rows = table.map((row) =>
    row.map((cell, column) => (column ? cell.padStart(widths[column]) : cell.padEnd(widths[0]))),
  );
  const lines = rows.map((row, n) => (row.join('   ') + (n === winningRow ? '   ← best' : '')).trimEnd());
  return [title, ...(summary ? ['', summary] : []), '', ...lines, '', ...notes, ''].map(printable).join('\n');
}
