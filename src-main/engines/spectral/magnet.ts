// Solves a model file's Hamiltonian in a magnetic field. Each field and direction is diagonalised once.
import { maxAbs, scale, sum } from '../../../src-shared/algebra/vector.ts';
import {
  constant,
  times,
  type Dual,
  type Expression,
} from '../../../src-shared/model/expression.ts';
import { DomainError } from '../../../src-shared/model/model-error.ts';
import type { SpinModel } from '../../../src-shared/model/model-file.ts';
import { kelvinOf, type Evaluate } from '../../../src-shared/model/scope.ts';
import { SiteAlgebra } from '../../../src-shared/model/site-algebra.ts';
import { BOHR_KELVIN_PER_TESLA } from '../../../src-shared/model/units.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { Pool } from '../../numerics/pool.ts';
import { BlockOperators } from './block-operators.ts';
import {
  blockLevelsOf,
  levelsCost,
  type BlockLevels,
  type LevelsTask,
  type Weights,
} from './levels-task.ts';
import { checkStateCount } from './spec.ts';
import { findSymmetry, isIsotropic, keepsTimeReversal } from './symmetry.ts';
import { MagnetLevels } from './thermal-sums.ts';

/** One Hamiltonian, in one field along one axis. */
export interface FieldRequest {
  evaluate: Evaluate;
  /** In tesla. */
  field: Dual;
  /** A unit vector. */
  axis: readonly number[];
  /** The number of free parameters to take derivatives by, which is either all or none. */
  parameters: number;
  needsMoment: boolean;
  /** Whether dM/dB is wanted. */
  needsSlope: boolean;
  /** In kelvin. */
  lowestTemperature: number;
}

/** Two levels count as degenerate below this share of the temperature, which errs by its square. */
const CLOSE_GAP = 1e-5;

/** The tasks for one request, and how to make its levels from their results. */
interface Work {
  tasks: LevelsTask[];
  finish(solved: readonly BlockLevels[]): MagnetLevels;
}

export class Magnet {
  /** Whether every direction of the field gives the same answer. */
  readonly isIsotropic: boolean;
  /** Whether reversing the field only reverses the moment. */
  readonly keepsTimeReversal: boolean;
  /** A bound on the moment for g = 2, in Bohr magnetons. */
  readonly largestMoment: number;
  private readonly model: SpinModel;
  private readonly pool: Pool;
  /** Set where H conserves total Sz and every site has the same g along z, so that the moment is −g Sz. */
  private readonly commonG: { coefficient: Expression; factor: number } | null;
  private readonly byAxes = new Map<string, BlockOperators>();

  constructor(model: SpinModel, pool: Pool) {
    const { spins, terms, moments } = model;
    checkStateCount(spins);
    const operators = terms.map(({ operator }) => operator);
    const [x, y, z] = moments.map((along, a) =>
      along
        .map(({ coefficient, operator }) => [
          coefficient.id,
          operator.map(({ weight, factors }) => [
            weight.toPrecision(13),
            factors[0].site,
            factors[0].component === [1, -1, 0][a] || a,
          ]),
        ])
        .join(';'),
    );
    this.model = model;
    this.pool = pool;
    this.isIsotropic = x === z && y === z && isIsotropic(operators, spins);
    this.keepsTimeReversal = keepsTimeReversal(operators);
    this.largestMoment = 2 * sum(spins);
    this.commonG = findSymmetry(operators, spins).szModulus === 0 ? commonGOf(model) : null;
  }

  /** How the largest matrices so far were diagonalised. */
  get detail(): string {
    return [...this.byAxes.values()].reduce((a, b) => (b.cost > a.cost ? b : a)).detail;
  }

  /** Rough seconds. */
  cost(requests: readonly FieldRequest[]): number {
    return sum([...new Set(this.workFor(requests).flatMap(({ tasks }) => tasks))].map(levelsCost));
  }

  async solve(requests: readonly FieldRequest[]): Promise<(() => MagnetLevels)[]> {
    const work = this.workFor(requests);
    const tasks = [...new Set(work.flatMap((own) => own.tasks))];
    const results = await this.pool.run(tasks, sum(tasks.map(levelsCost)));
    const solved = new Map(
      tasks.map((task, k) => [task, blockLevelsOf(results[k], task.changes.length)]),
    );
    // Levels are put together only when they are asked for, so that those of many fields are never held at once.
    return work.map(
      ({ tasks: own, finish }) =>
        () =>
          finish(own.map((task) => solved.get(task) as BlockLevels)),
    );
  }

  private workFor(requests: readonly FieldRequest[]): Work[] {
    const atZeroField = new Map<Evaluate, LevelsTask[]>();
    return requests.map((request) => {
      const { axis, field, needsMoment } = request;
      const ignoresAxis = this.isIsotropic || (!needsMoment && field.value === 0 && !field.slopes);
      if (!this.commonG || !(ignoresAxis || (axis[0] === 0 && axis[1] === 0)))
        return this.inField(ignoresAxis ? { ...request, axis: [0, 0, 1] } : request);
      const tasks = atZeroField.get(request.evaluate) ?? this.tasksFor(request, []);
      atZeroField.set(request.evaluate, tasks);
      return {
        tasks,
        finish: (solved) => this.shiftedByField(request, solved, ignoresAxis ? 1 : axis[2]),
      };
    });
  }

