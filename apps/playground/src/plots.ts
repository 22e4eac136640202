import type { Polynomial } from '@tropsig/tropical-algebra';
import {
  Chart,
  type ChartDataset,
  LinearScale,
  LineElement,
  PointElement,
  type Scale,
  ScatterController,
  Title,
  Tooltip,
} from 'chart.js';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Plot {
  readonly title: string;
  readonly points: Point[];
  /** The labels of the two axes, if the plot is not of coefficient against power. */
  readonly axes?: readonly [string, string];
  /** Join the points with a line instead of drawing dots. */
  readonly joined?: boolean;
  /** Points to highlight. */
  readonly marks?: Point[];
  readonly onPick?: (x: number) => void;
}

/** Coefficient against power. ε has no point. */
export function pointsOf(polynomial: Polynomial): Point[] {
  return polynomial.toArray().flatMap((y, x) => (y === Infinity ? [] : { x, y }));
}

function colour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

/** An axis ends at the last point, whose label may lie too close to the round one before it. */
function withoutCrowdedEnds(scale: Scale): void {
  const gaps = scale.ticks.slice(1).map(({ value }, i) => value - scale.ticks[i].value);
  const step = Math.max(...gaps);
  scale.ticks = scale.ticks.filter(
    (_, i) => (i === 0 ? gaps[0] : i === gaps.length ? gaps[i - 1] : step) > 0.7 * step || gaps.length === 0,
  );
}

function draw(canvas: HTMLCanvasElement, plot: Plot): Chart<'scatter'> {
  const { title, points, joined, marks = [], onPick, axes = ['power of x', 'coefficient'] } = plot;
  const [accent, muted, line] = ['accent', 'muted', 'line'].map(colour);
  const datasets: ChartDataset<'scatter'>[] = [
    { data: marks, pointRadius: 5, backgroundColor: colour('mark'), borderWidth: 0, clip: false },
    {
      data: points,
      showLine: joined,
      pointRadius: joined ? 0 : 1.2,
      pointBorderWidth: 0,
      backgroundColor: accent,
      borderColor: accent,
    },
  ];
  const axis = {
    grid: { color: line },
    border: { color: line },
    ticks: { color: muted, maxTicksLimit: joined ? 8 : 4, maxRotation: 0, autoSkipPadding: 16, includeBounds: false },
  };
  const [across, up] = axes.map((text) => ({ ...axis, title: { display: true, text, color: muted, padding: 0 } }));
  return new Chart<'scatter'>(canvas, {
    type: 'scatter',
    data: { datasets },
    options: {
      animation: false,
      maintainAspectRatio: false,
      interaction: { mode: 'nearest', intersect: false },
      scales: { x: { ...across, bounds: 'data', afterBuildTicks: withoutCrowdedEnds }, y: up },
      plugins: {
        title: { display: true, text: title, color: colour('text'), padding: 2 },
        tooltip: { displayColors: false },
      },
      // Picking redraws this chart, which must not happen inside its own event.
      onClick: (_event, [hit]) => hit?.datasetIndex === 1 && setTimeout(() => onPick?.(points[hit.index].x)),
    },
  });
}

/** A container of plots, which follows the colour scheme. */
export class Plots {
  readonly #container: HTMLElement;
  #plots: readonly Plot[] = [];
  #charts: Chart<'scatter'>[] = [];

  constructor(container: HTMLElement) {
    Chart.register(LinearScale, LineElement, PointElement, ScatterController, Title, Tooltip);
    this.#container = container;
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.show(this.#plots));
  }

  show(plots: readonly Plot[]): void {
    for (const chart of this.#charts) chart.destroy();
    const canvases = plots.map(({ title }) => {
      const canvas = Object.assign(document.createElement('canvas'), { role: 'img', ariaLabel: `Plot of ${title}` });
      return document.createElement('div').appendChild(canvas);
    });
    this.#container.replaceChildren(...canvases.map((canvas) => canvas.parentElement as HTMLElement));
    this.#plots = plots;
    this.#charts = plots.map((plot, i) => draw(canvases[i], plot));
  }
}
