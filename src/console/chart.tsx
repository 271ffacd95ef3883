import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import uPlot from 'uplot';
import { useSize } from './hooks.js';
import { PENS, THEME } from './theme.js';

export interface Line {
  label: string;
  values: (number | null)[];
  bold?: boolean;
}

interface Props {
  title: string;
  x: number[];
  xLabel: string;
  lines: Line[];
  /** Values up to about this size are drawn linearly and larger ones by their logarithm. Left out, all linearly. */
  linearWithin?: number;
}

const AXIS: uPlot.Axis = {
  stroke: THEME.muted,
  font: THEME.font,
  labelFont: THEME.font,
  grid: { stroke: THEME.grid, width: 1 },
  ticks: { show: false },
};

const ARCSINH = 4;

/** On an arcsinh scale uPlot also labels the mirror image of its ticks, below the plot. */
function withinScale({ scales: { y } }: uPlot, ticks: number[]): (number | null)[] {
  const minor = (tick: number): boolean =>
    Number(y.distr) === ARCSINH && tick !== 0 && !/^-?1e/.test(tick.toExponential());
  return ticks.map((tick) => (tick < y.min! || minor(tick) ? null : tick));
}

function penFor(index: number, bold?: boolean): { stroke: string; dash: number[]; width: number } {
  return bold ? { stroke: THEME.text, dash: [], width: 2.5 } : { ...PENS[index % PENS.length], width: 1.5 };
}

export function Chart({ title, x, xLabel, lines, linearWithin }: Props): JSX.Element {
  const [box, { width, height }] = useSize();
  const plot = useRef<uPlot | undefined>(undefined);
  const pens = lines.map(({ bold }, index) => penFor(index, bold));
  const shape = [width, height, JSON.stringify(pens), linearWithin];

  useEffect(() => {
    if (width === 0) return;
    const options: uPlot.Options = {
      width,
      height,
      legend: { show: false },
      cursor: { show: false },
      scales: {
        x: { time: false },
        y: linearWithin
          ? {
              distr: ARCSINH,
              asinh: linearWithin,
              range: (_plot, low, high) => [Math.min(low, 0), Math.max(1.2 * high, linearWithin)],
            }
          : {},
      },
      axes: [
        { ...AXIS, size: 22, gap: 3, label: xLabel, labelSize: 14 },
        { ...AXIS, size: 46, space: 24, filter: withinScale },
      ],
      series: [{}, ...pens],
    };
    const made = (plot.current = new uPlot(options, [[]], box.current!));
    return () => made.destroy();
  }, shape);

  useEffect(() => {
    plot.current?.setData([x, ...lines.map(({ values }) => values)]);
  });

  return (
    <section class="panel chart" aria-label={title}>
      <h2>{title}</h2>
      <div class="plot" ref={box} role="img" aria-label={`${title}: a line chart`} />
      <ul class="legend">
        {lines.map(({ label }, index) => (
          <li key={index}>
            <svg width="20" height="6" aria-hidden="true">
              <path
                d="M0 3h20"
                stroke={pens[index].stroke}
                stroke-width="2"
                stroke-dasharray={pens[index].dash.join(' ')}
              />
            </svg>
            {label}
          </li>
        ))}
      </ul>
    </section>
  );
}
