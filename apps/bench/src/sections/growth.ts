import { type Sample, timeChart } from '../chart.js';
import { workload } from '../fixtures.js';
import { collectGarbage, MIB, timeTasks } from '../measure.js';
import { figure, figureTable, type Result, type Target, table } from '../report.js';

const DEGREES = [100, 150, 200, 300, 500, 750, 1000, 1500];
const SERIES = ['v1 sign', 'v1 verify', 'v2 sign', 'v2 verify'];

function memoryOverAMillion(): Target {
  const { verify } = workload('v2', 150, 512);
  const [early, late] = [100_000, 900_000].map((count) => {
    for (let i = 0; i < count; i++) verify();
    collectGarbage();
    return process.memoryUsage.rss() / MIB;
  });
  const what = `Resident memory after 1,000,000 verifications (${figure(late)} MiB) against after 100,000`;
  return { what, value: late / early, goal: ['≤', 1.1], unit: '×' };
}

export function growth(): Result {
  const tasks = DEGREES.flatMap((d) =>
    (['v1', 'v2'] as const).flatMap((id) => {
      const { sign, verify } = workload(id, d, 256);
      return Object.entries({ [`${id} sign ${d}`]: sign, [`${id} verify ${d}`]: verify });
    }),
  );
  const times = timeTasks(Object.fromEntries(tasks));
  const rows = DEGREES.map((d) => [
    d,
    ...SERIES.map((series) => `${figure(times[`${series} ${d}`] / times[`${series} 150`])}×`),
  ]);
  const targets = SERIES.map((series): Target => {
    const value = times[`${series} 1500`] / times[`${series} 150`];
    return { what: `${series}: time at d = 1500 against d = 150`, value, goal: ['≤', 100], unit: '×' };
  });
  const memory = memoryOverAMillion();
  const samples = SERIES.flatMap((series) => DEGREES.map((d): Sample => ({ series, d, ms: times[`${series} ${d}`] })));
  return {
    markdown: `${table(['d', ...SERIES], rows)}\n\n${figureTable([memory])}`,
    targets: [...targets, memory],
    charts: { 'growth.svg': timeChart(samples, 'time for one operation') },
  };
}
