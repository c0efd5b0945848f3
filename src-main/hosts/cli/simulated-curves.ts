// `simulate` of a model file: the conditions that the flags ask for, and a magnet's curves as CSV.
import type { Conditions } from '../../../src-shared/contract/data.ts';
import type { Setup } from '../../../src-shared/contract/experiment.ts';
import type { Jobs } from '../../../src-shared/contract/jobs.ts';
import type { SimulatedCurves } from '../../../src-shared/contract/result.ts';
import { parseNumber } from '../../../src-shared/display.ts';
import { writeCsv } from '../../../src-shared/write-csv.ts';
import { InputError, quote } from '../../../src-shared/input-error.ts';
import { spinModelOf } from '../../../src-shared/model/file-model.ts';
import type { SpinModel } from '../../../src-shared/model/model-file.ts';
import { areQubits } from '../../../src-shared/model/scope.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { warningsFor } from '../../../src-shared/runs/warning-text.ts';
import { conditionsFromFlags, type ConditionFlags } from './condition-flags.ts';
import { commandLineControls } from './controls.ts';
import type { ModelFlags, ShotFlags } from './setup-flags.ts';
import { answer, tell } from './terminal.ts';

/** The most temperatures times fields that one command simulates. */
const MAX_POINTS = 1_000_000;

export type CurveFlags = ConditionFlags & { levels?: number };

/** Whether a name has a value only in the `set` of blocks, so that --set must give it one to simulate. */
export function isBlockName({ blocks, parameters }: SpinModel, name: string): boolean {
  return (
    blocks.some(({ conditions }) => Object.hasOwn(conditions.set ?? {}, name)) &&
    !parameters.some((parameter) => parameter.name === name)
  );
}

export function conditionsToSimulate({ model }: Setup, flags: ModelFlags & CurveFlags): Conditions {
  const conditions = conditionsFromFlags(flags);
  if (model.kind !== 'file') {
    if (Object.keys(conditions).length > 0 || flags.levels)
      throw new InputError(
        '--temperature, --field, --direction and --levels are for a model file; otherwise use --beta',
      );
    return {};
  }
  const spins = spinModelOf(model);
  if (spins.unit && conditions.temperature === undefined && !flags.levels)
    throw new InputError('give the temperatures in kelvin, as in --temperature 2,5,20');
  if (flags.beta && conditions.temperature !== undefined)
    throw new InputError('give either --beta or --temperature, not both');
  const set = (flags.set?.flat() ?? []).filter(([name]) => isBlockName(spins, name));
  return {
    ...conditions,
    set: Object.fromEntries(set.map(([name, value]) => [name, String(value)])),
  };
}

/** Qubits with no temperature given are simulated as a list of terms is, and so are their shots. */
export function wantsCurves(
  { model }: Setup,
  { shots, temperature, levels }: ShotFlags & CurveFlags,
): boolean {
  if (model.kind !== 'file') return false;
  if (shots && !areQubits(model.spins))
    throw new InputError('shots are measured on qubits, and this model has a spin above 1/2');
  return !shots && (temperature !== undefined || !!levels || !areQubits(model.spins));
}

export function curvesRequest(
  setup: Setup,
  { temperature, field = '0', direction = 'powder', set }: Conditions,
  levels: number | undefined,
): Jobs['simulateCurves']['input'] {
  const temperatures =
    temperature === undefined
      ? levels
        ? []
        : [1 / setup.beta]
      : numbersIn('--temperature', temperature);
  const fields = numbersIn('--field', field);
  if (temperatures.length * fields.length > MAX_POINTS)
    throw new InputError(
      `at most ${MAX_POINTS.toLocaleString('en')} pairs of temperature and field can be simulated at once`,
    );
  return { setup, temperatures, fields, direction, set, levels };
}

/** A list such as `2,5,20`, in which `2..300:50` stands for 50 evenly spaced numbers. */
function numbersIn(flag: string, text: string): number[] {
  return text.split(',').flatMap((part) => {
    const [, ...range] = /^(.+?)\.\.([^:]+):(\d+)$/.exec(part.trim()) ?? [];
    const [from, to, count] = range.map(parseNumber);
    const numbers =
      count >= 2 && count <= MAX_POINTS
        ? firstSites(count).map((k) =>
            Number((from + ((to - from) * k) / (count - 1)).toPrecision(14)),
          )
        : [parseNumber(part)];
    if (numbers.some(Number.isNaN))
      throw new InputError(
        `${flag} takes numbers such as 2,5,20, or 2..300:50 for 50 of them, and not ${quote(part)}`,
      );
    return numbers;
  });
}

export function printCurves(
  simulated: SimulatedCurves,
  { json, levels }: CurveFlags & { json?: boolean },
): void {
  answer(json, simulated, () => process.stdout.write((levels ? levelsCsv : thermalCsv)(simulated)));
  for (const warning of warningsFor(simulated, commandLineControls())) tell(`Note: ${warning}`);
}

/** Where the engine approximates, the errors of the measured quantities follow in columns of their own. */
function thermalCsv({ curves }: SimulatedCurves): string {
  const withErrors = curves.some(({ engineError }) => engineError)
    ? (['M', 'chi', 'C'] as const)
    : [];
  return writeCsv(
    [
      'T (K)',
      'B (T)',
      'M (mu_B)',
      'chi (cm3/mol)',
      'chiT (cm3 K/mol)',
      'C (J/mol/K)',
      'dM/dB (mu_B/T)',
      'entropy (J/mol/K)',
      ...withErrors.map((name) => `accuracy of ${name}`),
    ],
    curves.flatMap(({ B, T, M, chi, C, dMdB, entropy, engineError }) =>
      T.map((kelvin, k) => [
        kelvin,
        B,
        M[k],
        chi[k],
        chi[k] * kelvin,
        C[k],
        dMdB[k],
        entropy[k],
        ...withErrors.map((name) => engineError?.[name][k] ?? 0),
      ]),
    ),
  );
}

function levelsCsv({ curves, unit }: SimulatedCurves): string {
  const inUnit = unit ? ` (${unit})` : '';
  return writeCsv(
    ['B (T)', 'level', `E${inUnit}`, `ground energy${inUnit}`],
    curves.flatMap(({ B, levels = [], groundEnergy = 0 }) =>
      levels.map((energy, level) => [B, level, energy, groundEnergy]),
    ),
  );
}
