// The playground is private, so the server's package carries a copy of its build.
import { cpSync, rmSync } from 'node:fs';

const target = new URL('dist/playground', import.meta.url);
rmSync(target, { recursive: true, force: true });
cpSync(new URL('node_modules/@tropsig/playground/dist', import.meta.url), target, { recursive: true });
