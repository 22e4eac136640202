// The work on one file of many, which any thread can do.

import { statSync } from 'node:fs';
import type { Digest, Format, HashName, SigningKey, StepResult, TrustPolicy, TrustVerdict } from '@tropsig/signer';
import { type Task, withFileName } from '@tropsig/signer/node';
import { readDigest, typeAt, writeOutput } from '../io/files.js';
import { alreadyExists } from '../io/inputs.js';
import { isStdout, STANDARD } from '../io/names.js';
import { readSignature } from '../io/signatures.js';

export interface FileJob {
  readonly file: string;
  /** The signature's path. */
  readonly signature: string;
}

export type FileTask<Value> = Task<FileJob, Value>;

export interface SignSettings {
  readonly comment?: string;
  readonly format: Format;
  readonly force?: boolean;
}

export interface Checked {
  readonly verdict: TrustVerdict;
  readonly steps?: readonly StepResult[];
}

function digestAdvancing(file: string, hash: HashName, advance: (bytes: number) => void): Digest {
  let before = 0;
  return readDigest(file, hash, (done) => {
    advance(done - before);
    before = done;
  });
}

export function signTask(key: SigningKey, { comment, format, force }: SignSettings): FileTask<void> {
  return ({ file, signature: out }, advance) => {
    if (!force && typeAt(out)?.endsWith('key') && !isStdout(out)) throw alreadyExists(out);
    const signature = key.sign(digestAdvancing(file, key.verifyingKey.params.hash, advance), { comment, format });
    writeOutput(out, signature, format, { overwrite: true });
  };
}

export function verifyTask(policy: TrustPolicy, explain: boolean | undefined): FileTask<Checked> {
  return ({ file, signature: path }, advance) => {
    try {
      const signature = readSignature(path);
      const digest = digestAdvancing(file, policy.hashFor(signature), advance);
      return {
        verdict: policy.verify(signature, digest),
        steps: explain ? policy.explain(signature, digest) : undefined,
      };
    } catch (error) {
      // A missing file is the news, and not that its signature is missing too.
      if (file !== STANDARD) withFileName(file, () => statSync(file));
      throw error;
    }
  };
}
