import { resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../../src-shared/input-error.ts';
import { JobRunner } from '../../lab/job-process.ts';
import { Lab } from '../../lab/lab.ts';
import { nodeProcesses } from '../node-process.ts';
import { builtPath, defaultDatabasePath } from '../paths.ts';
import { clearProgress } from './terminal.ts';

export interface Globals {
  db?: string;
  json?: boolean;
  /** Only `simulate`, and `learn` with --no-save, have this flag. */
  progress?: boolean;
}

type Action<Tool> = <Options, Args extends unknown[] = []>(
  work: (tool: Tool, options: Options & Globals, ...args: Args) => Promise<void>,
) => (this: Command) => Promise<void>;

const processes = nodeProcesses(builtPath('solver/main.js'));

/** A command's action, given the tool that `open` makes, its options with the global ones, and its arguments. */
function action<Tool extends { close(): Promise<void> }>(
  open: (globals: Globals) => Tool,
): Action<Tool> {
  return <Options, Args extends unknown[] = []>(
    work: (tool: Tool, options: Options & Globals, ...args: Args) => Promise<void>,
  ) =>
    async function (this: Command): Promise<void> {
      const options = this.optsWithGlobals() as Options & Globals;
      const tool = open(options);
      try {
        await work(tool, options, ...(this.processedArgs as Args));
      } finally {
        clearProgress();
        await tool.close();
      }
    };
}

function openLab({ db }: Globals, asShard = false): Lab {
  if (db === '') throw new InputError('--db needs the name of a file');
  return new Lab(db ? resolve(db) : defaultDatabasePath(), processes, { asShard });
}

export const withLab = action(openLab);

/** For a cluster's task, whose database may lie on a network disk. */
export const withShard = action((globals) => openLab(globals, true));

/** For commands that record nothing, and so open no database. */
export const withJobs = action(() => new JobRunner(processes));
