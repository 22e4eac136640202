import { sealInUse } from '@tropsig/signer';

const FEW_KEYS_OR_SIGNATURES = 8;

/**
 * V8 optimises on threads of its own, and Node waits for them at exit. That takes longer over ML-DSA in JavaScript than a
 * few keys or signatures do without it. A changed flag makes Node compile its own modules from source, so `sealInUse`
 * loads node:crypto first.
 */
export function skipOptimiserFor(count: number): void {
  if (count <= FEW_KEYS_OR_SIGNATURES && sealInUse() === 'noble')
    process.getBuiltinModule('node:v8').setFlagsFromString('--no-opt');
}
