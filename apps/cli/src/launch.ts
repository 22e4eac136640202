// The `tropsig` command. It turns on Node's compile cache where there is one, which must happen before the program
// is loaded. Node checks each entry against its source and a checksum.

import { lstatSync, mkdirSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';

/** Node's default folder is shared, and another user who got there first could plant code in it. */
function privateFolder(): string | undefined {
  const uid = process.getuid?.();
  const folder = join(process.getBuiltinModule('node:os').tmpdir(), `tropsig-compile-cache-${uid ?? 'user'}`);
  // A relative TMPDIR would let the current folder supply the code.
  if (!isAbsolute(folder)) return undefined;
  try {
    // Not recursively, which never returns under /proc.
    if (!lstatSync(folder, { throwIfNoEntry: false })) mkdirSync(folder, 0o700);
    const stats = lstatSync(folder);
    return stats.isDirectory() && (uid === undefined || (stats.uid === uid && !(stats.mode & 0o077)))
      ? folder
      : undefined;
  } catch {
    return undefined;
  }
}

const { enableCompileCache } = process.getBuiltinModule('node:module') as {
  enableCompileCache?(folder: string): unknown;
};
const folder = enableCompileCache && privateFolder();
if (folder) enableCompileCache?.(folder);

// A program that cannot be loaded gives no answer, and 1 would say that a signature is invalid.
process.exitCode = 2;
try {
  require(join(__dirname, 'program.cjs'));
} catch (error) {
  console.error(`tropsig: the program is damaged; install it again (${error instanceof Error ? error.name : 'error'})`);
}
