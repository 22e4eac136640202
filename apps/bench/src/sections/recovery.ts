import { schemeById } from '@tropsig/codec';
import { recoverSecretKey } from '@tropsig/cryptanalysis';
import { generateKeyPair, type KeyOptions } from '@tropsig/scheme-core';
import { type Sample, timeChart } from '../chart.js';
import { median, timeOnce } from '../measure.js';
import { duration, type Result, type Target, table } from '../report.js';

interface Run {
  readonly d: number;
  readonly series: string;
  readonly times: number[];
  /** The times of the keys that were recovered. */
  readonly recovered: number[];
}

/** A key counts as recovered when it makes a signature that the public key accepts. */
function recoverKeys(series: string, d: number, count: number, options: KeyOptions = {}): Run {
  const scheme = schemeById('v1-patched');
  const message = new Uint8Array(32);
  const run: Run = { d, series, times: [], recovered: [] };
  for (let i = 0; i < count; i++) {
    const { publicKey } = generateKeyPair({ ...options, d, seed: `recovery ${i}` });
    const [ms, secretKey] = timeOnce(() => recoverSecretKey(publicKey));
    run.times.push(ms);
    if (secretKey && scheme.verify(scheme.sign(message, secretKey), message, publicKey)) run.recovered.push(ms);
  }
  return run;
}

export function recovery(): Result {
  const safe = (d: number, count = 20): Run => recoverKeys('zeroed ends', d, count);
  const uniform = (d: number, count = 20): Run => recoverKeys('uniform ends', d, count, { ends: 'uniform' });
  const [usual, large, usualUniform] = [safe(150, 100), safe(1000), uniform(150, 100)];
  const charted = [
    safe(50),
    safe(100),
    usual,
    safe(300),
    safe(500),
    large,
    safe(2000),
    safe(4096, 5),
    uniform(50),
    uniform(100),
    usualUniform,
  ];
  const runs = [...charted, recoverKeys('zeroed ends, r = 65535', 1000, 20, { r: 65535 })];

  const rows = runs.map(({ series, d, times, recovered }) => [
    series,
    d,
    `${recovered.length}/${times.length}`,
    duration(median(times)),
    duration(Math.max(...times)),
  ]);
  const targets: Target[] = [
    { what: 'Safe keys recovered at d = 150, of 100', value: usual.recovered.length, goal: ['≥', 99], unit: '' },
    { what: 'Their median time', value: median(usual.times), goal: ['≤', 5], unit: ' ms' },
    {
      what: 'Keys with uniform ends recovered within 5 s, of 100',
      value: usualUniform.recovered.filter((ms) => ms <= 5000).length,
      goal: ['≥', 95],
      unit: '',
    },
    { what: 'Median time at d = 1000', value: median(large.times), goal: ['≤', 2000], unit: ' ms' },
  ];
  const samples = charted.map(({ series, d, times }): Sample => ({ series, d, ms: median(times) }));
  return {
    markdown: table(['Keys', 'd', 'Recovered', 'Median', 'Slowest'], rows),
    targets,
    charts: { 'recovery.svg': timeChart(samples, 'median time to recover a key') },
  };
}
