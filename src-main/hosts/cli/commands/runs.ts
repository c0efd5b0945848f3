import type { Command } from 'commander';
import { STATUSES } from '../../../../src-shared/contract/result.ts';
import type { Status } from '../../../../src-shared/contract/result.ts';
import { duration, ifAny, magnitude } from '../../../../src-shared/display.ts';
import { pValueText, verdictLabel } from '../../../../src-shared/runs/verdict.ts';
import { choice, count, each } from '../arguments.ts';
import { showStoredRun } from '../run-report.ts';
import { answer, print, printTable } from '../terminal.ts';
import { withLab } from '../with-lab.ts';

export function addRunCommands(program: Command): void {
  program
    .command('runs')
    .description('list runs, the newest first')
    .option('--search <words>', 'find these words in the name, model, data, tags or notes')
    .addOption(choice('--status <status>', 'list only the runs with this status', STATUSES))
    .option('--limit <n>', 'list at most this many runs', count)
    .action(
      withLab<{ search?: string; status?: Status; limit?: number }>(
        async (lab, { json, search, status, limit }) => {
          const { runs } = await lab.call('runs.list', {
            search,
            limit,
            statuses: status && [status],
          });
          answer(json, runs, () => {
            if (runs.length === 0) return print('No runs.');
            printTable(runs, [
              { header: 'id', cell: ({ id }) => id },
              { header: 'status', cell: (run) => run.status, left: true },
              { header: 'model', cell: (run) => verdictLabel(run), left: true },
              {
                header: 'p',
                cell: ({ goodness }) => ifAny(goodness, ({ p }) => pValueText(p)),
              },
              { header: 'name', cell: ({ name }) => name, left: true },
              { header: 'qubits', cell: ({ qubits }) => qubits },
              { header: 'terms', cell: ({ termCount }) => termCount },
              { header: 'solver', cell: ({ solver }) => solver, left: true },
              { header: 'engine', cell: ({ engine }) => engine, left: true },
              { header: 'iterations', cell: ({ iterations }) => iterations },
              { header: 'residual', cell: ({ residual }) => ifAny(residual, magnitude) },
              { header: 'time', cell: ({ totalSeconds }) => ifAny(totalSeconds, duration) },
              {
                header: 'created (UTC)',
                cell: ({ createdAt }) => createdAt.slice(0, 16).replace('T', ' '),
                left: true,
              },
            ]);
          });
        },
      ),
    );

  program
    .command('show')
    .description("print a run's result")
    .argument('<id>', 'the run', count)
    .action(
      withLab<object, [number]>((lab, { json }, id) =>
        lab.use((context) => showStoredRun(context, context.store.runs.get(id), json)),
      ),
    );

  program
    .command('cancel')
    .description('stop runs, whichever program is running them')
    .argument('<ids...>', 'the runs', each(count))
    .action(
      withLab<object, [number[]]>(async (lab, { json }, ids) => {
        for (const id of ids) await lab.call('runs.get', { id });
        await lab.call('runs.cancel', { ids });
        answer(json, { ids }, () => print(`Asked to stop: ${ids.join(', ')}.`));
      }),
    );
}
