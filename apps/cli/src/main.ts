import { run } from './arguments/parse.js';
import { wordsOf } from './arguments/words.js';
import { runToEnd } from './io/exit.js';
import { reportError } from './io/report.js';
import { printLine } from './io/terminal.js';
import { createProgram } from './program.js';

runToEnd(async () => {
  const program = createProgram();
  const words = wordsOf(process.argv.slice(2), program);
  try {
    await run(program, words);
  } catch (error) {
    const data = reportError(error);
    if (words.some(({ text, kind }) => kind === 'option' && text === '--json')) printLine(JSON.stringify(data));
  }
});
