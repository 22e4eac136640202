import { type SchemeId, schemeById } from '@tropsig/codec';
import {
  ATTACKS,
  type AuditRow,
  attackById,
  audit,
  auditKey,
  auditSealed,
  type TrialOptions,
} from '@tropsig/cryptanalysis';
import { type Params, SigningKey } from '@tropsig/signer';
import { type Command, Option } from 'commander';
import { type AttackFlags, attemptsOption, NO_FORGERY, readSigned, signedOption } from '../attack-options.js';
import { Inputs } from '../io/inputs.js';
import { describeParams, readVerifyingKey } from '../io/keys.js';
import { withProgress } from '../io/progress.js';
import { report } from '../io/report.js';
import { table, usageError } from '../io/terminal.js';
import { addCommand, type KeyFlags, newKeyOptions, paramsFrom, wholeNumber } from '../options.js';

interface Flags extends AttackFlags, KeyFlags {
  readonly key?: string;
  readonly attack?: string[];
  readonly trials?: number;
}

interface Plan {
  readonly subject: { readonly scheme: SchemeId; readonly params: Params; readonly sealed: boolean };
  run(options: TrialOptions): AuditRow[];
}

function planFor(flags: Flags): Plan {
  if (flags.key !== undefined) {
    new Inputs([flags.key, ...(flags.signed ?? [])]);
    const key = readVerifyingKey(flags.key);
    const signed = readSigned(flags.signed ?? [], key, flags);
    return { subject: key, run: (options) => auditKey(key, { ...options, signed }) };
  }
  if (flags.signed) throw usageError('--signed goes with --key; fresh keys make their own signatures');
  // One key shows the defaults filled in, and refuses bad parameters before the first trial.
  const { scheme, params } = SigningKey.generate({
    ...paramsFrom(flags),
    scheme: flags.scheme,
    seal: false,
  }).verifyingKey;
  return {
    subject: { scheme, params, sealed: !flags.bare },
    run(trialOptions) {
      const options = { ...trialOptions, ...paramsFrom(flags) };
      return flags.bare ? audit(schemeById(scheme), options) : auditSealed(scheme, options);
    },
  };
}

function cellsOf(
  { attack, status, trials, successes, firstAttempt, pastSeal, medianMs }: AuditRow,
  sealed: boolean,
): string[] {
  const outcome =
    status === 'succeeded' ? (sealed && pastSeal === 0 ? 'stopped by the seal' : 'FORGED') : NO_FORGERY[status];
  if (medianMs === undefined) return [attack, outcome];
  const counts = [successes, firstAttempt, ...(sealed ? [pastSeal] : [])].map((count) => `${count}/${trials}`);
  return [attack, outcome, ...counts, `${medianMs.toFixed(2)} ms`];
}

function auditCommand(flags: Flags): void {
  const { trials, attempts, seed } = flags;
  const { subject, run } = planFor(flags);
  const attacks = flags.attack?.map(attackById);
  const rows = withProgress('attacking', flags, (onProgress) => run({ attacks, trials, attempts, seed, onProgress }));

  const { scheme, params, sealed } = subject;
  const counts = sealed ? ['tropical part', 'first attempt', 'past the seal'] : ['successes', 'first attempt'];
  const lines = [
    `${flags.key ?? 'fresh keys'}: ${scheme}, ${sealed ? 'sealed' : 'bare'} (${describeParams(params)}), seed ${seed}`,
    ...table([['attack', 'outcome', ...counts, 'median time'], ...rows.map((row) => cellsOf(row, sealed))]),
  ];
  report({ data: { ...subject, seed, attacks: rows }, lines }, flags);
}

export function addAudit(program: Command): void {
  const command = addCommand(program, 'audit', 'run every attack on a public key, or on fresh keys', [
    'tropsig audit --key alice.pub --signed report.pdf',
    'tropsig audit --scheme v1-patched --bare --degree 300 --trials 50',
  ]).option('-k, --key <file>', 'the public key to attack (default: a fresh key for each trial)');
  for (const option of newKeyOptions()) command.addOption(option.conflicts('key'));
  command
    .addOption(new Option('--attack <ids...>', 'only these attacks').choices(ATTACKS.map(({ id }) => id)))
    .addOption(signedOption())
    .option('--trials <n>', 'trials of each attack (default: 20)', wholeNumber)
    .addOption(attemptsOption())
    .option('--seed <text>', 'decides everything but the times; it is no secret', 'tropsig')
    .action(auditCommand);
}
