import { dirname, join } from 'node:path';
import { type FolderVerdict, verifyFolder, verifyList } from '@tropsig/checksums/node';
import { EXIT, raiseExitCode } from '../io/exit.js';
import { checkName } from '../io/names.js';
import { progressBar } from '../io/progress.js';
import type { Report, ReportOptions } from '../io/report.js';
import { readSignature } from '../io/signatures.js';
import type { Trusted } from '../io/trusted.js';
import { describeVerdict } from '../io/verdict.js';
import { count, type FolderFlags } from './options.js';

export interface VerifyFlags extends FolderFlags, ReportOptions {
  readonly signature?: string;
  readonly explain?: boolean;
  readonly check?: boolean;
  readonly allowExtra?: boolean;
  readonly ignoreMissing?: boolean;
}

function describe(name: string, folder: string, verdict: FolderVerdict, trusted: Trusted, flags: VerifyFlags): Report {
  const kinds = [
    { names: verdict.changed, text: 'changed' },
    { names: verdict.missing, text: 'missing', allowed: flags.ignoreMissing },
    { names: verdict.extra, text: 'not in the list', allowed: flags.allowExtra },
    { names: verdict.unreadable, text: 'unreadable' },
  ].filter(({ names }) => names.length > 0);
  const linesFor = (isAllowed: boolean): string[] =>
    kinds.flatMap(({ names, text, allowed = false }) =>
      allowed === isAllowed ? names.map((file) => `${join(folder, file)}: ${text}${allowed ? ' (allowed)' : ''}`) : [],
    );
  if (verdict.unreadable.length > 0) raiseExitCode(EXIT.error);

  const summary = [
    `${count(verdict.checked, 'file')} checked`,
    ...kinds.map(({ names, text }) => `${names.length} ${text}`),
  ];
  const report = describeVerdict(name, verdict, verdict.steps, trusted, {
    subject: 'list',
    summary: summary.join(', '),
  });
  const warnings = verdict.warnings.map((warning) => `warning: ${warning}`);
  return { ...report, lines: [...linesFor(true), ...report.lines], problems: [...warnings, ...linesFor(false)] };
}

/** `path` is a folder or, with --check, a list. */
export async function verifyListed(path: string, trusted: Trusted, flags: VerifyFlags): Promise<Report> {
  checkName(path);
  const { hash, list, exclude, allowExtra, ignoreMissing, explain } = flags;
  const signature = flags.signature === undefined ? undefined : readSignature(flags.signature);
  const options = { signature, ignoreMissing, explain, onProgress: progressBar(path, flags) };
  const verdict = flags.check
    ? await verifyList(path, trusted.policy, options)
    : await verifyFolder(path, trusted.policy, { ...options, hash, list, exclude, allowExtra });
  return describe(path, flags.check ? dirname(path) : path, verdict, trusted, flags);
}
