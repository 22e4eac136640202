// A hidden prompt on the terminal itself, so that stdin stays free for data and `2>log` hides nothing.
// The current prompt libraries need Node 22, and this must run on Node 20.

import { closeSync, openSync, writeSync } from 'node:fs';
import type { ReadStream } from 'node:tty';
import { printable } from '@tropsig/codec';
import { type Line, LineEditor } from './line-editor.js';
import { usageError } from './output.js';

const WINDOWS = process.platform === 'win32';

class Terminal {
  readonly #input: ReadStream;
  readonly #output: number;
  readonly #bytes: AsyncGenerator<number>;
  #question = '';
  #afterReturn = false;

  constructor() {
    const { ReadStream } = process.getBuiltinModule('node:tty');
    this.#output = openSync(WINDOWS ? '\\\\.\\CONOUT$' : '/dev/tty', 'r+');
    this.#input = new ReadStream(openSync(WINDOWS ? '\\\\.\\CONIN$' : '/dev/tty', 'r+'));
    this.#input.setRawMode(true);
    this.#bytes = (async function* (chunks: AsyncIterable<Buffer>) {
      for await (const chunk of chunks) yield* chunk;
    })(this.#input);
    process.on('SIGCONT', this.#resume);
  }

  /** A shell turns echo back on for a stopped job. Node sets a mode only if it differs from the one that it last set. */
  readonly #resume = (): void => {
    this.#input.setRawMode(false).setRawMode(true);
    writeSync(this.#output, `\r${this.#question}`);
  };

  /** Raw mode keeps the terminal from sending signals, so this sends them as it would: to the whole foreground job. */
  #signal(name: NodeJS.Signals): void {
    if (WINDOWS && name !== 'SIGINT') return;
    this.#input.setRawMode(false);
    writeSync(this.#output, '\n');
    process.kill(WINDOWS ? process.pid : 0, name);
    this.#input.setRawMode(true);
  }

  async ask(question: string): Promise<Line> {
    this.#question = `${printable(question)}: `;
    writeSync(this.#output, this.#question);
    for (let editor = new LineEditor(); ; ) {
      const { done, value: byte } = await this.#bytes.next();
      const endsCrLf = byte === 10 && this.#afterReturn;
      this.#afterReturn = byte === 13;
      const command = done ? 'end' : endsCrLf ? undefined : editor.press(byte);
      if (command === 'enter' || command === 'end') {
        this.#question = '';
        if (!done) writeSync(this.#output, '\n');
        if (command === 'end') throw usageError('cancelled; nothing was changed');
        return editor.line;
      }
      if (command) {
        this.#signal(command);
        // The question is asked anew, so the answer starts anew.
        editor = new LineEditor();
      }
    }
  }

  close(): void {
    process.off('SIGCONT', this.#resume);
    if (!this.#input.destroyed) this.#input.setRawMode(false).destroy();
    closeSync(this.#output);
  }
}

let terminal: Terminal | undefined;
let holders = 0;

/** Keeps echo off from the first prompt within `work` to its end, so that typing ahead is neither shown nor lost. */
export async function holdingTerminal<Result>(work: () => Promise<Result>): Promise<Result> {
  holders++;
  try {
    return await work();
  } finally {
    if (--holders === 0) {
      terminal?.close();
      terminal = undefined;
    }
  }
}

/** Asks each question without echoing the answer. Undefined if there is no terminal. */
export function promptHidden(...questions: readonly string[]): Promise<Line[] | undefined> {
  return holdingTerminal(async () => {
    try {
      terminal ??= new Terminal();
    } catch {
      return undefined;
    }
    const answers: Line[] = [];
    for (const question of questions) answers.push(await terminal.ask(question));
    return answers;
  });
}
