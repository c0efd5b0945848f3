import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import type { TargetState } from '../../../../src-shared/contract/data.ts';
import { counted } from '../../../../src-shared/display.ts';
import { InputError, withPlace } from '../../../../src-shared/input-error.ts';
import { parseSites } from '../../../../src-shared/physics/sites.ts';
import { isParametric } from '../../../../src-shared/runs/parameters.ts';
import { ENTROPY_UNITS, type EntropyUnit } from '../../../../src-shared/runs/quantity-text.ts';
import { nestedSentence, verdictSentence } from '../../../../src-shared/runs/verdict.ts';
import { targetStateOf } from '../../../lab/inputs.ts';
import { choice, count } from '../arguments.ts';
import { addStateFlags, stateFromFlags, type StateFlags } from '../condition-flags.ts';
import { printQuantities } from '../physics-report.ts';
import { readPaths } from '../read-flags.ts';
import { tellCautions } from '../run-report.ts';
import { answer, print, showProgress, tell } from '../terminal.ts';
import { withLab } from '../with-lab.ts';

interface Flags extends StateFlags {
  sites?: string;
  with?: string;
  fidelity?: string;
  qubitOrder?: 'left' | 'right';
  unit?: EntropyUnit;
  thorough?: boolean;
}

export function addQuantityCommands(program: Command): void {
  addStateFlags(program.command('quantities'))
    .optionsGroup('Options:')
    .description("compute the energy, entropies and entanglement of a run's state, with errors")
    .argument('<id>', 'the run', count)
    .option('--sites <list>', 'compute them for these qubits alone, as in 0-4,7')
    .option('--with <list>', 'the other side of the mutual information (default: the rest)')
    .option(
      '--fidelity <state>',
      'also compute the fidelity to a vector or a density matrix in a file, or to bell, psi-, ghz, w, 01+-, …',
    )
    .addOption(
      choice('--qubit-order <side>', 'where qubit 0 stands in that file', ['left', 'right']),
    )
    .addOption(
      choice(
        '--unit <unit>',
        'the unit of the entropies that are shown (default: nats, as in JSON)',
        ENTROPY_UNITS,
      ),
    )
    .option('--thorough', 'also compute what would take long')
    .action(
      withLab<Flags, [number]>(async (lab, flags, id) => {
        const [sites, partner] = (['sites', 'with'] as const).map((name) =>
          ifSites(name, flags[name]),
        );
        const fidelity = await targetFromFlags(flags);
        lab.listen((event) => event.type === 'analysis-progress' && showProgress(event.stage));
        const found = await lab.call('runs.quantities', {
          id,
          sites,
          partner,
          fidelity,
          thorough: flags.thorough,
          ...stateFromFlags(flags),
        });
        await tellCautions(lab, [id]);
        answer(flags.json, found, () => printQuantities(found, flags.unit));
      }),
    );

  program
    .command('compare')
    .description('say whether the larger of two nested models of the same data is justified')
    .argument('<id>', 'one run', count)
    .argument('<other>', 'the other', count)
    .action(
      withLab<object, [number, number]>(async (lab, { json }, ...ids) => {
        const test = await lab.call('runs.testNested', { ids });
        const runs = await Promise.all(ids.map((id) => lab.call('runs.get', { id })));
        answer(json, test, () => {
          for (const run of runs)
            print(
              `Run ${run.id}, ${counted(run.termCount, isParametric(run) ? 'parameter' : 'term')}, ${run.status}. ${verdictSentence(run) ?? ''}`,
            );
          print(nestedSentence(test));
        });
        if ('reason' in test) process.exitCode = 1;
      }),
    );
}

function ifSites(flag: string, text: string | undefined): number[] | undefined {
  return text === undefined ? undefined : withPlace(`--${flag}`, () => parseSites(text));
}

async function targetFromFlags({ fidelity, qubitOrder }: Flags): Promise<TargetState | undefined> {
  const isFile = fidelity !== undefined && (existsSync(fidelity) || /[./\\]/.test(fidelity));
  if (qubitOrder && !isFile)
    throw new InputError('--qubit-order says how to read a file, and no file is given');
  if (!isFile) return fidelity;
  const read = await readPaths(
    [fidelity],
    { qubitOrder },
    { purpose: 'state', withoutAdvice: true },
  );
  for (const notice of read.source.notices) tell(`${read.source.name}: ${notice}`);
  return targetStateOf(fidelity, read);
}
