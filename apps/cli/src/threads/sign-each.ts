import { inputName, isStdout, STANDARD } from '../arguments/names.js';
import type { FormatFlag } from '../arguments/options.js';
import { defaultOutputFor } from '../arguments/signatures.js';
import { withHint } from '../files/hints.js';
import { checkOutput, checkShowable, reportingBeside } from '../files/write.js';
import type { ListFlags } from '../lists/options.js';
import { warn } from '../terminal/output.js';
import { reportEach } from '../terminal/report.js';
import { startBatch } from './batch.js';
import { signTask } from './tasks.js';
import type { Signing } from './work.js';

/** A signature for each file, and a list for each folder. */
export async function signEach(
  { files, folders, inputs, settings, key: open }: Signing,
  flags: ListFlags & FormatFlag & { out?: string },
): Promise<void> {
  const toStdout = flags.out === undefined ? files.includes(STANDARD) : isStdout(flags.out);
  const reporting = toStdout ? reportingBeside(flags.out ?? STANDARD, flags) : flags;
  const key = await open();
  const outputFor = (file: string): string => flags.out ?? defaultOutputFor(file);
  const jobs = files.flatMap((file) =>
    folders.has(file) ? [] : { file, signature: file === STANDARD ? outputFor(file) : flags.out },
  );
  const next = startBatch(jobs, signTask(key, settings), flags, {
    check({ file }) {
      checkOutput(outputFor(file), inputs, true);
      checkShowable(outputFor(file), flags.format);
    },
    // A folder's list must see the signatures that come before it, and none that come after.
    setup: folders.size > 0 ? undefined : () => ({ key: key.encode(), settings }),
  });
  await reportEach(files, reporting, async (file) => {
    if (folders.has(file))
      return (await import('../lists/sign.js')).signOneFolder(file, open, { ...settings, inputs }, flags);
    await next().catch((error: unknown) => Promise.reject(withHint(error, file, false)));
    const line = `${inputName(file)}: signed, ${outputFor(file)}`;
    if (toStdout && file !== STANDARD && flags.out === undefined && !flags.quiet) warn(line);
    return { data: { signature: outputFor(file), ...key.verifyingKey }, lines: [line] };
  });
}
