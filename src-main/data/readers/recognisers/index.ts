import type { FormatName } from '../../../../src-shared/contract/reading.ts';
import { curves } from '../../curves/recogniser.ts';
import type { Recogniser } from '../mapping/mapping.ts';
import { ace, correlations, operators, state } from './arrays.ts';
import { braket } from './braket.ts';
import { dimod } from './dimod.ts';
import { azure, ionq, pytket } from './encoded-counts.ts';
import { ising, qubo } from './ising.ts';
import { kwiat } from './kwiat.ts';
import { table } from './labelled.ts';
import { counts } from './loose-parts.ts';
import { qiskitExperiments, qiskitRuntime } from './qiskit.ts';
import { pennylane, samples, shadowCodes } from './samples.ts';
import { spikes } from './spikes.ts';
import { experiment, hamiltonian, huang, letterCase } from './text.ts';

/** `FORMAT_NAMES` gives the order in which they are tried. */
export const RECOGNISERS: Record<FormatName, Recogniser> = {
  experiment,
  curves,
  spikes,
  'qiskit-experiments': qiskitExperiments,
  'qiskit-runtime': qiskitRuntime,
  braket,
  dimod,
  pytket,
  azure,
  ionq,
  ising,
  qubo,
  kwiat,
  huang,
  'letter-case': letterCase,
  'shadow-codes': shadowCodes,
  operators,
  pennylane,
  ace,
  correlations,
  state,
  samples,
  hamiltonian,
  table,
  counts,
};
