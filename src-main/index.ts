// Gibbs Lab as a library. docs/library.md has more examples.
import { runCommand } from './library/command.ts';
import type { LearnOptions, LearnResult, Options, SimulateResult } from './library/types.ts';

export { GibbsLabError } from './library/command.ts';
export type * from './library/types.ts';

/**
 * Fits a model to data, and gives what `gibbs-lab learn --json` prints. It opens no database.
 * A fit that does not converge is still a result, so look at its `status`.
 *
 * @param files A model file, files of data, or both.
 * @throws {GibbsLabError} If a file or an option is wrong.
 * @example
 * const { parameters } = await learn('shots.json', { model: 'tfim', uniform: true });
 */
export function learn(
  files: string | readonly string[],
  options: LearnOptions = {},
): Promise<LearnResult> {
  return runCommand(['learn', '--no-save'], files, options);
}

/**
 * Computes a model's curves, thermal values or shots, and gives what `gibbs-lab simulate --json` prints.
 *
 * @param model A model file or a Hamiltonian's file. For a family, give `[]` and the option `model`.
 * @throws {GibbsLabError} If a file or an option is wrong.
 * @example
 * const { curves } = await simulate('model.toml', { temperature: [2, 5, 20], field: [0, 1] });
 */
export function simulate(
  model: string | readonly string[],
  options: Options = {},
): Promise<SimulateResult> {
  return runCommand(['simulate'], model, options);
}
