const collator = new Intl.Collator('en', { numeric: true });

/** Puts v2 before v10. */
export function naturalOrder(a: string | number, b: string | number): number {
  return collator.compare(String(a), String(b));
}

export function formatLength(metres: number): string {
  if (metres >= 999.5) return `${Number((metres / 1000).toPrecision(3))} km`;
  return `${metres >= 10 ? Math.round(metres) : Number(metres.toPrecision(2))} m`;
}

/** Always in metres, and it may be below sea level. */
export function formatAltitude(metres: number): string {
  return `${(Math.round(metres) || 0).toLocaleString('en')} m`;
}

export function formatSeconds(seconds: number): string {
  if (seconds < 100) return `${seconds.toFixed(seconds < 9.95 ? 1 : 0)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${Math.round(seconds / 3600)} h`;
}

/** A little is never shown as none. */
export function formatShare(share: number): string {
  return share > 0 && share < 0.005 ? '<1%' : `${Math.round(100 * share)}%`;
}

export function formatPlace([x, y]: number[]): string {
  const [across, up] = [x, y].map((metres) => formatLength(Math.round(Math.abs(metres))));
  return `${across} ${x < 0 ? 'W' : 'E'}, ${up} ${y < 0 ? 'S' : 'N'}`;
}

export function formatSector([from, to]: number[]): string {
  return `${Math.round(from)}°–${Math.round(to)}°`;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
