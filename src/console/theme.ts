/** Colours for canvases and charts. style.css has the same for the page. */
export const THEME = {
  text: '#dfe7f0',
  muted: '#97a6b8',
  grid: '#1d2733',
  road: '#3a4858',
  track: '#6cc4f5',
  beam: '#ffc857',
  asset: '#5fd3a4',
  font: '12px system-ui, sans-serif',
};

/** Lines differ in dashes as well as colour. */
export const PENS = [
  { stroke: '#6cc4f5', dash: [] },
  { stroke: '#ffc857', dash: [6, 3] },
  { stroke: '#5fd3a4', dash: [2, 2] },
  { stroke: '#f08fc0', dash: [10, 3, 2, 3] },
  { stroke: '#ff9b6a', dash: [12, 4] },
  { stroke: '#b9a6ff', dash: [4, 4] },
];

export function formatLength(metres: number): string {
  return metres >= 1000 ? `${Number((metres / 1000).toPrecision(3))} km` : `${Number(metres.toPrecision(3))} m`;
}

/** An id short enough for a label. */
export function shortId(id: string | number): string {
  const text = String(id);
  return text.length > 12 ? `${text.slice(0, 11)}…` : text;
}
