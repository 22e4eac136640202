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
  const line = { x: 'd', y: 'ms', z: 'series', stroke: 'series' };
  const chart = Plot.plot({
    document,
    width: 720,
    height: 360,
    marginLeft: 64,
    marginRight: 130,
    marginTop: 32,
    marginBottom: 40,
    x: { type: 'log', label: 'degree d', ticks: [...new Set(samples.map(({ d }) => d))], tickFormat: String },
    y: {
      type: 'log',
      label,
      grid: true,
      tickFormat: (ms: number) => (/^[125]e/.test(ms.toExponential(0)) ? duration(ms) : ''),
    },
    marks: [
      Plot.line(samples, { ...line, marker: 'dot' }),
      Plot.text(
        samples,
        Plot.selectLast({ ...line, stroke: undefined, fill: 'series', text: 'series', textAnchor: 'start', dx: 8 }),
      ),
    ],
  });
  chart.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  chart.setAttribute('style', 'background: white; color: black; font-size: 12px');
  return `${chart.outerHTML}\n`;
}