  /** The general case, in which the Zeeman energy is part of the matrix. */
  private inField(request: FieldRequest): Work {
    const { axis, field, needsMoment } = request;
    const isFieldFree = !needsMoment && field.value === 0 && !field.slopes;
    const axes = isFieldFree ? [] : [0, 1, 2].filter((a) => axis[a] !== 0);
    const tasks = this.tasksFor(request, axes);
    const { blocks } = this.operatorsFor(axes);
    return {
      tasks,
      finish: (solved) =>
        new MagnetLevels(
          solved.map((levels, b) => ({ ...levels, multiplicity: blocks[b].copies.length })),
        ),
    };
  }

  /** Where the moment is −g Sz, a field only shifts each level by g μ_B B Sz, and one spectrum serves every field. */
  private shiftedByField(
    { evaluate, field }: FieldRequest,
    solved: readonly BlockLevels[],
    sign: number,
  ): MagnetLevels {
    const { coefficient, factor } = this.commonG as NonNullable<Magnet['commonG']>;
    const momentPerSz = times(evaluate(coefficient), constant(sign * factor));
    const shiftPerSz = times(momentPerSz, times(field, constant(-BOHR_KELVIN_PER_TESLA)));
    const shiftSlopes = [-BOHR_KELVIN_PER_TESLA * momentPerSz.value, ...(shiftPerSz.slopes ?? [])];
    const momentSlopes = [0, ...(momentPerSz.slopes ?? [])];
    return new MagnetLevels(
      this.operatorsFor([]).blocks.flatMap(({ copies }, b) =>
        [...Map.groupBy(copies, ({ sz }) => sz)].map(([sz, alike]) => {
          const moment = sz * momentPerSz.value;
          return {
            multiplicity: alike.length,
            energies: solved[b].energies.map((energy) => energy + sz * shiftPerSz.value),
            moments: solved[b].energies.map(() => moment),
            changes: solved[b].changes.map((change, j) => {
              const energies = change.energies.map((shift) => shift + sz * (shiftSlopes[j] ?? 0));
              return {
                energies,
                far: energies.map(() => sz * (momentSlopes[j] ?? 0)),
                close: scale(moment, energies),
              };
            }),
          };
        }),
      ),
    );
  }

  /** One task for each block, in kelvin, with the moment's operators along these axes. */
  private tasksFor(request: FieldRequest, axes: readonly number[]): LevelsTask[] {
    const { evaluate, field, parameters, needsMoment, needsSlope, lowestTemperature } = request;
    const { terms, moments } = this.model;
    const unit = constant(kelvinOf(this.model));
    const zeeman = times(field, constant(-BOHR_KELVIN_PER_TESLA));
    const alongField = axes.flatMap((a) =>
      moments[a].map(({ coefficient }) => times(evaluate(coefficient), constant(request.axis[a]))),
    );
    const hamiltonian = [
      ...terms.map(({ coefficient }) => times(evaluate(coefficient), unit)),
      ...alongField.map((weight) => times(weight, zeeman)),
    ];
    const moment = [
      ...terms.map(() => constant(0)),
      ...alongField.map((weight) => (needsMoment ? weight : constant(0))),
    ];
    const weightsOf = (part: (weight: Dual) => number): Weights => ({
      hamiltonian: Float64Array.from(hamiltonian, part),
      moment: Float64Array.from(moment, part),
    });
    const weights = weightsOf(({ value }) => value);
    const changes = [
      {
        hamiltonian: scale(needsSlope ? -BOHR_KELVIN_PER_TESLA : 0, weights.moment),
        moment: scale(0, weights.moment),
      },
      ...firstSites(parameters).map((j) => weightsOf(({ slopes }) => slopes?.[j] ?? 0)),
    ];
    if (
      ![weights, ...changes].every((own) =>
        Number.isFinite(maxAbs(own.hamiltonian) + maxAbs(own.moment)),
      )
    )
      throw new DomainError(
        'a coefficient of the Hamiltonian or a g factor is not a finite number',
      );
    const closeGap = CLOSE_GAP * lowestTemperature;
    return this.operatorsFor(axes).blocks.map(({ plan }) => ({
      kind: 'levels',
      plan,
      ...weights,
      changes,
      closeGap,
    }));
  }

  /** Fewer components of the field leave more symmetry, so each set of them has its own blocks. */
  private operatorsFor(axes: readonly number[]): BlockOperators {
    const { terms, moments, spins } = this.model;
    const all = [...terms, ...axes.flatMap((a) => moments[a])].map(({ operator }) => operator);
    const found = this.byAxes.get(axes.join()) ?? BlockOperators.ofSpins(all, spins);
    this.byAxes.set(axes.join(), found);
    return found;
  }
}

/** Where the moment along z is a multiple of the total Sz, that multiple, as a number times a formula. */
function commonGOf({ moments: [, , alongZ], spins }: SpinModel): Magnet['commonG'] {
  if (alongZ.length !== 1 || alongZ[0].operator.length !== spins.length) return null;
  const [{ coefficient, operator }] = alongZ;
  const factors = operator.map(({ weight, factors: [{ site, component }] }) =>
    component === 0 ? weight / SiteAlgebra.of(spins[site]).product(['Sz'])[0].re : NaN,
  );
  return factors.every((factor) => Math.abs(factor / factors[0] - 1) < 1e-13)
    ? { coefficient, factor: factors[0] }
    : null;
}
