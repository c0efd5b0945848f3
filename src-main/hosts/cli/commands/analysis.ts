import type { Command } from 'commander';
import { decimals, ifAny, magnitude, significant } from '../../../../src-shared/display.ts';
import { roundToError } from '../../../../src-shared/number-text.ts';
import { warningsFor } from '../../../../src-shared/runs/warning-text.ts';
import { count } from '../arguments.ts';
import { addStateFlags, stateFromFlags, type StateFlags } from '../condition-flags.ts';
import { commandLineControls } from '../controls.ts';
import { tellCautions } from '../run-report.ts';
import { answer, print, printTable } from '../terminal.ts';
import { withLab } from '../with-lab.ts';

export function addAnalysisCommands(program: Command): void {
  program
    .command('analyze')
    .description("give the rate of convergence that the paper's theory predicts for a run")
    .argument('<id>', 'the run', count)
    .action(
      withLab<object, [number]>(async (lab, { json }, id) => {
        const analysis = await lab.call('runs.analyze', { id });
        answer(json, analysis, () => {
          const {
            qisRadius,
            gdRadius,
            bestGdRadius,
            stepSize,
            bestStepSize,
            margin,
            conditionNumber,
          } = analysis;
          const methods: [string, number][] = [
            ['QIS', qisRadius],
            [`GD, η = ${significant(stepSize)}`, gdRadius],
            [`GD, best η = ${significant(bestStepSize)}`, bestGdRadius],
          ];
          printTable(methods, [
            { header: 'method', cell: ([name]) => name, left: true },
            { header: 'spectral radius r', cell: ([, r]) => decimals(r, 9) },
            {
              header: 'steps for a tenth of the loss',
              cell: ([, r]) => (r < 1 ? significant(-Math.LN10 / (2 * Math.log(r)), 3) : 'never'),
            },
          ]);
          print(`\nLeast eigenvalue of P − L: ${significant(margin)}`);
          print(`Condition number of L: ${ifAny(conditionNumber, significant) ?? 'singular'}`);
          for (const warning of warningsFor(analysis, commandLineControls()))
            print(`Note: ${warning}`);
        });
      }),
    );

  addStateFlags(program.command('predict'))
    .description("predict the values of observables in a run's state")
    .argument('<id>', 'the run', count)
    .argument('<observables...>', 'as in "X0 Z2" or "0.5 + 0.5 Z0 Z1"')
    .action(
      withLab<StateFlags, [number, string[]]>(async (lab, { json, ...flags }, id, observables) => {
        const predictions = await lab.call('runs.predict', {
          id,
          observables,
          ...stateFromFlags(flags),
        });
        await tellCautions(lab, [id]);
        answer(json, predictions, () =>
          printTable(predictions, [
            { header: 'observable', cell: ({ observable }) => observable, left: true },
            { header: 'value', cell: ({ value, error }) => roundToError(value, error).value },
            { header: '± error', cell: ({ value, error }) => roundToError(value, error).error },
            { header: 'no error, because', cell: ({ reason }) => reason, left: true },
          ]),
        );
      }),
    );

  addStateFlags(program.command('spectrum'))
    .description("print the energies and populations of a run's state, for up to 8 qubits")
    .argument('<id>', 'the run', count)
    .action(
      withLab<StateFlags, [number]>(async (lab, { json, ...flags }, id) => {
        const report = await lab.call('runs.state', { id, ...stateFromFlags(flags) });
        await tellCautions(lab, [id]);
        answer(json, report, () =>
          printTable(
            [...report.energies.keys()],
            [
              { header: 'level', cell: (k) => k },
              { header: 'energy', cell: (k) => decimals(report.energies[k], 8) },
              {
                header: 'probability',
                cell: (k) =>
                  (report.probabilities[k] < 1e-4 ? magnitude : decimals)(report.probabilities[k]),
              },
            ],
          ),
        );
      }),
    );
}
