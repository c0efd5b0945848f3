import { MAX_LANCZOS_STATES } from '../../../src-shared/model/limits.ts';
import type { EngineSpec } from '../engine.ts';

/** The random vectors fall into this many replicas, whose scatter gives the error. */
export const REPLICAS = 8;

/** It serves the curves of a model file, and no list of Pauli terms. */
export const lanczos: EngineSpec = {
  maxQubits: Math.log2(MAX_LANCZOS_STATES),
  threaded: true,
  takes: 'the curves of a model file that conserves total Sz',
  accepts: () => false,
  rank: () => Infinity,
  create: () => Promise.reject(new Error('The lanczos engine takes no Pauli terms.')),
};
