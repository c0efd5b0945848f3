// The entry file of a solver process, in every host. It runs the jobs that it is sent, until the parent ends it.
import { constants, setPriority } from 'node:os';
import { InputError, messageOf } from '../../src-shared/input-error.ts';
import { openChannel } from './channel.ts';
import { runJob } from './jobs/index.ts';
import { Reporter } from './reporter.ts';
import { openWorkbench } from './workbench.ts';

// The window, and everything else on the machine, goes first.
try {
  setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
} catch {
  // It was lower already, and may not be raised.
}

const channel = openChannel();
const reporter = new Reporter((progress) => channel.send({ type: 'progress', ...progress }));

function fail(error: unknown): void {
  reporter.flush();
  channel.send({ type: 'error', message: messageOf(error), badInput: error instanceof InputError });
}

// In a utility process an unhandled rejection only warns, and would look like a hang.
process.on('unhandledRejection', fail);
process.on('uncaughtException', fail);

const workbench = openWorkbench(new URL('.', import.meta.url), reporter);

channel.onRequest(async ({ job, input }) => {
  const output = await runJob(job, input, workbench);
  reporter.flush();
  channel.send({ type: 'done', output });
});
