import type { Command } from 'commander';
import { InputError } from '../../../../src-shared/input-error.ts';
import { builtPath } from '../../paths.ts';
import { index } from '../arguments.ts';
import { answer, onInterrupt, print, tell } from '../terminal.ts';
import { withLab } from '../with-lab.ts';

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('serve the app to a browser on this machine')
    .option('--port <n>', 'the port to listen on (default: any free one)', index)
    .action(
      withLab<{ port?: number }>(async (lab, { port = 0, json }) => {
        const token = process.env.GIBBS_LAB_TOKEN || undefined;
        if (token && !/^[\w-]{16,}$/.test(token))
          throw new InputError('GIBBS_LAB_TOKEN must be 16 or more letters and digits');
        const stopped = new Promise((resolve) => onInterrupt(resolve));
        // Loaded here, since HTTP would slow the start of every other command.
        const { serveLab } = await import('../../web/server.ts');
        const { address, close } = await serveLab(lab, {
          pageFolder: builtPath('renderer'),
          port,
          token,
        });
        answer(json, { address }, () => print(`Gibbs Lab is at ${address}`));
        const { port: own } = new URL(address);
        tell(`From another machine: ssh -L ${own}:127.0.0.1:${own} THIS-HOST. Ctrl-C stops it.`);
        await stopped;
        await close();
      }),
    );
}
