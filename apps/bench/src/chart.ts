import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { duration } from './report.js';

export interface Sample {
  readonly series: string;
  readonly d: number;
  readonly ms: number;
}

/** Time against d, both logarithmic, as SVG with a background of its own for dark pages. */
export function timeChart(samples: Sample[], label: string): string {
  const { document } = parseHTML('<html></html>');
  const names = [...new Set(samples.map(({ series }) => series))];
  const chart = Plot.plot({
    document,
    width: 720,
    height: 360,
    marginLeft: 64,
    marginRight: 24,
    marginTop: 32,
    marginBottom: 40,
    x: { type: 'log', label: 'degree d', ticks: [...new Set(samples.map(({ d }) => d))], tickFormat: String },
    y: {
      type: 'log',
      label,
      grid: true,
      tickFormat: (ms: number) => (/^[125]e/.test(ms.toExponential(0)) ? duration(ms) : ''),
    },
    color: { domain: names, scheme: 'dark2' },
    marks: [
      Plot.line(samples, { x: 'd', y: 'ms', stroke: 'series', marker: 'dot' }),
      // Plot's own legend is HTML, which an SVG file cannot hold.
      ...names.map((name, i) =>
        Plot.text([name], {
          text: () => `● ${name}`,
          fill: () => name,
          frameAnchor: 'top-left',
          dx: 12,
          dy: 6 + 18 * i,
          fontWeight: 'bold',
        }),
      ),
    ],
  });
  chart.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  chart.setAttribute('style', 'background: white; color: black; font-size: 12px');
  return `${chart.outerHTML}\n`;
}
