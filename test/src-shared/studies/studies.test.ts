import { expect, it } from 'vitest';
import { studySchema } from '../../../src-shared/contract/study.ts';
import { familyModel } from '../../../src-shared/physics/families.ts';
import { cellText, defaultView, pivot } from '../../../src-shared/studies/aggregate.ts';
import { runAt, studyPoints } from '../../../src-shared/studies/expand.ts';
import { paperStudy } from '../../../src-shared/studies/paper.ts';
import { parseAxisValues } from '../../../src-shared/studies/parse-values.ts';
import { pauliModel } from '../../support/jobs.ts';
import { referenceCases } from '../../support/reference.ts';

const study = (sweep, model = familyModel('xyz', 4, 1, { shape: 'ring' })) =>
  studySchema.parse({ name: 'S', setup: { model }, sweeps: [sweep] });
const SIMULATED = { kind: 'simulated' };

it('sweeps an option only over the solvers that have it', () => {
  expect(studyPoints(study({ solver: ['qis', 'am-qis'], bb: [true, false] }))).toEqual([
    { solver: 'qis' },
    { solver: 'am-qis', bb: true },
    { solver: 'am-qis', bb: false },
  ]);
});

it("the paper's study has exactly the oracle's rows", () => {
  const key = ({ family, qubits, solver, bb = false, complete }) =>
    [family, qubits, solver, bb, complete].join();
  const wanted = referenceCases('paper').flatMap((own) =>
    own.runs.map((run) => key({ ...own, ...run })),
  );
  expect(studyPoints(paperStudy()).map(key).sort()).toEqual(wanted.sort());
});

it('builds the model, β and shots of a point', () => {
  const { setup, data } = runAt(
    study({}),
    { qubits: 5, seed: 9, beta: 2, shots: 100, shotSeed: 4 },
    SIMULATED,
  );
  expect(setup).toMatchObject({
    beta: 2,
    model: familyModel('xyz', 5, 9, { shape: 'ring' }),
    name: 'S: 5 qubits, β 2, 100 shots, seed 9, shot seed 4',
  });
  expect(data).toEqual({ kind: 'simulated', shots: 100, seed: 4 });
});

it('refuses a sweep that would change nothing', () => {
  const typed = study({}, pauliModel(1, ['X0'], [1]));
  expect(() => runAt(typed, { seed: 1 }, SIMULATED)).toThrow('seeds would change nothing');
  expect(() => runAt(typed, { qubits: 2 }, SIMULATED)).toThrow('must be a family');
  expect(() => runAt(typed, { shots: 10 }, null)).toThrow('measured data are fixed');
});

it('reads lists, ranges and switches', () => {
  expect(parseAxisValues('qubits', '2..4, 8')).toEqual([2, 3, 4, 8]);
  expect(parseAxisValues('bb', 'on off')).toEqual([true, false]);
  expect(() => parseAxisValues('solver', 'qis,fast')).toThrow('solver "fast"');
});

it('takes medians and quartiles over the runs that succeeded, and counts the rest', () => {
  const row = (qubits, seed, iterations, status = 'converged') => ({
    point: { qubits, seed },
    iterations,
    status,
  });
  const rows = [
    row(5, 1, 7),
    row(5, 2, 9999, 'diverged'),
    row(5, 3, 0, 'queued'),
    ...[10, 50, 30, 20, 40].map((count, seed) => row(4, seed, count)),
  ];
  expect(defaultView(rows)).toEqual({ x: 'qubits', by: [] });
  const { columns, series } = pivot(rows, 'iterations', 'qubits', []);
  expect([columns, series[0].cells.map(cellText)]).toEqual([
    [4, 5],
    ['30 [20, 40]', '7 (1 unsuccessful)'],
  ]);
});
