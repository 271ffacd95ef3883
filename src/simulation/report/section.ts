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

/** One part of a report, whether for a terminal or a page. The first row of a table is its heading. */
export interface Section {
  title: string;
  notes: string[];
  table: string[][];
  plots: Plot[];
}

/** Control characters in a user's text would drive the terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

export function sectionText({ title, notes, table }: Section): string {
  const widths = table[0].map((_, column) => Math.max(...table.map((row) => row[column].length)));
  const rows = table.map((row) =>
    row.map((cell, column) => (column ? cell.padStart(widths[column]) : cell.padEnd(widths[0]))),
  );
  return [title, '', ...rows.map((row) => row.join('   ').trimEnd()), '', ...notes, ''].map(printable).join('\n');
}
