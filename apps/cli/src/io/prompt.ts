import { openSync } from 'node:fs';
import type { ReadStream } from 'node:tty';
import { isTerminal, printable, STDERR, usageError, writeRaw } from './terminal.js';

/** The terminal itself, so that stdin stays free for data. */
function openTerminal(): ReadStream | undefined {
  try {
    if (!isTerminal(0) && !isTerminal(STDERR)) return undefined;
    const { ReadStream } = process.getBuiltinModule('node:tty');
    return new ReadStream(openSync(process.platform === 'win32' ? '\\\\.\\CONIN$' : '/dev/tty', 'r+'));
  } catch {
    return undefined;
  }
}

/** Asks each question without echoing the answer. Undefined if there is no terminal. */
export async function promptHidden(...questions: readonly string[]): Promise<string[] | undefined> {
  const input = openTerminal();
  if (!input) return undefined;
  const { createInterface } = process.getBuiltinModule('node:readline');
  // With no output, readline edits the line and echoes nothing.
  const reader = createInterface({ input, terminal: true, historySize: 0 });
  const lines = reader[Symbol.asyncIterator]();
  try {
    const answers: string[] = [];
    for (const question of questions) {
      writeRaw(STDERR, `${printable(question)}: `);
      const { done, value } = await lines.next();
      writeRaw(STDERR, '\n');
      if (done) throw usageError('cancelled; nothing was changed');
      answers.push(value);
    }
    return answers;
  } finally {
    reader.close();
    input.destroy();
  }
}
