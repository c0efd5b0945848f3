// Solves a model file's Hamiltonian in a magnetic field. Each field and direction is diagonalised once.

import { addScaled, maxAbs, sum, type Vector } from '../../../src-shared/algebra/vector.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { constant, type Dual, times } from '../../../src-shared/model/expression.ts';
import type { SpinModel } from '../../../src-shared/model/model-file.ts';
import { type Evaluate, kelvinOf } from '../../../src-shared/model/scope.ts';
import type { SpinTerm } from '../../../src-shared/model/spin-operator.ts';
import { BOHR_KELVIN_PER_TESLA } from '../../../src-shared/model/units.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { Pool } from '../../numerics/pool.ts';
import { lanczosCost, type LanczosTask, replicaLevels } from '../lanczos/lanczos-task.ts';
import { REPLICAS } from '../lanczos/spec.ts';
import {
  type BlockOperators,
  costOf,
  detailOf,
  nextPlanId,
  productBlocks,
  runLargestFirst,
} from './block-operators.ts';
import {
  along,
  type FieldPlan,
  type FieldTask,
  type FieldWeights,
  fieldWeightsOf,
} from './field-task.ts';
import { joinedLevels, type Levels, levelsCost, levelsIn, type LevelsTask } from './levels-task.ts';
import {
  describeGrid,
  type FieldSymmetry,
  fieldSymmetryOf,
  type Orientation,
  POWDER_ORDERS,
  powderGrid,
  THREE_AXES,
} from './powder.ts';
import {
  addThermalSums,
  blankSums,
  lowestEnergies,
  MAX_EXCITATION,
  propertiesIn,
  type ThermalProperties,
} from './thermal-sums.ts';
import { smallestBlocks } from './total-spin.ts';
import { LEAST_TRUNCATED_SIZE, Truncation } from './truncation.ts';
import { type CommonG, commonGOf, shiftedLevels } from './zero-field.ts';

/** How finely each approximation is made. Each number is a rung on its own ladder, from 0. */
export interface Resolution {
  /** Of a powder's grid. */
  grid: number;
  /** Of the cut above which states enter only to second order. */
  cut: number;
  /** Of the number of random vectors, which doubles with each rung. */
  vectors: number;
  /** Set to use only one replica of those vectors. */
  replica?: number;
}

export type Approximation = Exclude<keyof Resolution, 'replica'>;

/** One Hamiltonian in one field. */
export interface FieldRequest {
  evaluate: Evaluate;
  /** In tesla. */
  field: Dual;
  /** A unit vector, or null for a powder. */
  axis: readonly number[] | null;
  /** Set where the field is so weak that the response is linear, and a powder needs no grid. */
  isWeak: boolean;
  /** In kelvin. */
  temperatures: readonly Dual[];
  /** The lowest temperature of any request, which they share so that they can share a spectrum. */
  lowestTemperature: number;
  /** How many of the lowest states' energies are wanted. */
  states: number;
  /** The number of free parameters to take derivatives by, which is either all or none. */
  parameters: number;
  needsMoment: boolean;
  /** Whether dM/dB is wanted. */
  needsSlope: boolean;
  resolution: Resolution;
}

export interface FieldResult {
  thermal: ThermalProperties[];
  /** In kelvin. */
  energies: Dual[];
}

/** Two levels count as degenerate below this share of the temperature, which errs by its square. */
const CLOSE_GAP = 1e-5;
/** Rough seconds: what one task of a powder should take, and the most that one request may take after a refinement. */
const SECONDS = { task: 0.01, refined: 400 };
/** A cut must lie above the Zeeman energy, and this many kT above the ground state. */
const LEAST_CUT_HEIGHT = 10;
const KEPT_SPECTRA = 8;

/** The tasks for one request, and how to make its answer from their results. */
interface Work {
  tasks: (LevelsTask | FieldTask)[];
  cost: number;
  finish(results: readonly Vector[]): { sums: Vector; energies: Dual[] };
}

interface Operators extends BlockOperators {
  plan: FieldPlan;
  truncation: Truncation | null;
}

