import { familyModel } from '../../src-shared/physics/families.ts';

const start = (setup) => ({ setups: [setup], data: { kind: 'simulated' } });

/** Arguments for `runs.start`: a quick fit, one that uses worker threads, and one that never ends. */
export const QUICK = start({ model: familyModel('ising', 3, 1) });
export const THREADED = start({ model: familyModel('local1d', 9, 1), engine: { threads: 2 } });
export const UNENDING = start({
  model: familyModel('local1d', 5, 1),
  solver: { name: 'gd', stepSize: 0.001, maxIterations: 1e8 },
});

export const hasEnded = ({ status }) => status !== 'queued' && status !== 'running';
export const hasHistory = ({ iterations }) => iterations > 0;
