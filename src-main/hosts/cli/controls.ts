import type { Controls } from '../../../src-shared/runs/warning-text.ts';

/** The flags and commands that warnings name. */
export function commandLineControls(id?: number): Controls {
  return {
    tolerance: '--tolerance',
    accuracy: 'its --accuracy',
    maximumEntropy: '--estimator maximum-entropy',
    block: '--block N',
    engine: (name) => `--engine ${name}`,
    refit: `To add them: gibbs-lab refit ${id}`,
  };
}
