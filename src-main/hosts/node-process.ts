import { fork } from 'node:child_process';
import type { JobMessage } from '../../src-shared/contract/jobs.ts';
import type { StartProcess } from '../lab/job-process.ts';

/** Solver processes under plain Node. */
export function nodeProcesses(entry: string): StartProcess {
  return ({ onMessage, onExit }) => {
    const child = fork(entry, {
      serialization: 'advanced',
      execArgv: [],
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    child.on('message', (message) => onMessage(message as JobMessage));
    child.on('close', (code, signal) => onExit(signal ? `signal ${signal}` : `exit code ${code}`));
    // A failed start or send is followed by `close`, which reports it.
    child.on('error', () => {});
    return { send: (request) => child.send(request), kill: () => child.kill('SIGKILL') };
  };
}
