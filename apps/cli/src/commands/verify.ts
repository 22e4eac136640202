import { setFlagsFromString } from 'node:v8';
import type { Command } from 'commander';
import { startBatch } from '../files/batch.js';
import { verifyTask } from '../files/tasks.js';
import type { Setup } from '../files/worker.js';
import { checkFolderFlags, folderOptions } from '../folders/options.js';
import { type VerifyFlags, verifyListed } from '../folders/verify.js';
import { typeAt } from '../io/files.js';
import { Inputs, isFolder } from '../io/inputs.js';
import { inputName, STANDARD } from '../io/names.js';
import { reportEach } from '../io/report.js';
import { companionsIn, signaturePathFor } from '../io/signatures.js';
import { usageError, warn } from '../io/terminal.js';
import { Trusted, type TrustFlags, trustedKeyFiles, trustOptions } from '../io/trusted.js';
import { describeVerdict } from '../io/verdict.js';
import { addCommand } from '../options.js';

type Flags = VerifyFlags & TrustFlags;

const FEW_FILES = 8;

/** Leaves out each FILE.tsig that is checked as the signature of its FILE. */
function withoutSignatures(files: readonly string[]): string[] {
  const companions = companionsIn(files);
  return files.filter((file) => {
    const signed = companions.get(file);
    if (signed === undefined || isFolder(signed)) return true;
    if (!companions.has(signed)) return false;
    if (typeAt(file) !== 'signature') return true;
    warn(`warning: ${file} is a signature of a signature, and is not checked`);
    return false;
  });
}

function checkUsage(operands: readonly string[], folders: number, flags: Flags): void {
  const { signature, check, allowExtra, ignoreMissing } = flags;
  if (signature !== undefined && operands.length > 1)
    throw usageError('--signature names one signature, so it takes one file');
  if (check && (folders > 0 || operands.includes(STANDARD)))
    throw usageError("--check takes a list's file; for a folder, give --list");
  if (signature === undefined && operands.includes(STANDARD)) throw usageError('to verify stdin, give --signature');
  checkFolderFlags(flags, folders, {
    '--allow-extra': allowExtra,
    '--ignore-missing': check ? undefined : ignoreMissing,
  });
}

async function verify(operands: string[], flags: Flags): Promise<void> {
  const folders = new Set(operands.filter(isFolder));
  checkUsage(operands, folders.size, flags);
  const paths = withoutSignatures(operands);
  const isListed = (path: string): boolean => flags.check || folders.has(path);
  const jobs = paths
    .filter((path) => !isListed(path))
    .map((file) => ({ file, signature: flags.signature ?? signaturePathFor(file) }));
  // Node waits at exit for V8's optimiser, which takes longer over SHAKE than a few verifications do without it.
  if (jobs.length === paths.length && jobs.length <= FEW_FILES) setFlagsFromString('--no-opt');
  const keyFiles = trustedKeyFiles(flags);
  new Inputs([
    ...paths,
    ...keyFiles,
    ...(flags.signature === undefined ? jobs.map(({ signature }) => signature) : [flags.signature]),
  ]);
  const trusted = new Trusted(keyFiles, flags);

  const { keys, ...demands } = trusted.options;
  const setup = (): Setup => ({ keys: keys.map((key) => key.encode()), demands, explain: flags.explain });
  const next = startBatch(jobs, verifyTask(trusted.policy, flags.explain), setup, flags);
  await reportEach(paths, flags, async (path) => {
    if (isListed(path)) return verifyListed(path, trusted, flags);
    const { verdict, steps } = await next();
    return describeVerdict(inputName(path), verdict, steps, trusted);
  });
}

export function addVerify(program: Command): void {
  const command = addCommand(
    program,
    'verify <files...>',
    'check each FILE against FILE.tsig, or a FOLDER against its signed list',
    [
      'tropsig verify report.pdf notes.txt --key alice.pub --require-seal',
      "tropsig verify release/ --key trusted/ --require-seal --comment 'release 1.2'",
      'tropsig verify --check SHA256SUMS --key alice.pub --require-seal --ignore-missing',
      'tar c src | tropsig verify - --signature src.tsig',
    ],
  );
  for (const option of trustOptions()) command.addOption(option);
  command
    .option('-s, --signature <file>', 'read the signature from here')
    .option('--explain', "show each of the paper's steps and the seal, passed or failed")
    .option('--check', 'each FILE is a signed checksum list: also check the files that it names')
    .option('--ignore-missing', 'for a folder or --check: accept that some listed files are absent')
    .option('--allow-extra', 'for a folder: accept files that are not in the list');
  for (const option of folderOptions()) command.addOption(option);
  command.action(verify);
}
