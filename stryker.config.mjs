// Stryker plants small faults in the code that decides a verdict or replaces a file, one at a time, and runs the tests of
// that package alone. `npm run mutate` starts it in each package's folder.
import { basename, join } from 'node:path';

/** By folder: what is mutated there. */
export const MUTATED = {
  'packages/scheme-core': ['src/{verify,layout}.ts'],
  'packages/scheme-v1': ['src/*.ts'],
  'packages/scheme-v2': ['src/*.ts'],
  'packages/scheme-matrix': ['src/*.ts'],
  'packages/codec': ['src/{base64,binary,cbor,covered,formats,rules,scan}.ts'],
  'packages/files': ['src/{inputs,paths,replaceable,staged,write}.ts'],
  'packages/signer': [
    'src/{demands,public-key,signing-key,trust,verification,verifying-key}.ts',
    'src/seal/{index,noble}.ts',
    // Only Node 24 and later can run it.
    ...(Number.parseInt(process.versions.node, 10) >= 24 ? ['src/seal/platform.ts'] : []),
    'src/node/{files,replaceable,write}.ts',
  ],
  'packages/checksums': [
    'src/check/{blobs,compare,findings,named,parts,route,verdict}.ts',
    'src/node/verify/*.ts',
    'src/node/folders/{exclude,root,walk}.ts',
    'src/node/sign/output.ts',
  ],
  'packages/cryptanalysis': ['src/audit/{judge,result}.ts', 'src/target/calls.ts'],
  'apps/verify-page': ['src/check/*.ts', '!src/check/{wording,outcome}.ts'],
};

const [, mutate] = Object.entries(MUTATED).find(([folder]) => basename(folder) === basename(process.cwd())) ?? [];

export default {
  mutate,
  // The wording of messages is left out.
  mutator: { excludedMutations: ['StringLiteral'] },
  testRunner: 'vitest',
  plugins: ['@stryker-mutator/vitest-runner'],
  vitest: { configFile: join(import.meta.dirname, 'vitest.config.mjs') },
  // A copy would need TypeScript's compiler API, which version 7 lacks. Stryker puts the sources back when it ends.
  inPlace: true,
  disableTypeChecks: false,
  // A slow machine must not pass for an endless loop.
  timeoutMS: 30_000,
  concurrency: '100%',
  reporters: ['progress', 'clear-text', 'json', 'html'],
  clearTextReporter: { logTests: false, reportTests: false },
  thresholds: { high: 95, low: 95, break: 95 },
};
