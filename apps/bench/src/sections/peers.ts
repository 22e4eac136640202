import { type Contender, ed25519, falcon, mlDsa, scheme, signer } from '../contenders.js';
import { timeTasks } from '../measure.js';
import { duration, figureTable, type Result, type Target, table } from '../report.js';

const ED25519 = 'Ed25519 (node:crypto)';
const ML_DSA = 'ML-DSA-65 (noble)';
const SEALED = 'v2 sealed (the default), wire bytes';

export function peers(): Result {
  const contenders: [string, Contender][] = [
    ['v1', scheme('v1')],
    ['v2', scheme('v2')],
    ['v1 bare, wire bytes', signer({ scheme: 'v1', seal: false })],
    ['v2 bare, wire bytes', signer({ scheme: 'v2', seal: false })],
    [ED25519, ed25519()],
    [SEALED, signer({})],
    [ML_DSA, mlDsa()],
    ['Falcon-512 (noble)', falcon()],
  ];
  const [keygen, sign, verify] = (['keygen', 'sign', 'verify'] as const).map((operation) =>
    timeTasks(Object.fromEntries(contenders.map(([name, { tasks }]) => [name, tasks[operation]]))),
  );
  const rows = contenders.map(([name, { bytes }]) => [
    name,
    ...[keygen, sign, verify].map((times) => duration(times[name])),
    ...(bytes?.map(Math.round) ?? ['', '']),
  ]);

  const faster = (what: string, times: Record<string, number>, name: string, goal: number): Target => ({
    what: `${what}: speed against Ed25519`,
    value: times[ED25519] / times[name],
    goal: ['≥', goal],
    unit: '×',
  });
  const targets = ['v1', 'v2'].flatMap((id) => [
    faster(`\`${id}.verify\``, verify, id, 8),
    faster(`${id} bare verify from wire bytes`, verify, `${id} bare, wire bytes`, 5),
    faster(`\`${id}.sign\``, sign, id, 2.5),
    faster(`${id} bare sign to wire bytes`, sign, `${id} bare, wire bytes`, 1.2),
  ]);
  const header = ['Scheme', 'Key generation', 'Sign', 'Verify', 'Signature, bytes', 'Public key, bytes'];
  return { markdown: `${table(header, rows)}\n\n${figureTable(targets)}`, targets };
}
