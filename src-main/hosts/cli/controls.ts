import type { Controls } from '../../../src-shared/runs/warning-text.ts';

/** The flags and commands that warnings name. */
export function commandLineControls(id?: number): Controls {
  return {
    tolerance: '--tolerance',
    accuracy: 'its --accuracy',
    maximumEntropy: '--estimator maximum-entropy',
    block: '--block N',
    engine: (name) => `--engine ${name}`,
    otherModel: '--model with a model file, or with a family as in --model tfim --uniform',
    refit: id ? `To add them: gibbs-lab refit ${id}` : 'To add them, list them in --terms',
  };
}
