// Turns a run's data into blocks: what was measured, with the conditions that it was measured under.
import type {
  Conditions,
  Data,
  DataBlock,
  MeasuredData,
  SimulatedData,
} from '../../src-shared/contract/data.ts';
import type { Readout, Setup } from '../../src-shared/contract/experiment.ts';
import { summarizeData } from '../../src-shared/data/summary.ts';
import { InputError, withPlace } from '../../src-shared/input-error.ts';
import { checkQubitData } from '../../src-shared/model/hamiltonian.ts';
import { formatString } from '../../src-shared/physics/pauli.ts';
import { firstSites } from '../../src-shared/physics/sites.ts';
import { CURVES_NEED_A_MODEL } from '../../src-shared/runs/blocks.ts';
import { withSoundCovariance } from '../data/statistics/given-covariance.ts';
import { Measurements } from '../data/statistics/measurements.ts';
import { localData } from '../data/statistics/subsystem.ts';
import type { Curve } from '../../src-shared/contract/curves.ts';
import type { Workbench } from '../numerics/workbench.ts';
import type { GibbsModel } from './gibbs-model.ts';
import type { PreparedModel } from './prepared-model.ts';
import { expectAccurately } from './refinement.ts';
import { withoutRounding } from './rounded-state.ts';
import { simulateShots } from './simulated-shots.ts';

/** Data on qubits, numbered as the engine numbers them, and checked once for any model on them. */
export interface Sample {
  data: MeasuredData;
  /** Null for general operators. */
  measurements: Measurements | null;
  readout?: Readout[];
}

/** A block holds a sample or a curve. It holds neither where the data are the model's own exact values. */
export interface Block {
  file: string;
  conditions: Conditions;
  sample: Sample | null;
  curve: Curve | null;
}

export async function blocksOf(model: PreparedModel, data: Data): Promise<Block[]> {
  const { setup, spins, workbench } = model;
  const file = setup.source?.name ?? data.kind;
  if (data.kind === 'sweeps') throw new InputError(CURVES_NEED_A_MODEL);
  if (!spins) {
    if (data.kind === 'blocks') throw new InputError(CURVES_NEED_A_MODEL);
    const { gibbs } = await model.stateAt(model.written, {});
    return [{ file, conditions: {}, sample: await sampleOf(gibbs, data), curve: null }];
  }
  const given: DataBlock[] =
    data.kind === 'blocks'
      ? data.blocks
      : [{ file, data: data.kind === 'simulated' ? await simulatedData(model, data) : data }];
  return given.map(({ file: name, data: measured, readout = setup.readout, ...conditions }) =>
    withPlace(name, () => {
      if (measured.kind === 'curve')
        return { file: name, conditions, sample: null, curve: measured };
      checkQubitData(spins.spins, summarizeData(measured));
      const sample = checkedSample(localData(measured, measured.sites), setup, workbench);
      return {
        file: name,
        conditions,
        sample: { ...sample, readout, measurements: new Measurements(sample.data, readout) },
        curve: null,
      };
    }),
  );
}

/** Null for exact simulated data, which are no sample of anything. */
export async function sampleOf(
  model: GibbsModel,
  given: MeasuredData | SimulatedData,
): Promise<Sample | null> {
  const { setup, system, sites, workbench } = model;
  let data: MeasuredData;
  if (given.kind !== 'simulated') {
    // Data on named sites must hold every qubit of a model that names none.
    data = localData(
      given,
      sites ?? (given.sites && system ? firstSites(system.qubits) : undefined),
    );
  } else if (given.shots)
    data = (await simulateShots(model, given.shots, given.seed ?? 0, given.bases)).data;
  else return null;
  const sample = checkedSample(data, setup, workbench);
  return {
    ...sample,
    readout: setup.readout,
    measurements: system && new Measurements(sample.data, setup.readout),
  };
}

function checkedSample(
  data: MeasuredData,
  { engine }: Setup,
  { warn, pool }: Workbench,
): Pick<Sample, 'data'> {
  if (data.kind === 'values') return { data: withSoundCovariance(data, warn) };
  return {
    data: data.kind === 'state' ? withoutRounding(data, pool(engine.threads).algebra, warn) : data,
  };
}

/** Shots from a model file's own state, or else the exact value of each of its Pauli strings. */
async function simulatedData(
  model: PreparedModel,
  { shots, seed = 0, bases }: SimulatedData,
): Promise<MeasuredData> {
  const { gibbs, theta } = await model.stateAt(model.written, {});
  if (shots) return (await simulateShots(gibbs, shots, seed, bases)).data;
  const strings = gibbs.system?.strings ?? [];
  const terms = strings.map((factors) => [{ weight: 1, factors }]);
  const { values } = await expectAccurately(gibbs, 'simulation', theta, terms);
  return {
    kind: 'values',
    values: strings.map((factors, s) => ({ term: formatString(factors), value: values[s] })),
  };
}
