import { fileURLToPath } from 'node:url';
import { workload } from '../fixtures.js';
import { sealedInputs, verificationsPerSecond } from '../load.js';
import { bytesInUse, collectGarbage, median } from '../measure.js';
import { node24, run } from '../programs.js';
import { duration, figure, figureTable, type Result, type Target } from '../report.js';
import type { SealTimes } from '../seal-times.js';
import { withServer } from '../server-process.js';

/** Hides the platform's ML-DSA, so that the signer falls back on noble. */
const WITHOUT_PLATFORM = "data:text/javascript,process.getBuiltinModule('node:crypto').createPrivateKey = undefined";

function againstAlone(node: string): Target[] {
  const measured: SealTimes = JSON.parse(run('.', [node, fileURLToPath(new URL('../seal-times.js', import.meta.url))]));
  const isNoble = measured.backend === 'noble';
  return (['verify', 'sign'] as const).map((task) => {
    const { times, ratio } = measured[task];
    // The table of peers has the times on this Node.
    const [ours, alone] = times.map((time) => (node === process.execPath ? '' : ` (${duration(time)})`));
    const what = `Sealed ${task} on Node ${measured.node}${ours}: time against ${isNoble ? 'noble' : "OpenSSL's ML-DSA-65"} alone${alone}`;
    return { what, value: ratio, goal: ['≤', isNoble ? 1.1 : 1.25], unit: '×' };
  });
}

function serverGain(node: string): Promise<Target> {
  const inputs = sealedInputs();
  return withServer(
    (platform) =>
      withServer(
        async (noble) => {
          const rounds: number[][] = [];
          for (let round = 0; round < 6; round++)
            rounds.push([
              await verificationsPerSecond(platform, inputs, 2000),
              await verificationsPerSecond(noble, inputs, 2000),
            ]);
          const [ours, other, value] = [([a]: number[]) => a, ([, b]: number[]) => b, ([a, b]: number[]) => a / b].map(
            (pick) => median(rounds.slice(1).map(pick)),
          );
          const what = `Server on Node 24, sealed verifications (${figure(ours)}/s): against the same on noble (${figure(other)}/s)`;
          return { what, value, goal: ['≥', 1.4], unit: '×' };
        },
        { node, preload: WITHOUT_PLATFORM },
      ),
    { node },
  );
}

function keptKey(): Target {
  const count = 10_000;
  collectGarbage();
  const before = bytesInUse();
  const keys = Array.from({ length: count }, () => {
    const { cases, sign, verify } = workload('v2', 150, 1);
    for (let i = 0; i < 5; i++) {
      sign();
      verify();
    }
    return cases[0].publicKey;
  });
  collectGarbage();
  const what = 'Memory that a public key holds, of 10,000 that were each kept after five signatures';
  return { what, value: (bytesInUse() - before) / keys.length / 1000, goal: ['≤', 3], unit: ' kB' };
}

export async function seal(): Promise<Result> {
  const newer = node24();
  const withPlatform = newer ?? (process.versions.node.startsWith('24.') ? process.execPath : undefined);
  const targets = [
    ...againstAlone(process.execPath),
    ...(newer ? againstAlone(newer) : []),
    ...(withPlatform ? [await serverGain(withPlatform)] : []),
    keptKey(),
  ];
  return { markdown: figureTable(targets), targets };
}
