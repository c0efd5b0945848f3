import type { Dense } from '../../../src-shared/algebra/matrix.ts';
import {
  addScaled,
  dot,
  padded,
  scale,
  sum,
  type Vector,
} from '../../../src-shared/algebra/vector.ts';
import type { EngineName } from '../../../src-shared/contract/experiment.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { type SpinOperator, spinOperatorOf } from '../../../src-shared/model/spin-operator.ts';
import type { Term } from '../../../src-shared/physics/pauli.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { PauliSystem } from '../../../src-shared/physics/system.ts';
import { eigenCost } from '../../numerics/algebra/algebra.ts';
import { Envelope } from '../../numerics/algebra/envelope.ts';
import {
  type Evaluation,
  type Evaluator,
  FINE_HESSIAN,
  FULL_ACCURACY,
} from '../../numerics/evaluator.ts';
import { Pool } from '../../numerics/pool.ts';
import {
  clusterPreconditioners,
  type Preconditioners,
} from '../cluster-expansion/preconditioners.ts';
import { type Engine, ErrorFreeEngine, type StateSpace, type WholeStateEngine } from '../engine.ts';
import {
  blockMatrix,
  type BlockOperators,
  costOf,
  detailOf,
  matrixBlocks,
  type ProductBlock,
  productBlocks,
  runLargestFirst,
} from './block-operators.ts';
import { whyTooLarge } from './block-sizes.ts';
import { levelsIn, type LevelsTask } from './levels-task.ts';
import { Spectrum } from './spectrum.ts';
import {
  type BlockState,
  blockStateIn,
  mergeDegenerate,
  populationsOf,
  type StateTask,
} from './state-task.ts';
import { findSymmetry, symmetrised } from './symmetry.ts';
import { smallestBlocks } from './total-spin.ts';

/** Diagonalises the Hamiltonian, block by block. It takes any spins or general operators, at any temperature. */
export class SpectralEngine extends ErrorFreeEngine implements WholeStateEngine {
  readonly name: EngineName;
  readonly cost: Engine['cost'];
  private readonly source: StateSpace;
  private readonly pool: Pool;
  /** The terms and then the fixed part of the exponent. It is null for general operators. */
  private readonly ofSpins: { spins: readonly number[]; operators: SpinOperator[] } | null;
  private readonly operators: BlockOperators;
  private readonly hasFixedPart: boolean;
  private inProductBasis: BlockOperators<ProductBlock> | undefined;
  private readonly withObservables = new WeakMap<readonly Term[], BlockOperators>();
  private lastSpectrum: Spectrum | undefined;
  private lastLevels: { theta: Vector; levels: Vector[] } | undefined;
  /** A single term has one spectrum, which θ only scales. */
  private ownLevels: Vector[] | undefined;
  private clusterSums: Preconditioners | undefined;

  constructor(source: StateSpace, pool: Pool, name: EngineName) {
    super();
    this.name = name;
    this.source = source;
    this.pool = pool;
    this.hasFixedPart = source.fixed.length > 0;
    if ('dimension' in source) {
      this.ofSpins = null;
      this.operators = this.inProductBasis = matrixBlocks(
        [...source.terms, source.fixed],
        source.dimension,
      );
    } else {
      this.ofSpins =
        source instanceof PauliSystem
          ? {
              spins: Array<number>(source.qubits).fill(0.5),
              operators: [...source.terms, source.fixed].map(spinOperatorOf),
            }
          : { spins: source.spins, operators: [...source.terms, source.fixed] };
      this.operators = smallestBlocks(this.ofSpins.operators, this.ofSpins.spins);
    }
    // The costs decide when a solver takes a Hessian. Under its released name the engine keeps its released costs and steps.
    const evaluation =
      name === 'dense' ? 2 * eigenCost(this.operators.dimension) : 1.3 * costOf(this.operators);
    this.cost = { evaluation, hessian: evaluation * (1 + source.terms.length / 4) };
  }

  get detail(): string {
    if (this.name === 'dense') return detailOf({ ...this.operators, symmetries: [] });
    return detailOf(this.lastSpectrum ? this.productOperators : this.operators);
  }

  get stateCost(): number {
    return costOf(this.productOperators) + 2e-8 * this.operators.dimension ** 2;
  }

  async evaluate(theta: Vector, accuracy = FULL_ACCURACY): Promise<Evaluation> {
    const { logZ, values } = await this.solve(theta, [], false, accuracy);
    return { logZ, values: values.slice(0, theta.length) };
  }

  async hessian(theta: Vector, accuracy = FINE_HESSIAN): Promise<Envelope> {
    const { covariances } = await this.solve(theta, [], true, accuracy);
    return Envelope.full(theta.length, (i, j) => covariances[i][j]);
  }

  async covariances(
    theta: Vector,
    observables: readonly Term[],
    accuracy = FINE_HESSIAN,
  ): Promise<Vector[]> {
    return observables.length === 0
      ? []
      : (await this.solve(theta, observables, true, accuracy)).covariances;
  }

  covariancesCost(observables: number): number {
    return 2 * this.cost.hessian + (this.cost.evaluation * observables) / 50;
  }

  preconditioners(couplings: Vector): readonly Evaluator[] {
    if (this.name === 'dense' || !(this.source instanceof PauliSystem)) return [];
    this.clusterSums ??= clusterPreconditioners(this.source, this.pool, this.cost.evaluation);
    return this.clusterSums(couplings);
  }

