// Fits shots by the probability of each whole outcome, so they need not measure the model's terms.
import { setImmediate } from 'node:timers/promises';
import { sum, type Vector } from '../../../src-shared/algebra/vector.ts';
import type { BlochCountsData, CountsData } from '../../../src-shared/contract/data.ts';
import type { PauliModel, Readout } from '../../../src-shared/contract/experiment.ts';
import { duration } from '../../../src-shared/display.ts';
import { startOf } from '../../../src-shared/model/scope.ts';
import { MAX_SHOT_QUBITS } from '../../../src-shared/physics/limits.ts';
import { firstSites, qubitCount } from '../../../src-shared/physics/sites.ts';
import { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { WholeStateEngine } from '../../engines/engine.ts';
import { wholeStateEngine } from '../../engines/index.ts';
import type { Block } from '../../model/blocks.ts';
import type { PreparedModel } from '../../model/prepared-model.ts';
import {
  devianceRefusal,
  fitDeviance,
  problemOf,
  type DevianceEstimator,
} from '../deviance/fit-deviance.ts';
import type { BlockPrediction, Predictor } from '../deviance/target.ts';
import { squaresPredictors } from '../least-squares/index.ts';
import { OutcomeTree, type QubitMeasurement } from './outcomes.ts';

/** A probability is known to about 1e-16, so none is taken as smaller than this. */
const LEAST_PROBABILITY = 1e-14;

/** The most outcomes, over all settings of a block, whose probabilities are held. */
const MAX_OUTCOMES = 2 ** 22;

/** Rough seconds for one step. Past this, least squares on short strings is the better choice, unless likelihood is asked for. */
const MAX_AUTOMATIC_SECONDS = 5;

const AXIS_OF_LETTER: Record<string, number[]> = { X: [1, 0, 0], Y: [0, 1, 0], Z: [0, 0, 1] };

type ShotsData = CountsData | BlochCountsData;

function shotsIn({ sample }: Block): ShotsData | null {
  return sample && 'settings' in sample.data ? sample.data : null;
}

export const likelihood: DevianceEstimator = {
  async refusal(model, blocks) {
    const { engine, estimator = 'auto' } = model.setup;
    const shots = blocks.flatMap((block) => shotsIn(block) ?? []);
    const common = devianceRefusal(model, blocks);
    if (common || shots.length === 0)
      return common ?? 'it needs the shots themselves, and these data hold none';
    const qubits = model.spins?.spins.length ?? qubitCount(model.setup.model as PauliModel);
    if (qubits > MAX_SHOT_QUBITS)
      return `it forms the whole state, on up to ${MAX_SHOT_QUBITS} qubits, and this model has ${qubits}`;
    if (!['auto', 'spectral', 'dense'].includes(engine.name))
      return `it needs the spectral engine, and not ${engine.name}`;
    if (shots.some((data) => data.kind === 'counts' && data.block))
      return 'it takes shots as independent, and these are correlated in time';
    if (
      shots.some(({ settings }) => settings.some(({ counts }) => counts.some((count) => count < 0)))
    )
      return 'a count cannot be negative';
    if (shots.some(({ settings }) => settings.length * 2 ** qubits > MAX_OUTCOMES))
      return `these shots are in too many bases for ${qubits} qubits`;
    if (estimator !== 'auto' || qubits < 8) return null;
    const seconds = (await outcomePredictor(model, blocks.filter(shotsIn))).cost(startOf(model));
    return seconds > MAX_AUTOMATIC_SECONDS
      ? `each of its steps would take about ${duration(Number(seconds.toPrecision(1)))}`
      : null;
  },
  async problem(model, blocks, like) {
    const others = await squaresPredictors(
      model,
      blocks.filter((block) => !shotsIn(block)),
      like,
    );
    return problemOf(model, blocks, [
      await outcomePredictor(model, blocks.filter(shotsIn)),
      ...others,
    ]);
  },
  fit: async (model, blocks) =>
    fitDeviance('likelihood', model, blocks, await likelihood.problem(model, blocks)),
};

async function outcomePredictor(
  model: PreparedModel,
  blocks: readonly Block[],
): Promise<Predictor> {
  const { setup, workbench } = model;
  // Blocks that differ only in temperature share an engine, and with it one diagonalisation.
  const engines = new Map<string, WholeStateEngine>();
  const parts: (ReturnType<typeof tally> & { block: Block; engine: WholeStateEngine })[] = [];
  for (const block of blocks) {
    const { system } = (await model.stateAt(startOf(model), block.conditions)).gibbs;
    const key = JSON.stringify([block.conditions.field, block.conditions.direction]);
    const engine =
      engines.get(key) ??
      (await wholeStateEngine(system as PauliSystem, workbench.pool(setup.engine.threads)));
    engines.set(key, engine);
    parts.push({
      block,
      engine,
      ...tally(shotsIn(block) as ShotsData, (system as PauliSystem).qubits, block.sample?.readout),
    });
  }
  const [{ engine: first }] = parts;
  return {
    targets: parts.map(({ block, counts }) => ({
      block,
      observed: counts,
      noise: { kind: 'counts' },
    })),
    engine: { name: first.name, detail: first.detail },
    stateEngine: (block) => parts.find((part) => part.block === block)?.engine,
    cost: ({ length }) =>
      sum(
        parts.map(
          ({ engine, tree }) => engine.stateCost * (1 + length / 2) + tree.cost * (1 + length),
        ),
      ),
    async predict(values, withSlopes) {
      const predictions: BlockPrediction[] = [];
      for (const { block, engine, tree, shots, expected } of parts) {
        const { theta, slopes } = model.exponentAt(values, block.conditions);
        const chances = (direction?: Vector): Vector =>
          tree.isDiagonal
            ? tree.fromDiagonal(engine.diagonal(theta, direction))
            : tree.probabilities(engine.matrix(theta, direction));
        predictions.push({
          values: expected(chances().map((chance) => Math.max(chance, 0) + LEAST_PROBABILITY)),
          slopes: (withSlopes ? slopes() : []).map((direction) =>
            direction.some(Boolean) ? expected(chances(direction)) : new Float64Array(shots.length),
          ),
        });
        await setImmediate();
      }
      return predictions;
    },
  };
}

/** The count of every outcome of every setting, end to end. Qubits past the model's own are summed over. */
function tally(
  data: ShotsData,
  qubits: number,
  readout: readonly Readout[] | undefined,
): { tree: OutcomeTree; counts: Vector; shots: Vector; expected(chances: Vector): Vector } {
  const tree = new OutcomeTree(qubits);
  const outcomeCount = 2 ** qubits;
  const settings = data.settings
    .filter(({ counts }) => sum(counts) > 0)
    .map((setting) => {
      const axes = firstSites(qubits).map((qubit): number[] | undefined =>
        'axes' in setting ? setting.axes[qubit] : AXIS_OF_LETTER[setting.basis[qubit]],
      );
      const number = tree.add(
        axes.map((axis, qubit): QubitMeasurement => {
          // A qubit that was not measured is given outcome 0 with certainty.
          if (!axis) return [1, 0, 0, 0];
          const { zeroAsOne, oneAsZero } = readout?.[qubit] ?? { zeroAsOne: 0, oneAsZero: 0 };
          const [x, y, z] = axis.map((part) => part * (1 - zeroAsOne - oneAsZero));
          return [oneAsZero - zeroAsOne, x, y, z];
        }),
      );
      return { ...setting, axes, number };
    });
  const counts = new Float64Array(tree.settings * outcomeCount);
  const totals = new Float64Array(tree.settings);
  for (const { outcomes, counts: seen, axes, number } of settings)
    outcomes.forEach((bits, k) => {
      const outcome = axes.reduce(
        (high, axis, qubit) => 2 * high + +(!!axis && bits[qubit] === '1'),
        0,
      );
      counts[number * outcomeCount + outcome] += seen[k];
      totals[number] += seen[k];
    });
  const shots = counts.map((_, k) => totals[Math.floor(k / outcomeCount)]);
  return {
    tree,
    counts,
    shots,
    expected: (chances) => chances.map((chance, k) => chance * shots[k]),
  };
}
