import type { Warned } from '../../src-shared/contract/warning.ts';
import { describeEngine } from '../../src-shared/runs/description.ts';
import { warningsFor } from '../../src-shared/runs/warning-text.ts';
import type { Controls } from '../../src-shared/runs/warning-text.ts';

const CONTROLS: Controls = {
  tolerance: '“Residual tolerance” in the design',
  accuracy: 'its “Accuracy in μ”',
  engine: (name) => `the engine “${describeEngine(name)}”`,
  maximumEntropy: 'choosing Maximum entropy under Estimator',
  block: 'importing them with Shots in a block',
  otherModel: 'a model file, or a family such as tfim',
  refit: 'The Model check tab can fit again with them',
};

/** A result's warnings, naming the app's own controls. */
export function warningsOf(result: Warned | null | undefined): string[] {
  return warningsFor(result, CONTROLS);
}
