/** A stream's time past this is taken for Unix time: it is in 1973. */
const UNIX_TIME = 1e8;

export const count = (value: number): string => value.toLocaleString('en');

export const secondsText = (seconds: number): string => `${Number(seconds.toFixed(3))} s`;

/** As `--at` takes it. */
export function timeText(time: number): string {
  return time > UNIX_TIME ? new Date(Math.round(time * 1000)).toISOString() : secondsText(time);
}

export const percent = (value: number): string => `${value.toFixed(1)}%`;