export class Magnet {
  readonly name: 'spectral' | 'lanczos';
  /** A bound on the moment for g = 2, in Bohr magnetons. */
  readonly largestMoment: number;
  private readonly model: SpinModel;
  private readonly pool: Pool;
  private readonly symmetry: FieldSymmetry;
  private readonly commonG: CommonG | null;
  private readonly byAxes = new Map<string, Operators>();
  private readonly grids: Orientation[][] = [];
  /** The latest spectra in zero field, by their weights. */
  private readonly spectra = new Map<string, Vector[]>();
  private mostKept = 0;

  constructor(model: SpinModel, pool: Pool, name: Magnet['name']) {
    this.name = name;
    this.model = model;
    this.pool = pool;
    this.symmetry = fieldSymmetryOf(model);
    this.commonG = commonGOf(model);
    this.largestMoment = 2 * sum(model.spins);
  }

  /** How the largest matrices so far were solved. */
  get detail(): string {
    const largest = [...this.byAxes.values()].reduce((a, b) => (costOf(b) > costOf(a) ? b : a));
    return [
      detailOf(largest, this.name === 'lanczos' ? 'Lanczos steps on' : undefined),
      this.mostKept > 0 && `cut to ${this.mostKept} low states in a field`,
      this.grids.length > 0 && `powders over ${describeGrid(this.symmetry)}`,
    ]
      .filter(Boolean)
      .join('; ');
  }

  /** Whether different directions of the field give different levels. */
  get isAnisotropic(): boolean {
    return !this.symmetry.isIsotropic;
  }

  /** Whether an approximation is made for this request at its resolution. A cut is known only once it has been solved. */
  makes(approximation: Approximation, request: FieldRequest): boolean {
    if (approximation === 'vectors') return this.name === 'lanczos';
    if (approximation === 'grid') return this.needsGrid(request);
    return !!this.cutOf(request);
  }

  /** Whether that approximation has a next rung, which would not take too long. */
  canRefine(approximation: Approximation, request: FieldRequest): boolean {
    const resolution = {
      ...request.resolution,
      [approximation]: request.resolution[approximation] + 1,
    };
    return (
      resolution.grid < POWDER_ORDERS.length &&
      this.cost([{ ...request, resolution }]) < SECONDS.refined
    );
  }

  /** Rough seconds. */
  cost(requests: readonly FieldRequest[]): number {
    const spectra = new Map<Evaluate, number>();
    const costs = requests.map((request) => {
      const orientations = this.orientationsOf(request);
      const axes = this.axesOf(request);
      const { plan, dimension } = this.operatorsFor(axes);
      const weights = this.weightsOf(request, axes);
      const sizes =
        this.cutOf(request)?.counts.map((size) => ({ size, isComplex: true })) ?? plan.blocks;
      const sums = 1e-8 * request.temperatures.length * weights.changes.length * (10 + dimension);
      if (axes.length > 0)
        return orientations.length * (sums + sum(sizes.map((size) => levelsCost(size, weights))));
      spectra.set(request.evaluate, this.spectrumCost(request, weights));
      return sums;
    });
    return sum(costs) + sum(spectra.values());
  }

  async solve(requests: readonly FieldRequest[]): Promise<FieldResult[]> {
    const work: Work[] = [];
    for (const request of requests) work.push(await this.workFor(request));
    const tasks = work.flatMap((own) => own.tasks);
    const results = await this.pool.run(tasks, sum(work.map(({ cost }) => cost)));
    let next = 0;
    return work.map(({ tasks: { length }, finish }, r) => {
      const { sums, energies } = finish(results.slice(next, (next += length)));
      return { thermal: propertiesIn(sums, requests[r].temperatures), energies };
    });
  }

  private needsGrid({ axis, isWeak }: FieldRequest): boolean {
    return !axis && !isWeak && this.isAnisotropic;
  }

  private orientationsOf(request: FieldRequest): Orientation[] {
    const {
      axis,
      needsMoment,
      resolution: { grid },
    } = request;
    if (this.needsGrid(request))
      return (this.grids[grid] ??= powderGrid(POWDER_ORDERS[grid], this.symmetry));
    if (!axis && needsMoment && this.isAnisotropic) return THREE_AXES;
    return [{ axis: axis && this.isAnisotropic ? [...axis] : [0, 0, 1], weight: 1 }];
  }

