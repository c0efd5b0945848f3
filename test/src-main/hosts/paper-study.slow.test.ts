import { expect, it } from 'vitest';
import { Scratch } from '../../support/command-line.ts';
import { allowedMiss, paperRuns } from '../../support/reference-checks.ts';
import { referenceCases } from '../../support/reference.ts';

it("the whole paper study gives the oracle's counts", async () => {
  const lab = new Scratch();
  const { rows, table } = await lab.json('study', 'paper');
  await lab.remove();
  const wanted = paperRuns(referenceCases('paper'));
  expect(rows).toHaveLength(wanted.length);
  for (const [name, { family, qubits }, run] of wanted) {
    const { iterations } = rows.find(
      ({ point }) =>
        point.family === family &&
        point.qubits === qubits &&
        point.solver === run.solver &&
        !!point.bb === run.bb &&
        point.complete === run.complete,
    );
    expect.soft(Math.abs(iterations - run.iterations), name).toBeLessThanOrEqual(allowedMiss(run));
  }
  expect(table[2].counts[0]).toMatchObject({ solver: 'qis', ours: 2781, published: 1913 });
});
