// Run under each version of Node. It prints the times of sealed signatures, and of ML-DSA alone from the same source.

import { sealInUse } from '@tropsig/signer';
import { mlDsa, platformMlDsa, signer } from './contenders.js';
import { type Timings, timeInTurns } from './measure.js';

export interface SealTimes {
  readonly node: string;
  readonly backend: string;
  readonly sign: Timings;
  readonly verify: Timings;
}

const [sealed, alone] = [signer({}), sealInUse() === 'noble' ? mlDsa() : platformMlDsa()];
const [sign, verify] = (['sign', 'verify'] as const).map((task) => timeInTurns(sealed.tasks[task], alone.tasks[task]));
console.log(
  JSON.stringify({ node: process.versions.node.split('.')[0], backend: sealInUse(), sign, verify } satisfies SealTimes),
);
