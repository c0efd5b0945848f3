import { sep } from 'node:path';
import { utilityProcess } from 'electron';
import type { StartProcess } from '../../lab/job-process.ts';
import { builtPath } from '../paths.ts';

/** Solver processes under Electron. They, their workers and the kernel lie outside the archive. */
export function utilityProcesses(): StartProcess {
  const entry = builtPath('solver/main.js').replace(`app.asar${sep}`, `app.asar.unpacked${sep}`);
  return ({ onMessage, onExit }) => {
    const child = utilityProcess.fork(entry, [], { serviceName: 'Gibbs Lab solver' });
    let fatal: string | undefined;
    let doomed = false;
    // Before `spawn`, `kill` does nothing.
    child.once('spawn', () => doomed && child.kill());
    child.on('message', onMessage);
    child.on('error', (type, location) => (fatal = `${type} in ${location}`));
    child.once('exit', (code) => onExit(fatal ?? `exit code ${code}`));
    return {
      send: (request) => child.postMessage(request),
      kill() {
        doomed = true;
        child.kill();
      },
    };
  };
}
