import { schemeById } from '@tropsig/codec';
import { audit, factor } from '@tropsig/cryptanalysis';
import { generateKeyPair, KEY_SHAPES, type KeyShape } from '@tropsig/scheme-core';
import { median, must, timeOnce } from '../measure.js';
import { duration, type Result, table } from '../report.js';

const KEYS = 10;
const BUDGET = 3e9;

/** The times of the keys that were factored. */
function factorKeys(shape: KeyShape): number[] {
  return Array.from({ length: KEYS }).flatMap((_, i) => {
    const { secretKey, publicKey } = generateKeyPair({ shape, seed: `shapes ${i}` });
    const options = { range: publicKey.params.r, budget: BUDGET };
    const [ms, { x, y }] = timeOnce(() => factor(publicKey.m, [secretKey.x.degree, secretKey.y.degree], options));
    if (!x || !y) return [];
    must(x.multiply(y).equals(publicKey.m));
    return ms;
  });
}

function keyless(shape: KeyShape, scheme: 'v1-patched' | 'v2', attack: string): string {
  const [{ successes }] = audit(schemeById(scheme), { shape, trials: KEYS, attacks: [attack] });
  return `${successes} of ${KEYS}`;
}

export function shapes(): Result {
  const times = new Map(KEY_SHAPES.map((shape) => [shape, factorKeys(shape)]));
  const rows = [...times].map(([shape, found]) => [
    `\`${shape}\``,
    `${found.length} of ${KEYS}`,
    ...(found.length > 0 ? [median(found), Math.max(...found)].map(duration) : ['', '']),
    keyless(shape, 'v1-patched', 'double-division'),
    keyless(shape, 'v2', 'zero-mask'),
  ]);
  const header = [
    'Shape',
    'Keys recovered',
    'Median',
    'Slowest',
    '`double-division` forges v1-patched',
    '`zero-mask` forges v2',
  ];
  const quick = times.get('parabola')?.filter((ms) => ms <= 60_000);
  return {
    markdown: table(header, rows),
    targets: [
      { what: 'Walk keys recovered, of 10', value: times.get('walk')?.length ?? 0, goal: ['≥', 9], unit: '' },
      {
        what: 'Parabola keys recovered within a minute each, of 10',
        value: quick?.length ?? 0,
        goal: ['≥', 5],
        unit: '',
      },
    ],
  };
}
