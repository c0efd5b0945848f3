import type { JobMessage, JobRequest } from '../../src-shared/contract/jobs.ts';

/** `process.parentPort` in an Electron utility process. */
interface ParentPort {
  on(event: 'message', listener: (event: { data: JobRequest }) => void): void;
  postMessage(message: JobMessage): void;
}

export interface Channel {
  onRequest(listener: (request: JobRequest) => void): void;
  send(message: JobMessage): void;
}

const ORPHAN_CHECK_MS = 200;

/** The link to the parent, under Electron or Node. The process ends as soon as the parent has. */
export function openChannel(): Channel {
  const parent = process.ppid;
  const leaveIfOrphaned = (): void => {
    if (process.ppid !== parent) process.exit(1);
  };
  setInterval(leaveIfOrphaned, ORPHAN_CHECK_MS);
  process.on('disconnect', () => process.exit(1));
  // Ctrl-C reaches the whole process group, and the parent decides what it means.
  process.on('SIGINT', () => {});

  const port = (process as unknown as { parentPort?: ParentPort }).parentPort;
  return {
    onRequest(listener) {
      if (port) port.on('message', ({ data }) => listener(data));
      else process.on('message', listener);
    },
    send(message) {
      leaveIfOrphaned();
      if (port) port.postMessage(message);
      else process.send?.(message, (error) => error && process.exit(1));
    },
  };
}
