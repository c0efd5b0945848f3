import { RandomState } from '../../src-shared/physics/random.ts';
import { csvOf, curvesOf, geometric, holds, noiseOf } from './model-files.ts';

export const DIMER =
  'unit = "cm-1"\nsites = 2\ng = "g"\nhamiltonian = "-2*J*S0.S1"\n[parameters]\nJ = -10\ng = 2';
export const DIMER_TRUTH = { J: -12, g: 2.16 };
export const RING = `unit = "K"\nspins = 1\nsites = 8\ng = "g"
hamiltonian = "J*sum(i, S[i].S[i+1]) + 3*S0.S3"\n[parameters]\nJ = 12\ng = 2`;
export const COBALT =
  'unit = "cm-1"\nspins = [1.5]\ng = "g"\nhamiltonian = "D*Sz0^2 + E*(Sx0^2 - Sy0^2)"\n[parameters]\nD = 10\nE = {value = 1, min = 0}\ng = 2.2';

/** Gives a function that draws one experiment's χT, with noise of this size and correlation. */
export async function susceptibilityOf(
  model,
  values,
  { count = 50, size = 0.004, correlation = 0 } = {},
) {
  const T = geometric(4, 300, count);
  const [{ chi }] = await curvesOf(model, { T, values });
  return (random, factor = 1) => {
    const noise = noiseOf(random, count, correlation);
    return csvOf({
      'T (K)': T,
      'chiT (cm3 K/mol)': chi.map((value, k) => factor * value * T[k] + size * noise[k]),
    });
  };
}

/** The same for a powder's M in seven fields at each of three temperatures. */
export async function magnetisationOf(model, values, size = 0.005) {
  const B = [1, 2, 3, 4, 5, 6, 7];
  const curves = await curvesOf(model, { T: [2, 4, 8], B, values, accuracy: 1e-6 });
  return (random) =>
    csvOf({
      'B (T)': B,
      ...Object.fromEntries(
        curves[0].T.map((T, t) => [
          `M at ${T} K (muB)`,
          curves.map(({ M }) => M[t] + size * random.normal()),
        ]),
      ),
    });
}

/** For each parameter, the share of experiments whose interval holds the truth. */
export async function coverageOf(
  truth,
  experiment,
  { count = 200, seed = 1, intervalOf = (parameter) => parameter } = {},
) {
  const random = new RandomState(seed);
  const hits = Object.fromEntries(Object.keys(truth).map((name) => [name, 0]));
  for (let k = 0; k < count; k++) {
    const { by } = await experiment(random, k);
    for (const name of Object.keys(truth)) hits[name] += +holds(intervalOf(by[name]), truth[name]);
  }
  return Object.fromEntries(Object.entries(hits).map(([name, number]) => [name, number / count]));
}
