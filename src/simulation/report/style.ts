/** The console's colours, light and dark, by their names in its style.css. */
export const COLOURS = {
  page: ['#f1f3f6', '#0c1117'],
  panel: ['#ffffff', '#141b24'],
  raised: ['#eef1f5', '#1f2935'],
  line: ['#d5dbe3', '#2a3644'],
  grid: ['#ebeef2', '#1e2834'],
  text: ['#1b2430', '#dfe7f0'],
  muted: ['#525e6e', '#97a6b8'],
  good: ['#15774f', '#5fd3a4'],
  asset: ['#127550', '#5fd3a4'],
  track: ['#0c5cb5', '#5cb3f7'],
  search: ['#7a47cc', '#ab8cf5'],
  reacquire: ['#d63c96', '#f582c6'],
  slew: ['#7c8898', '#8492a3'],
  idle: ['#c4ccd6', '#3d4a5a'],
  view: ['#087480', '#45d0dc'],
  'threat-1': ['#b8960c', '#d9c764'],
  'threat-2': ['#e06c12', '#f79a48'],
  'threat-3': ['#d0222f', '#ff5f63'],
};

const scheme = (index: number): string =>
  `:root{${Object.entries(COLOURS)
    .map(([name, pair]) => `--${name}:${pair[index]}`)
    .join(';')}}`;

// Paper is light, whatever the screen prefers.
export const STYLE = `${scheme(0)}@media screen and (prefers-color-scheme:dark){${scheme(1)}}
:root{color-scheme:light dark}
body{font:15px/1.5 system-ui,sans-serif;max-width:84rem;margin:2rem auto;padding:0 1rem;color:var(--text);background:var(--page)}
h1{font-size:15px;color:var(--muted)}h2{font-size:20px}p{max-width:56rem}ul{font-size:13px;color:var(--muted)}
.table,figure{overflow-x:auto;background:var(--panel);border:1px solid var(--line);border-radius:8px}
table{width:100%;font-size:13.5px;border-collapse:collapse;font-variant-numeric:tabular-nums}
th,td{padding:.3rem .55rem;text-align:right}th{color:var(--muted);vertical-align:bottom}td{white-space:nowrap;border-top:1px solid var(--line)}
th:first-child,td:first-child{position:sticky;left:0;text-align:left;background:inherit}
tr{background:var(--panel)}.best,.tied{background:var(--raised)}.best{font-weight:600;color:var(--good)}
.figures{display:grid;gap:10px;grid-template-columns:repeat(auto-fill,minmax(min(600px,100%),1fr))}
figure{margin:0;padding:10px;break-inside:avoid}figcaption{margin-bottom:6px;font-weight:600}
svg{width:100%;min-width:560px;height:auto;font-size:13px;fill:var(--text)}.on{fill:var(--panel)}.on-idle{fill:var(--text)}`;
