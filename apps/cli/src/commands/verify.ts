import { statSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { type StepResult, TropsigError, type TrustVerdict } from '@tropsig/signer';
import { withFileName } from '@tropsig/signer/node';
import type { Command } from 'commander';
import { digestOf, typeAt } from '../io/files.js';
import { Inputs } from '../io/inputs.js';
import { inputName, STANDARD } from '../io/names.js';
import { type Report, type ReportOptions, reportEach } from '../io/report.js';
import { companionsIn, readSignature, signaturePathFor } from '../io/signatures.js';
import { table, usageError, warn } from '../io/terminal.js';
import { Trusted, type TrustFlags, trustedKeyFiles, trustOptions } from '../io/trusted.js';
import { addCommand } from '../options.js';

interface Flags extends ReportOptions, TrustFlags {
  readonly signature?: string;
  readonly explain?: boolean;
}

const FEW_FILES = 8;

function describe(
  name: string,
  verdict: TrustVerdict,
  steps: readonly StepResult[] | undefined,
  trusted: Trusted,
): Report {
  const data = { ...verdict, steps };
  const explained = table(
    (steps ?? []).map(({ step, passed, rule }) => ['', step, passed ? 'passed' : 'FAILED', rule]),
  );
  if (!verdict.valid) {
    const reason = verdict.cause === 'message' ? 'the file differs from the one signed' : verdict.reason;
    return { data, lines: steps ? [`${name}:`, ...explained] : [], refusal: `${name}: invalid: ${reason}` };
  }
  const { keyFile, summary } = trusted.signerOf(verdict);
  const comment = verdict.comment ? [`  comment: ${verdict.comment}`] : [];
  return { data: { ...data, keyFile }, lines: [`${name}: valid (${summary})`, ...comment, ...explained] };
}

/** Leaves out each FILE.tsig that is checked as the signature of its FILE. */
function withoutSignatures(files: readonly string[]): string[] {
  const companions = companionsIn(files);
  return files.filter((file) => {
    const signed = companions.get(file);
    if (signed === undefined) return true;
    if (!companions.has(signed)) return false;
    if (typeAt(file) !== 'signature') return true;
    warn(`warning: ${file} is a signature of a signature, and is not checked`);
    return false;
  });
}

async function verify(operands: string[], flags: Flags): Promise<void> {
  if (flags.signature !== undefined && operands.length > 1)
    throw usageError('--signature names one signature, so it takes one file');
  if (flags.signature === undefined && operands.includes(STANDARD))
    throw usageError('to verify stdin, give --signature');
  const files = withoutSignatures(operands);
  // Node waits at exit for V8's optimiser, which takes longer over SHAKE than a few verifications do without it.
  if (files.length <= FEW_FILES) setFlagsFromString('--no-opt');
  const keyFiles = trustedKeyFiles(flags);
  new Inputs([
    ...files,
    ...keyFiles,
    ...(flags.signature === undefined ? files.map(signaturePathFor) : [flags.signature]),
  ]);
  const trusted = new Trusted(keyFiles, flags);
  const { policy } = trusted;

  await reportEach(files, flags, (file) => {
    if (file !== STANDARD && withFileName(file, () => statSync(file)).isDirectory()) {
      throw new TropsigError('ERR_NOT_A_FILE', `${file}: is a folder, not a file`);
    }
    const signature = readSignature(flags.signature ?? signaturePathFor(file));
    const digest = digestOf(file, policy.hashFor(signature), flags);
    const steps = flags.explain ? policy.explain(signature, digest) : undefined;
    return describe(inputName(file), policy.verify(signature, digest), steps, trusted);
  });
}

export function addVerify(program: Command): void {
  const command = addCommand(program, 'verify <files...>', 'check each FILE against FILE.tsig', [
    'tropsig verify report.pdf notes.txt --key alice.pub --require-seal',
    "tropsig verify app.tar --key trusted/ --require-seal --comment 'release 1.2'",
    'tar c src | tropsig verify - --signature src.tsig',
  ]);
  for (const option of trustOptions()) command.addOption(option);
  command
    .option('-s, --signature <file>', 'read the signature from here')
    .option('--explain', "show each of the paper's steps and the seal, passed or failed")
    .action(verify);
}
