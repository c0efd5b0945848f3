import { existsSync } from 'node:fs';
import { maxAbs } from '../../../src-shared/algebra/vector.ts';
import type { Model } from '../../../src-shared/contract/experiment.ts';
import { AXES, NAMED_AXIS, type Sweep } from '../../../src-shared/contract/study.ts';
import { isModelFileName } from '../../../src-shared/data/file-names.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { parseSites } from '../../../src-shared/physics/sites.ts';
import { describeModel, qubitsOf } from '../../../src-shared/runs/description.ts';
import { isSeries, paired } from '../../../src-shared/studies/axes.ts';
import { needsQuantities } from '../../../src-shared/studies/measures.ts';
import { parseAxisValues } from '../../../src-shared/studies/parse-values.ts';
import type { NamedData } from '../../lab/inputs.ts';
import type { Lab } from '../../lab/lab.ts';
import { experimentFromFlags, type ExperimentFlags } from './experiment-flags.ts';
import { modelPathOf, readModelInput } from './model-input.ts';
import { readPaths } from './read-flags.ts';
import { launch, type LaunchFlags } from './study-launch.ts';
import { axisNamed } from './study-report.ts';

export type SweepFlags = ExperimentFlags &
  LaunchFlags & { sweep: [string, string][]; paired?: boolean };

/** `study run`: the design that the files and flags describe, over the swept values. */
export async function runSweep(lab: Lab, flags: SweepFlags, given: string[]): Promise<void> {
  const isSetting = ([name]: [string, string]): boolean =>
    AXES.some((own) => own.toLowerCase() === name.replaceAll('-', '').toLowerCase());
  const sweepOf = (lists: [string, string][], model?: Model): Sweep =>
    Object.fromEntries(
      lists.map(([name, text]) => [
        axisNamed(name, model),
        parseAxisValues(axisNamed(name, model), text),
      ]),
    ) as Sweep;
  const settings = sweepOf(flags.sweep.filter(isSetting));
  const sweptFiles = settings.data?.filter((name) => existsSync(name)) ?? [];
  const [first] = settings.data ?? [];
  if (first !== undefined && (given.some((path) => !isModelFileName(path)) || flags.dataSet))
    throw new InputError('the data are swept, so give no other file or data set');
  const files = sweptFiles.includes(first) ? [...given, first] : given;

  const defaults: Partial<ExperimentFlags> = {};
  if (first !== undefined && !files.includes(first)) defaults.dataSet = first;
  else if (files.length === 0 && !flags.dataSet && (settings.family || settings.qubits))
    Object.assign(defaults, { model: settings.family?.[0], qubits: settings.qubits?.[0] });
  // A family whose values are swept takes its usual ones for the rest.
  if (!flags.sweep.every(isSetting)) defaults.set = [];
  const subsystems = settings.size ?? settings.sites;
  const { setup, data } = await lab.use((context) =>
    experimentFromFlags(
      context,
      files,
      { ...defaults, ...flags },
      subsystems && ((all) => widestSubsystem(settings, all)),
    ),
  );
  const sweep = sweepOf(flags.sweep, setup.model);
  for (const name of [flags.against ?? [], flags.by ?? []].flat()) axisNamed(name, setup.model);

  const modelPath = modelPathOf(given, flags);
  const dataSets = new Map<string, NamedData>();
  for (const name of sweptFiles) {
    const read = modelPath
      ? await readModelInput(modelPath, [name], flags)
      : await readPaths([name], flags);
    if (!read.data || read.data.summary.kind === 'simulated')
      throw new InputError(`${name} holds no measurements`);
    dataSets.set(name, { data: read.data, source: read.source });
  }
  if (
    (isSeries(sweep) &&
      qubitsOf(setup.model) !== null &&
      !data.summary.blocks?.some(({ quantity }) => quantity !== 'shots')) ||
    (flags.measure && needsQuantities(flags.measure.measure))
  )
    setup.quantities ??= {};
  const name =
    setup.name ||
    `${subsystems && setup.source ? setup.source.name : describeModel(setup.model)} by ${Object.keys(sweep).join(', ').replaceAll(NAMED_AXIS, '')}`;
  const sweeps = flags.paired ? paired(sweep) : [sweep];
  await launch(lab, { study: { name, kind: 'sweep', setup, sweeps }, data, dataSets }, flags);
}

/** The qubits that any swept subsystem has. The terms are chosen on those alone. */
function widestSubsystem({ size, sites }: Sweep, all: readonly number[]): number[] {
  return sites ? parseSites(sites.join()) : all.slice(0, maxAbs(size ?? []));
}
