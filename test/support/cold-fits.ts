import { familyTerms } from '../../src-shared/physics/families.ts';
import { RandomState } from '../../src-shared/physics/random.ts';
import { share } from './coverage.ts';
import { fit, pauliModel, simulate, valuesData } from './jobs.ts';
import { holds } from './model-files.ts';

/** Fits noisy values of a cold Ising chain. It gives the shares of intervals that hold the truth, and of ends that are closed. */
export async function coldCoverage({ qubits, beta, noise, repeats, seed }) {
  const terms = familyTerms('tfim', qubits);
  const random = new RandomState(seed);
  const mu = terms.map(() => 1 + 0.2 * random.normal());
  const model = pauliModel(qubits, terms, mu);
  const exact = (await simulate({ model, beta })).terms;
  const [intervals, linear, closed] = [[], [], []];
  for (let k = 0; k < repeats; k++) {
    const values = exact.map(({ value }) => value + noise * random.normal());
    const run = await fit({ beta, model, data: valuesData(terms, values, noise) });
    run.terms.forEach((term, j) => {
      intervals.push(holds(term, mu[j]));
      linear.push(Math.abs(term.mu - mu[j]) < 1.96 * term.error);
      closed.push(term.low !== null, term.high !== null);
    });
  }
  return { intervals: share(intervals), linear: share(linear), closed: share(closed) };
}
