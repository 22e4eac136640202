import { setFlagsFromString } from 'node:v8';
import type { StepResult, Verification } from '@tropsig/signer';
import type { Command } from 'commander';
import {
  checkReadable,
  checkStdin,
  digestOf,
  inputName,
  readSignature,
  STANDARD,
  signaturePathFor,
} from '../io/files.js';
import { keyPath, readVerifyingKey, warnIfBare } from '../io/keys.js';
import { type Report, type ReportOptions, reportEach } from '../io/report.js';
import { table, usageError } from '../io/terminal.js';
import { addCommand, keyOption } from '../options.js';

interface Flags extends ReportOptions {
  readonly key?: string;
  readonly signature?: string;
  readonly explain?: boolean;
}

const FEW_FILES = 8;

function describe(name: string, verdict: Verification, steps: readonly StepResult[] | undefined): Report {
  const data = { ...verdict, steps };
  const explained = table(
    (steps ?? []).map(({ step, passed, rule }) => ['', step, passed ? 'passed' : 'FAILED', rule]),
  );
  if (!verdict.valid) {
    const reason = verdict.cause === 'message' ? 'the file differs from the one signed' : verdict.reason;
    return { data, lines: steps ? [`${name}:`, ...explained] : [], refusal: `${name}: invalid: ${reason}` };
  }
  const summary = `${name}: valid (${verdict.scheme}, ${verdict.sealed ? 'sealed' : 'bare'}, key ${verdict.fingerprint.slice(0, 16)})`;
  return { data, lines: [summary, ...(verdict.comment ? [`  comment: ${verdict.comment}`] : []), ...explained] };
}

async function verify(files: string[], flags: Flags): Promise<void> {
  if (flags.signature !== undefined && files.length > 1)
    throw usageError('--signature names one signature, so it takes one file');
  if (flags.signature === undefined && files.includes(STANDARD)) throw usageError('to verify stdin, give --signature');
  // Node waits at exit for V8's optimiser, which takes longer over SHAKE than a few verifications do without it.
  if (files.length <= FEW_FILES) setFlagsFromString('--no-opt');
  const path = keyPath(flags.key, 'pub');
  checkStdin(...files, path, flags.signature);
  const key = readVerifyingKey(path);
  warnIfBare(key);

  await reportEach(files, flags, (file) => {
    checkReadable(file);
    const signature = readSignature(flags.signature ?? signaturePathFor(file));
    const digest = digestOf(file, key.params.hash, flags);
    return describe(
      inputName(file),
      key.verify(signature, digest),
      flags.explain ? key.explain(signature, digest) : undefined,
    );
  });
}

export function addVerify(program: Command): void {
  addCommand(program, 'verify <files...>', 'check each FILE against FILE.tsig', [
    'tropsig verify report.pdf notes.txt --key alice.pub',
    'tropsig verify report.pdf --key alice.pub --explain',
    'tar c src | tropsig verify - --signature src.tsig',
  ])
    .addOption(keyOption('pub'))
    .option('-s, --signature <file>', 'read the signature from here')
    .option('--explain', "show each of the paper's steps and the seal, passed or failed")
    .action(verify);
}
