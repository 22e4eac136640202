// The `tropsig` command. Parsing the program takes longer than verifying a signature, so the build leaves V8's
// bytecode beside it (see compile.mjs). On any other Node or machine, the program is parsed as usual.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

const filename = join(__dirname, 'program.js');
const bytecode = `${filename}.${process.version}-${process.platform}-${process.arch}`;
const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;

// The program is one function expression, in ASCII.
new Script(readFileSync(filename, 'latin1'), { filename, cachedData }).runInThisContext()(require);
