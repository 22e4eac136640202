import { CommanderError } from 'commander';
import { reportError } from './io/report.js';
import { printLine, usageError } from './io/terminal.js';
import { createProgram } from './program.js';

/** On one line, and without the value of a mistyped option, which may be a passphrase. */
function usageMessage({ code, message }: CommanderError): string {
  if (code === 'commander.help') return 'give a command';
  const text = message.replace(/^error: /, '').replace(/\n(\(Did you mean [^\n]*)$/, ' $1');
  return code === 'commander.unknownOption' ? text.replace(/('--[^=']*|'-[^-])=?.*'/s, "$1'") : text;
}

async function main(): Promise<void> {
  const program = createProgram();
  try {
    await program.parseAsync();
  } catch (thrown) {
    if (thrown instanceof CommanderError && thrown.exitCode === 0) return;
    const data = reportError(thrown instanceof CommanderError ? usageError(usageMessage(thrown)) : thrown);
    if (program.commands.some((command) => command.opts().json)) printLine(JSON.stringify(data));
  }
}

// Only a broken stdout gets here, and it has been reported.
main().catch(() => {
  process.exitCode = 2;
});
