// Reads a model file from the disk, with the data that it names and any that the command line adds.
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import type { DataBlock } from '../../../src-shared/contract/data.ts';
import type { FileModel, Provenance } from '../../../src-shared/contract/experiment.ts';
import type { ReadOptions } from '../../../src-shared/contract/reading.ts';
import { baseName, isModelFileName } from '../../../src-shared/data/file-names.ts';
import { flagOf } from '../../../src-shared/data/option-flags.ts';
import {
  inBlock,
  inModelFile,
  joinedBlocks,
  type ReadBlock,
} from '../../data/readers/read-model.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { modelTextOf, fileModelOf } from '../../../src-shared/model/file-model.ts';
import { formatSites } from '../../../src-shared/physics/sites.ts';
import { type NamedData, storable, type StoredData } from '../../lab/inputs.ts';
import { readUserFile } from '../files.ts';
import { type ConditionFlags, conditionsFromFlags } from './condition-flags.ts';
import { type ReadFiles, type ReadFlags, readOptionsOf, readPaths } from './read-flags.ts';
import { isFamily, type ModelFlags } from './setup-flags.ts';

/** The model file among a command's files and flags, if there is one. */
export function modelPathOf(
  files: readonly string[],
  { model }: Pick<ModelFlags, 'model'>,
): string | undefined {
  const paths = [...files.filter(isModelFileName), ...(model && !isFamily(model) ? [model] : [])];
  if (paths.length > 1 || (paths.length === 1 && isFamily(model)))
    throw new InputError('give only one model');
  return paths[0];
}

export async function readModelText(path: string): Promise<ReturnType<typeof fileModelOf>> {
  const bytes = await readUserFile(path);
  return inModelFile(path, () => fileModelOf(modelTextOf(bytes)));
}

export async function readModelInput(
  path: string,
  dataPaths: readonly string[],
  flags: ReadFlags & ConditionFlags & { beta?: number },
  stored?: Required<NamedData>,
): Promise<{ model: FileModel; data: StoredData | null; source: Provenance }> {
  const { stored: model, model: parsed } = await readModelText(path);
  const beside = (file: string): string => (isAbsolute(file) ? file : join(dirname(path), file));
  const parts: ReadBlock[] = [];
  for (const request of parsed.blocks) {
    const { bases } = request.options;
    const blockFlags = {
      ...flagsOfOptions(request.options),
      ...(bases && existsSync(beside(bases)) && { bases: beside(bases) }),
    };
    const read = await inBlock(path, request, () => readPaths([beside(request.file)], blockFlags));
    parts.push({ ...request, data: measuredIn(read), source: read.source });
  }

  const conditions = conditionsFromFlags(flags);
  if (stored)
    parts.push({
      file: stored.source.name,
      conditions,
      data: JSON.parse(stored.data.json),
      source: stored.source,
    });
  if (dataPaths.length === 0) {
    const idle = [
      ...Object.keys(await readOptionsOf(flags)).map(flagOf),
      ...(stored ? [] : Object.keys(conditions).map((name) => `--${name}`)),
    ];
    if (idle.length > 0)
      throw new InputError(
        `${idle[0]} is for data files on the command line; in a model file, give it as a key of the block`,
      );
  }
  for (const read of await readNamedFiles(dataPaths, flags))
    parts.push({ file: read.source.name, conditions, data: measuredIn(read), source: read.source });

  const { data, source } = inModelFile(path, () => joinedBlocks(baseName(path), parsed, parts));
  const hasOwnTemperature = (block: DataBlock): boolean =>
    block.data.kind === 'curve' || block.temperature !== undefined;
  if (flags.beta !== undefined && data?.blocks.every(hasOwnTemperature))
    throw new InputError('every block of these data has its own temperature, so leave out --beta');
  return { model, data: data && storable(data), source };
}

/** Files of qubit data are read together, since they may hold the parts of one data set. Each file of curves is read alone. */
async function readNamedFiles(paths: readonly string[], flags: ReadFlags): Promise<ReadFiles[]> {
  if (paths.length < 2) return paths.length === 0 ? [] : [await readPaths(paths, flags)];
  const together = await readPaths(paths, flags).catch((error: unknown) => {
    if (error instanceof InputError) return null;
    throw error;
  });
  if (together) return [together];
  const each: ReadFiles[] = [];
  for (const path of paths) each.push(await readPaths([path], flags));
  return each;
}

function flagsOfOptions({ columns, where, sites, ...rest }: ReadOptions): ReadFlags {
  return {
    ...rest,
    column: columns && Object.entries(columns).map(([role, name]) => [role, name ?? '']),
    where: where && [where.column, where.equals],
    sites: sites && formatSites(sites),
  };
}

function measuredIn({ name, data, model }: ReadFiles): ReadBlock['data'] {
  if (!data || model)
    throw new InputError(
      `${name} holds ${data ? 'a model of its own' : 'no measurements'}, so it cannot be a block of data`,
    );
  return JSON.parse(data.json);
}