  /** The components of the moment that must be part of the matrices. With none, a spectrum in zero field is enough. */
  private axesOf(request: FieldRequest): number[] {
    const { field, needsMoment } = request;
    if (!needsMoment && field.value === 0 && !field.slopes) return [];
    const orientations = this.orientationsOf(request);
    const axes = [0, 1, 2].filter((a) => orientations.some(({ axis }) => axis[a] !== 0));
    if (this.commonG && axes.every((a) => a === 2)) return [];
    if (this.name === 'lanczos')
      throw new InputError(
        'the lanczos engine needs the field along z, or else an isotropic model',
      );
    return axes;
  }

  private cutHeight({ field, temperatures }: FieldRequest): number {
    const zeeman = BOHR_KELVIN_PER_TESLA * Math.abs(field.value) * this.largestMoment;
    return Math.max(zeeman, LEAST_CUT_HEIGHT * maxAbs(temperatures.map(({ value }) => value)));
  }

  private cutOf(request: FieldRequest): { counts: number[] } | undefined {
    if (!this.needsGrid(request)) return undefined;
    return this.operatorsFor(this.axesOf(request)).truncation?.cutsAbove(this.cutHeight(request))[
      request.resolution.cut
    ];
  }

  private async workFor(request: FieldRequest): Promise<Work> {
    const axes = this.axesOf(request);
    const orientations = this.orientationsOf(request);
    const temperatures = Float64Array.from(request.temperatures, ({ value }) => value);
    const changes = 1 + request.parameters;
    const answerFrom = (byOrientation: readonly Levels[]): ReturnType<Work['finish']> => {
      const sums = blankSums(temperatures.length, changes);
      byOrientation.forEach((levels, o) =>
        addThermalSums(sums, orientations[o].weight, levels, temperatures),
      );
      return { sums, energies: lowestEnergies(byOrientation[0], request.states) };
    };
    if (axes.length === 0) {
      const levels = await this.fromZeroField(request, orientations[0].axis[2]);
      return { tasks: [], cost: 0, finish: () => answerFrom([levels()]) };
    }

    const { plan: whole, truncation } = this.operatorsFor(axes);
    const truncated =
      this.needsGrid(request) &&
      (await truncation?.at(
        this.weightsOf(
          { ...request, field: constant(0), needsMoment: true, needsSlope: false },
          axes,
        ),
        this.zeemanOf(request),
        this.cutHeight(request),
        request.resolution.cut,
      ));
    const { plan, weights } = truncated || { plan: whole, weights: this.weightsOf(request, axes) };
    if (truncated)
      this.mostKept = Math.max(this.mostKept, sum(plan.blocks.map(({ size }) => size)));
    const costOfOne = sum(plan.blocks.map((block) => levelsCost(block, weights)));
    const cost = orientations.length * costOfOne;

    // A powder's directions are shared among the threads. Otherwise the blocks are.
    if (this.needsGrid(request)) {
      const each = Math.ceil(SECONDS.task / costOfOne);
      return {
        tasks: firstSites(Math.ceil(orientations.length / each)).map((k) => ({
          kind: 'field',
          plan,
          weights,
          temperatures,
          orientations: orientations.slice(k * each, (k + 1) * each),
        })),
        cost,
        finish: (results) => ({
          sums: results.reduce((total, sums) => addScaled(total, 1, sums)),
          energies: [],
        }),
      };
    }
    const { blocks, multiplicities } = plan;
    return {
      tasks: orientations.flatMap(({ axis }) =>
        blocks.map((block) => ({ kind: 'levels' as const, plan: block, ...along(axis, weights) })),
      ),
      cost,
      finish: (results) =>
        answerFrom(
          orientations.map((_, o) =>
            joinedLevels(
              blocks.map((__, b) => levelsIn(results[o * blocks.length + b], changes)),
              multiplicities,
            ),
          ),
        ),
    };
  }