  levels(theta: Vector): ReturnType<WholeStateEngine['levels']> {
    const { blocks } = this.operators;
    const isKnown = this.lastLevels?.theta.every((entry, j) => entry === theta[j]);
    const byBlock =
      (isKnown && this.lastLevels?.levels) ||
      blocks.map(({ plan }) =>
        this.pool.algebra.eigenvalues(blockMatrix(plan, this.withFixedPart(theta))),
      );
    if (!isKnown) mergeDegenerate(byBlock);
    const [levels, probabilities] = [byBlock, populationsOf(byBlock, blocks).populations].map(
      (lists) =>
        blocks
          .flatMap(({ copies }, b) => copies.flatMap(() => [...lists[b]]))
          .sort((a, b) => a - b),
    );
    return { levels, probabilities };
  }

  matrix(theta: Vector, direction?: Vector): Dense {
    return this.spectrumAt(theta).matrix(direction && padded(direction, theta.length + 1));
  }

  diagonal(theta: Vector, direction?: Vector): Vector {
    return this.spectrumAt(theta).diagonal(direction && padded(direction, theta.length + 1));
  }

  protected async observe(theta: Vector, observables: readonly Term[]): Promise<Vector> {
    if (observables.length === 0) return new Float64Array();
    return (await this.solve(theta, observables, false, FULL_ACCURACY)).values.slice(
      theta.length + 1,
    );
  }

  private get productOperators(): BlockOperators<ProductBlock> {
    const { operators = [], spins = [] } = this.ofSpins ?? {};
    return (this.inProductBasis ??= productBlocks(operators, spins));
  }

  private withFixedPart(theta: Vector): Vector {
    return padded(theta, theta.length + 1).with(-1, +this.hasFixedPart);
  }

  private spectrumAt(theta: Vector): Spectrum {
    const [weights, last] = [this.withFixedPart(theta), this.lastSpectrum];
    return (this.lastSpectrum = last?.isAt(weights)
      ? last
      : new Spectrum(this.productOperators, this.pool.algebra, weights, last));
  }

  /** The terms, the fixed part and these observables, in blocks of the symmetry that the first two have. */
  private observing(observables: readonly Term[]): BlockOperators {
    if (observables.length === 0 || !this.ofSpins) return this.operators;
    const known = this.withObservables.get(observables);
    if (known) return known;
    const { operators, spins } = this.ofSpins;
    const refusal = whyTooLarge(operators, spins, false);
    if (refusal) throw new InputError(refusal);
    const symmetry = findSymmetry(operators, spins);
    const added = observables.map((term) =>
      symmetrised(spinOperatorOf(term), symmetry, this.operators.areReal),
    );
    const found = productBlocks([...operators, ...added], spins, symmetry);
    this.withObservables.set(observables, found);
    return found;
  }

  /** The covariances are those of the observables, or with none those of the terms, with each term. */
  private async solve(
    theta: Vector,
    observables: readonly Term[],
    responds: boolean,
    accuracy: number,
  ): Promise<Evaluation & { covariances: Vector[] }> {
    const operators = this.observing(observables);
    const { blocks } = operators;
    const responses = responds ? theta.length : 0;
    const states =
      theta.length === 1 && !this.hasFixedPart && observables.length === 0
        ? await this.ofSingleTerm(theta[0])
        : await this.statesOf(operators, this.withFixedPart(theta), responses, accuracy);
    const levels = states.map((state) => state.levels);
    mergeDegenerate(levels);
    if (operators === this.operators) this.lastLevels = { theta, levels };

    const { logZ, populations } = populationsOf(levels, blocks);
    const shares = blocks.map(({ copies }, b) => copies.length * sum(populations[b]));
    const values = states.reduce(
      (total, state, b) => addScaled(total, shares[b], state.values),
      scale(0, states[0].values),
    );
    // The covariance within the blocks adds to that between them.
    const first = observables.length > 0 ? theta.length + 1 : 0;
    const covariances = firstSites(responds ? observables.length || responses : 0).map((row) =>
      theta.map((_, j) =>
        states.reduce(
          (total, own, b) =>
            total +
            shares[b] *
              (own.covariances[row * responses + j] +
                (own.values[first + row] - values[first + row]) * (own.values[j] - values[j])),
          0,
        ),
      ),
    );
    return { logZ, values, covariances };
  }

  private async statesOf(
    operators: BlockOperators,
    theta: Vector,
    responses: number,
    accuracy: number,
  ): Promise<BlockState[]> {
    const negligible = Math.min(accuracy, 1e-6) / 100;
    const results = await runLargestFirst(
      this.pool,
      operators.blocks.map(({ plan }): StateTask => ({
        kind: 'state',
        plan,
        theta,
        responses,
        negligible,
      })),
      costOf(operators) * (1.3 + responses / 3),
    );
    return operators.blocks.map(({ plan }, b) => blockStateIn(results[b], plan));
  }

  private async ofSingleTerm(theta: number): Promise<BlockState[]> {
    const { blocks } = this.operators;
    const input = {
      hamiltonian: Float64Array.of(1, 0),
      moment: new Float64Array(2),
      changes: [],
      closeGap: 0,
      window: Infinity,
    };
    this.ownLevels ??= (
      await runLargestFirst(
        this.pool,
        blocks.map(({ plan }): LevelsTask => ({ kind: 'levels', plan, ...input })),
        costOf(this.operators) / 3,
      )
    ).map((numbers) => levelsIn(numbers, 0).energies);
    mergeDegenerate(this.ownLevels);
    return this.ownLevels.map((ascending) => {
      const energies = theta > 0 ? ascending.toReversed() : ascending;
      const weights = energies.map((energy) => Math.exp(theta * (energy - energies[0])));
      const mean = dot(weights, energies) / sum(weights);
      const variance =
        dot(
          weights,
          energies.map((energy) => (energy - mean) ** 2),
        ) / sum(weights);
      return {
        levels: scale(theta, energies),
        values: Float64Array.of(mean, 0),
        covariances: Float64Array.of(variance),
      };
    });
  }
}
