import { availableParallelism } from 'node:os';
import { ExactEngine } from '../src-main/engines/exact/exact-engine.ts';
import { openPool } from '../src-main/solver-process/tasks.ts';
import { maxAbs } from '../src-shared/algebra/vector.ts';
import { magnitude } from '../src-shared/display.ts';
import { familyModel } from '../src-shared/physics/families.ts';
import { parseTerm } from '../src-shared/physics/parse-term.ts';
import { PauliSystem } from '../src-shared/physics/system.ts';
import { FULL_ACCURACY } from '../src-main/numerics/evaluator.ts';
import { bestBaseline } from './baseline.ts';
import { median, megabytes, report, reportRatio } from './report.ts';

const SIZES = [
  { qubits: 8, repeats: 41, target: 2 },
  { qubits: 10, repeats: 5, target: 4 },
  { qubits: 12, repeats: 1, target: 8 },
];

/** One `local1d` evaluation at full accuracy, from θ to the values. */
export async function benchEvaluation(): Promise<void> {
  const pool = openPool({
    folder: new URL('../dist/solver/', import.meta.url),
    threads: availableParallelism(),
  });
  for (const { qubits, repeats, target } of SIZES) {
    const model = familyModel('local1d', qubits, 100);
    const terms = model.terms.map(({ term }) => term);
    const theta = Float64Array.from(model.terms, ({ mu = 0 }) => -mu);
    const engine = new ExactEngine(new PauliSystem(qubits, terms.map(parseTerm)), pool);
    pool.prepare(engine.cost.evaluation);
    await engine.evaluate(
      theta.map((x) => x / 100),
      1e-3,
    );
    const times = [];
    let values = theta;
    for (let k = 0; k < repeats; k++) {
      const began = performance.now();
      values = Float64Array.from((await engine.evaluate(theta, FULL_ACCURACY)).values);
      times.push((performance.now() - began) / 1000);
    }
    const theirs = await bestBaseline({
      task: 'evaluate',
      terms,
      qubits,
      theta: [...theta],
      repeats,
    });
    const gap =
      theirs?.values &&
      `values agree to ${magnitude(maxAbs(theirs.values.map((own, j) => own - values[j])))}; driver ${theirs.driver}`;
    reportRatio(`One evaluation, \`local1d\` ${qubits}`, median(times), theirs, target, gap ?? '');
  }
  await pool.close();
  const peak = 1024 * process.resourceUsage().maxRSS;
  report('Peak memory of those', megabytes(peak), '300 MB', peak < 300e6);
}
