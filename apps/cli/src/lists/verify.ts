import { dirname, join } from 'node:path';
import {
  type FileReport,
  type FolderVerdict,
  type VerifyListedOptions,
  verifyFolder,
  verifyList,
  verifyListed,
} from '@tropsig/checksums/node';
import type { Verification } from '@tropsig/signer';
import { readSignature } from '../files/read.js';
import type { Trusted } from '../keys/trusted.js';
import { checkName, concealed, isTaken } from '../paths/names.js';
import { describeVerdict } from '../reports/verdict.js';
import { EXIT, raiseExitCode } from '../terminal/exit.js';
import { warn } from '../terminal/output.js';
import { progressBar } from '../terminal/progress.js';
import type { Report } from '../terminal/report.js';
import { count, type ListFlags } from './options.js';

export interface VerifyFlags extends ListFlags {
  readonly signature?: string;
  readonly explain?: boolean;
  readonly check?: boolean;
  readonly allowExtra?: boolean;
  readonly ignoreMissing?: boolean;
}

type Found = Verification<string> & FileReport & Pick<FolderVerdict, 'warnings' | 'steps'>;

function describe(name: string, folder: string, verdict: Found, trusted: Trusted, flags: VerifyFlags): Report {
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
  const report = describeVerdict(name, verdict, trusted, { subject: 'list', summary: summary.join(', ') });
  const warnings = verdict.warnings.map((warning) => `warning: ${warning}`);
  return { ...report, lines: [...linesFor(true), ...report.lines], problems: [...warnings, ...linesFor(false)] };
}

function commonOptions(path: string, flags: VerifyFlags): Omit<VerifyListedOptions, 'hash'> {
  const signature = flags.signature === undefined ? undefined : readSignature(flags.signature);
  return { signature, explain: flags.explain, threads: flags.threads, onProgress: progressBar(path, flags) };
}

/** `path` is a folder or, with --check, a list. */
export async function verifyWhole(path: string, trusted: Trusted, flags: VerifyFlags): Promise<Report> {
  checkName(path);
  const { hash, list, exclude, allowExtra, ignoreMissing, followLinks } = flags;
  const options = { ...commonOptions(path, flags), ignoreMissing, followLinks };
  const verdict = flags.check
    ? await verifyList(path, trusted.policy, options)
    : await verifyFolder(path, trusted.policy, { ...options, hash, list, exclude, allowExtra });
  return describe(path, flags.check ? dirname(path) : path, verdict, trusted, flags);
}

/** A report for each of the files and folders, by name. */
export async function verifyNamed(
  list: string,
  files: readonly string[],
  trusted: Trusted,
  flags: VerifyFlags,
): Promise<Map<string, Report>> {
  for (const file of files) checkName(file);
  const { hash, exclude, allowExtra, ignoreMissing, followLinks } = flags;
  const options = { ...commonOptions(list, flags), hash, exclude, allowExtra, ignoreMissing, followLinks };
  const verdict = await verifyListed(list, files, trusted.policy, options);
  const { each = [], steps, warnings } = verdict;
  // No path is to blame, as when none was left to check.
  if (!verdict.valid && each.every(({ valid }) => valid))
    return new Map([[list, describe(list, dirname(list), verdict, trusted, flags)]]);
  for (const warning of warnings) warn(`warning: ${concealed(warning)}`);
  if (verdict.unreadable.length > 0) raiseExitCode(EXIT.error);
  const wording = { subject: `list ${list}`, summary: `in ${list}` };
  const aboutFiles = new Set(each.flatMap((it) => it.warnings ?? []));
  const aboutList = warnings.filter((warning) => warning.startsWith(`${list}: `) && !aboutFiles.has(warning));
  return new Map(
    each.map(({ file, inside, warnings: own = [], ...judged }) => {
      const shown = isTaken(file) ? file : concealed(file);
      const report = inside
        ? describe(file, file, { ...judged, ...inside, steps, warnings: [] }, trusted, flags)
        : describeVerdict(shown, { ...judged, steps }, trusted, wording);
      const data = { file: shown, ...report.data, list, warnings: [...aboutList, ...own].map(concealed) };
      return [file, { ...report, data }];
    }),
  );
}