  /** The levels are put together only when they are asked for, so that those of many fields are never held at once. */
  private async fromZeroField(request: FieldRequest, sign: number): Promise<() => Levels> {
    const { resolution, lowestTemperature, evaluate } = request;
    const { blocks, plan } = this.operatorsFor([]);
    const weights = { ...this.weightsOf(request, []), window: Infinity };
    const isSampled = this.name === 'lanczos';
    if (isSampled && request.states > 0)
      throw new InputError('the lanczos engine gives thermal properties, and no single levels');
    const vectors = REPLICAS * 2 ** resolution.vectors;
    const key = [
      vectors,
      lowestTemperature,
      weights.hamiltonian,
      ...weights.changes.map(({ hamiltonian }) => hamiltonian),
    ].join(';');
    const results =
      this.spectra.get(key) ??
      (await runLargestFirst(
        this.pool,
        plan.blocks.map((block, seed): LevelsTask | LanczosTask =>
          isSampled
            ? { kind: 'lanczos', plan: block, ...weights, vectors, lowestTemperature, seed }
            : { kind: 'levels', plan: block, ...weights },
        ),
        this.spectrumCost(request, weights),
      ));
    if (this.spectra.size >= KEPT_SPECTRA && !this.spectra.has(key)) this.spectra.clear();
    this.spectra.set(key, results);

    return () => {
      const changes = weights.changes.length;
      const solved = results.map((numbers) =>
        isSampled
          ? replicaLevels(numbers, changes, resolution.replica ?? null)
          : levelsIn(numbers, changes),
      );
      if (!this.commonG) return joinedLevels(solved, plan.multiplicities);
      const moment = times(
        withFieldSlope(evaluate(this.commonG.coefficient), request),
        constant(sign * this.commonG.factor),
      );
      return shiftedLevels(
        blocks,
        solved,
        moment,
        times(moment, times(this.zeemanOf(request), constant(-1))),
        request.isWeak && request.states === 0,
      );
    };
  }

  private spectrumCost({ resolution }: FieldRequest, weights: FieldWeights): number {
    return sum(
      this.operatorsFor([]).plan.blocks.map((block) =>
        this.name === 'lanczos'
          ? lanczosCost(block, REPLICAS * 2 ** resolution.vectors)
          : levelsCost(block, weights),
      ),
    );
  }

  /** μ_B B in kelvin. */
  private zeemanOf(request: FieldRequest): Dual {
    return times(
      withFieldSlope(request.field, request, +request.needsSlope),
      constant(BOHR_KELVIN_PER_TESLA),
    );
  }

  /** In kelvin, for the terms and then the moment's operators along these axes. */
  private weightsOf(request: FieldRequest, axes: readonly number[]): FieldWeights {
    const { evaluate, parameters, needsMoment, lowestTemperature, temperatures, states } = request;
    const { terms, moments } = this.model;
    const valueOf = ({ coefficient }: SpinTerm): Dual =>
      withFieldSlope(evaluate(coefficient), request);
    const [unit, zeeman] = [
      constant(kelvinOf(this.model)),
      times(this.zeemanOf(request), constant(-1)),
    ];
    return fieldWeightsOf(
      [
        ...terms.map((term) => ({ hamiltonian: times(valueOf(term), unit) })),
        ...axes.flatMap((a) =>
          moments[a].map(valueOf).map((g) => ({
            hamiltonian: times(g, zeeman),
            moment: needsMoment ? g : undefined,
            axes: [a],
          })),
        ),
      ],
      1 + parameters,
      {
        closeGap: CLOSE_GAP * lowestTemperature,
        window:
          states > 0 ? Infinity : MAX_EXCITATION * maxAbs(temperatures.map(({ value }) => value)),
      },
    );
  }

  /** Fewer components of the field leave more symmetry, so each set of them has its own blocks. */
  private operatorsFor(axes: readonly number[]): Operators {
    const known = this.byAxes.get(axes.join());
    if (known) return known;
    const { terms, moments, spins } = this.model;
    const all = [...terms, ...axes.flatMap((a) => moments[a])].map(({ operator }) => operator);
    const operators =
      this.name === 'lanczos' ? productBlocks(all, spins) : smallestBlocks(all, spins);
    const blocks = operators.blocks.map((block) => block.plan);
    const plan = {
      id: nextPlanId(),
      blocks,
      multiplicities: operators.blocks.map(({ copies }) => copies.length),
    };
    const isLarge = blocks.some(({ size }) => size >= LEAST_TRUNCATED_SIZE);
    const found = {
      ...operators,
      plan,
      truncation: isLarge ? new Truncation(plan, this.pool) : null,
    };
    this.byAxes.set(axes.join(), found);
    return found;
  }
}

/** Puts a slope by the field before the slopes by the parameters that the request wants. */
function withFieldSlope({ value, slopes }: Dual, { parameters }: FieldRequest, byField = 0): Dual {
  const all = new Float64Array(1 + parameters);
  all[0] = byField;
  if (slopes && parameters > 0) all.set(slopes, 1);
  return { value, slopes: all };
}
