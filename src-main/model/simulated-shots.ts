import type { Vector } from '../../src-shared/algebra/vector.ts';
import type { CountsData, SimulatedData, ValuesData } from '../../src-shared/contract/data.ts';
import { InputError } from '../../src-shared/input-error.ts';
import { MAX_SHOT_QUBITS } from '../../src-shared/physics/limits.ts';
import { pauliIndex, pauliValues } from '../data/statistics/pauli-values.ts';
import { formatString } from '../../src-shared/physics/pauli.ts';
import type { PauliString, Term } from '../../src-shared/physics/pauli.ts';
import { firstSites } from '../../src-shared/physics/sites.ts';
import {
  chooseBases,
  expectedCount,
  measureBases,
  measureRandomBases,
  measureString,
  seededDraw,
  stringsOfBasis,
} from '../data/statistics/shots.ts';
import { countsOf, firstSamples } from '../data/statistics/spin-samples.ts';
import type { ChainEngine } from '../engines/engine.ts';
import { reducedStatesOf } from '../engines/index.ts';
import { thetaOf } from './gibbs-model.ts';
import type { GibbsModel } from './gibbs-model.ts';
import { expectAccurately } from './refinement.ts';

/** Far from the seeds of a fit's own chains. */
const SEEDS = { first: 2 ** 30, step: 101 };

const asTerm = (factors: PauliString): Term => [{ weight: 1, factors }];

/** Measures the model's own state, in bases chosen for its terms or in random ones. With no seed, each count is the expected one. */
export async function simulateShots(
  model: GibbsModel,
  shots: number,
  seed: number | null,
  random?: SimulatedData['bases'],
): Promise<{ bases: string[]; data: CountsData | ValuesData }> {
  const { system, setup, workbench } = model;
  if (!system) throw new InputError('shots can be simulated only for Pauli terms');
  const { qubits, strings } = system;
  const [theta, draw] = [thetaOf(model), seed === null ? expectedCount : seededDraw(seed)];
  const bases = chooseBases(strings, qubits);
  // Whichever engine the fit is to use, outcomes need chances that are right to rounding.
  const states =
    qubits <= MAX_SHOT_QUBITS &&
    (await reducedStatesOf(system, workbench.pool(setup.engine.threads), theta));
  if (states) {
    const all = pauliValues((await states.at(theta, [firstSites(qubits)]))[0]);
    if (random) return { bases: [], data: measureRandomBases(all, shots, draw) };
    const values = Float64Array.from(
      bases.flatMap(stringsOfBasis),
      (factors) => all[pauliIndex(factors, qubits)],
    );
    return { bases, data: measureBases(values, bases, shots, draw) };
  }
  const engine = await model.engine('simulation');
  if (engine.resampled && seed !== null)
    return {
      bases,
      data: await independentSamples(model, engine as ChainEngine, theta, shots, seed),
    };
  workbench.warn({ code: 'independent-shots', maxQubits: MAX_SHOT_QUBITS });
  const { values } = await expectAccurately(model, 'simulation', theta, strings.map(asTerm));
  const rows = strings.map((factors, s) => ({
    term: formatString(factors),
    ...measureString(factors, values[s], bases, shots, draw),
  }));
  return { bases, data: { kind: 'values', values: rows } };
}

/** Records of Markov chains, far enough apart to be independent. */
async function independentSamples(
  { workbench }: GibbsModel,
  first: ChainEngine,
  theta: Vector,
  shots: number,
  seed: number,
): Promise<CountsData> {
  const trial = await first.resampled(theta, { records: 0, seed: SEEDS.first + SEEDS.step * seed });
  const spacing = Math.ceil((2 * trial.draw.records) / trial.draw.independent);
  const { engine, draw } = await trial.engine.resampled(theta, {
    records: spacing * shots,
    kept: shots,
  });
  if (draw.samples.rows < shots)
    throw new InputError(
      `Markov chains give at most ${draw.samples.rows.toLocaleString('en')} shots of this model in good time`,
    );
  if (draw.independent < shots / 2) workbench.warn({ code: 'slow-mixing', engine: engine.detail });
  return countsOf(firstSamples(draw.samples, shots));
}
