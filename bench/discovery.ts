// Discovery from a file of shots, beside a whole fit of the true terms to the same file.
import { maxAbs } from '../src-shared/algebra/vector.ts';
import { significant } from '../src-shared/display.ts';
import { sparseModel } from '../test/support/sparse-models.ts';
import { Desk } from './desk.ts';
import { median, report } from './report.ts';

const MODELS = 20;
// Enough to put the weakest term at 8σ.
const SHOTS = 220_000;

export async function benchDiscovery(): Promise<void> {
  using desk = new Desk();
  const ratios: number[] = [];
  let [exact, weakest] = [0, Infinity];
  for (let seed = 1; seed <= MODELS; seed++) {
    const { terms } = sparseModel(seed);
    const hamiltonian = desk.write(
      'h.csv',
      ['term,mu', ...terms.map(({ term, mu }) => `${term},${mu}`)].join('\n'),
    );
    const shots = desk.write(
      'shots.json',
      await desk.run(
        'simulate',
        hamiltonian,
        '--shots',
        `${SHOTS}`,
        '--random-bases',
        '--seed',
        `${seed}`,
      ),
    );
    const known = await desk.learn([shots, '--terms', hamiltonian]);
    const found = await desk.learn([shots, '--terms', '3-local', '--discover']);
    const [wanted, got] = [known, found].map((run) =>
      run.terms
        .map(({ term }) => term)
        .sort()
        .join(),
    );
    exact += +(wanted === got);
    weakest = Math.min(
      weakest,
      ...known.terms.map(({ mu, error }) => Math.abs(mu) / (error ?? NaN)),
    );
    ratios.push(found.wall / known.wall);
  }
  report(
    `${MODELS} sparse Hamiltonians of 8 qubits, from the 3-local pool`,
    `${exact} found exactly; the weakest term is at ${weakest.toFixed(1)}σ`,
    'at least 18',
    exact >= 18,
  );
  report(
    'Their discovery, beside a fit of the true terms',
    `${significant(median(ratios), 2)}× in the median, and ${significant(maxAbs(ratios), 2)}× at most`,
    'at most 20×',
    maxAbs(ratios) <= 20,
  );
}
