import type { EngineName } from '../../src-shared/contract/experiment.ts';
import { lineOf } from '../../src-shared/physics/engine-choice.ts';
import type { PauliSystem } from '../../src-shared/physics/system.ts';
import type { Engine } from '../../src-shared/solvers/engine.ts';
import { ClassicalEngine } from './classical/classical-engine.ts';
import { ClusterEngine } from './clusters/cluster-engine.ts';
import { windowRegions } from './clusters/regions.ts';
import { DenseEngine } from './dense/dense-engine.ts';
import { ExactEngine } from './exact/exact-engine.ts';
import type { Pool } from './kernel/pool.ts';
import { SampledEngine } from './sampled/sampled-engine.ts';

/** An engine's name, with how hard an approximate one tries. */
export type Backend =
  | { name: Exclude<EngineName, 'windows' | 'sampled'> }
  /** One width for all windows, or one for the window from each site. */
  | { name: 'windows'; widths: number[] }
  | { name: 'sampled'; blocks: number; firstStream: number };

export function makeEngine(backend: Backend, system: PauliSystem, pool: Pool): Engine {
  switch (backend.name) {
    case 'exact':
      return new ExactEngine(system, pool);
    case 'dense':
      return DenseEngine.of(system);
    case 'classical':
      return new ClassicalEngine(system);
    case 'sampled':
      return new SampledEngine(system, pool, backend.blocks, backend.firstStream);
    case 'windows': {
      const line = lineOf([...system.terms, system.fixed], system.qubits);
      return new ClusterEngine(system, pool, windowRegions(line, system.qubits, backend.widths));
    }
  }
}
