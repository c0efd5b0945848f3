import { Command } from 'commander';
import { InputError, messageOf } from '../../../src-shared/input-error.ts';
import { PRODUCT_VERSION } from '../../lab/version.ts';
import { addAnalysisCommands } from './commands/analysis.ts';
import { addDataCommands } from './commands/data.ts';
import { addLearnCommands } from './commands/learn.ts';
import { addQuantityCommands } from './commands/quantities.ts';
import { addRunCommands } from './commands/runs.ts';
import { addServeCommand } from './commands/serve.ts';
import { addSimulateCommands } from './commands/simulate.ts';
import { addStudyCommands } from './commands/study.ts';
import { addTemplateCommand } from './commands/template.ts';
import { addTransferCommands } from './commands/transfer.ts';
import { tell } from './terminal.ts';

const program = new Command('gibbs-lab')
  .description(
    'Finds the Hamiltonian behind measurements of a thermal quantum state: shots, expectation values, or the curves of a magnet.',
  )
  .version(PRODUCT_VERSION)
  .option('--db <file>', "the database (default: the desktop app's)")
  .option('--json', 'print one JSON value')
  .configureHelp({ showGlobalOptions: true })
  .configureOutput({
    outputError: (text) => tell(text.replace(/^error:/, 'gibbs-lab:').trimEnd()),
  });

addLearnCommands(program);
addSimulateCommands(program);
addTemplateCommand(program);
addRunCommands(program);
addAnalysisCommands(program);
addQuantityCommands(program);
addDataCommands(program);
addTransferCommands(program);
addStudyCommands(program);
addServeCommand(program);

// A reader such as `head` may close the pipe early; that is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  tell(`gibbs-lab: cannot write the output: ${error.message}`);
  process.exitCode = 1;
});

try {
  await program.parseAsync();
} catch (error) {
  tell(`gibbs-lab: ${messageOf(error)}`);
  process.exitCode = error instanceof InputError ? 1 : 2;
}
