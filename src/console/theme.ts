import { useEffect, useState } from 'preact/hooks';

/** The custom properties of style.css that canvases and charts draw with. */
const COLOURS = [
  'map',
  'text',
  'muted',
  'line',
  'grid',
  'road',
  'hill',
  'blind',
  'warn',
  'bad',
  'asset',
  'track',
  'search',
  'reacquire',
  'slew',
  'idle',
  'view',
  'sensor-0',
  'sensor-1',
  'sensor-2',
  'sensor-3',
  'threat-0',
  'threat-1',
  'threat-2',
  'threat-3',
] as const;

export type Colour = (typeof COLOURS)[number];
export type Theme = Record<Colour, string>;

export const FONT = '12px system-ui, sans-serif';

function readTheme(): Theme {
  const style = getComputedStyle(document.documentElement);
  return Object.fromEntries(COLOURS.map((name) => [name, style.getPropertyValue(`--${name}`).trim()])) as Theme;
}

/** The page's colours, which follow the light or dark preference. */
export function useTheme(): Theme {
  const [theme, setTheme] = useState(readTheme);
  useEffect(() => {
    const preference = matchMedia('(prefers-color-scheme: dark)');
    preference.onchange = () => setTheme(readTheme());
    return () => (preference.onchange = null);
  }, []);
  return theme;
}
