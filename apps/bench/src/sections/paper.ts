import { SigningKey } from '@tropsig/signer';
import { workload } from '../fixtures.js';
import { bytesInUse, collectGarbage, mean, median } from '../measure.js';
import { figure, type Result, table } from '../report.js';

/** The table of the paper's §7, whose Kbytes and Mbytes we take as 1000 and 1,000,000 bytes. */
const PUBLISHED = [
  [100, '1,300', 370, 330, '400 kB', '400 kB'],
  [150, '2,000', 560, 500, '370 kB', '500 kB'],
  [200, '2,600', 740, 670, '470 kB', '600 kB'],
] as const;

/** What one call allocates, over batches short enough that no collection runs in most. */
function allocated(work: () => unknown): string {
  const batch = (): number => {
    collectGarbage();
    const before = bytesInUse();
    for (let i = 0; i < 64; i++) work();
    return (bytesInUse() - before) / 64;
  };
  return `${figure(median(Array.from({ length: 9 }, batch)) / 1000)} kB`;
}

export function paper(): Result {
  const rows = PUBLISHED.flatMap(([d, ...published]) => {
    const { cases, sign, verify } = workload('v1', d, 512);
    const sizes = cases.map(({ message }) => {
      const key = SigningKey.generate({ scheme: 'v1', seal: false, d });
      return [key.sign(message), key.verifyingKey.encode(), key.encode()].map(({ length }) => length);
    });
    const bytes = [0, 1, 2].map((column) => Math.round(mean(sizes.map((row) => row[column]))).toLocaleString('en'));
    return [
      [d, 'the paper', ...published],
      [d, 'tropsig', ...bytes, allocated(verify), allocated(() => [sign(), verify()])],
    ];
  });
  const header = [
    'd',
    'Source',
    'Signature, bytes',
    'Public key',
    'Secret key',
    'Memory, verify',
    'Memory, sign and verify',
  ];
  return { markdown: table(header, rows) };
}
