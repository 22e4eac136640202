import { run } from './arguments/parse.js';
import { type Word, wordsOf } from './arguments/words.js';
import { createProgram } from './program.js';
import { runToEnd } from './terminal/exit.js';
import { printLine } from './terminal/output.js';
import { reportError } from './terminal/report.js';

runToEnd(async () => {
  const args = process.argv.slice(2);
  let words: Word[] = [];
  try {
    const program = await createProgram(args);
    words = wordsOf(args, program);
    await run(program, words);
  } catch (error) {
    const data = reportError(error);
    if (words.some(({ text, kind }) => kind === 'option' && text === '--json')) printLine(JSON.stringify(data));
  }
});
