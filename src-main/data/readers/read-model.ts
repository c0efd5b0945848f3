// Reads a model file, and joins the files that it names into blocks of data.
import { type SweepsData, treatmentSchema } from '../../../src-shared/contract/curves.ts';
import type { BlocksData, DataBlock, MeasuredData } from '../../../src-shared/contract/data.ts';
import type { FileModel, Provenance } from '../../../src-shared/contract/experiment.ts';
import type { InputFile, ReadOptions } from '../../../src-shared/contract/reading.ts';
import { baseName } from '../../../src-shared/data/file-names.ts';
import { summarizeData } from '../../../src-shared/data/summary.ts';
import { definedOnly } from '../../../src-shared/defined-only.ts';
import { parseNumber } from '../../../src-shared/display.ts';
import { InputError, quote, withPlace } from '../../../src-shared/input-error.ts';
import type { BlockRequest } from '../../../src-shared/model/block-request.ts';
import { modelTextOf, fileModelOf } from '../../../src-shared/model/file-model.ts';
import { checkQubitData } from '../../../src-shared/model/hamiltonian.ts';
import { ModelError } from '../../../src-shared/model/model-error.ts';
import type { SpinModel } from '../../../src-shared/model/model-file.ts';
import { parseReadout } from '../../../src-shared/physics/readout-text.ts';
import { MAX_TESLA } from '../curves/read-series.ts';
import { curvesOf, isRaw } from '../curves/reduction.ts';
import { unitMistake } from '../curves/unit-check.ts';

/** A file's measurements, with the conditions that a model file or a command gave them. */
export interface ReadBlock extends Pick<BlockRequest, 'file' | 'conditions' | 'readout'> {
  data: MeasuredData | BlocksData | SweepsData;
  /** What the block asks of curves that were read before, as those of a stored data set were. */
  options?: ReadOptions;
  source: Provenance;
}

/** Puts the file's name before the line and column of a mistake in it. */
export function inModelFile<T>(name: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? placed(name, error) : error;
  }
}

/** Reads a block's file, and points to that block if it cannot be read. */
export async function inBlock<T>(
  name: string,
  request: BlockRequest,
  read: () => Promise<T>,
): Promise<T> {
  try {
    return await read();
  } catch (error) {
    throw error instanceof InputError
      ? placed(name, request.error(withKeysForFlags(error.message)))
      : error;
  }
}

function placed(name: string, error: InputError): InputError {
  return new InputError(`${name}${error instanceof ModelError ? ',' : ':'} ${error.message}`);
}

/** A reader's advice names flags, and a model file takes the same options as keys. */
function withKeysForFlags(message: string): string {
  return /(^|\s)--[a-z]/.test(message)
    ? `${message}\nIn a model file each flag is a key of the block, as in columns = {T = 1} or qubit_order = "right".`
    : message;
}

/** The data are null where there is no block. */
export function joinedBlocks(
  name: string,
  model: SpinModel,
  parts: readonly ReadBlock[],
): { data: BlocksData | null; source: Provenance } {
  const hasRaw = parts.some(({ data }) => data.kind === 'sweeps' && data.sweeps.some(isRaw));
  const made = parts.map((part) => withPlace(part.file, () => blocksIn(model, part, hasRaw)));
  const blocks = made.flatMap((one) => one.blocks);
  const hasCurves = blocks.some(({ data }) => data.kind === 'curve');
  const notices = [
    ...model.notices,
    ...(hasCurves && !model.unit
      ? ['The model has no unit, so its energies are taken in kelvin.']
      : []),
    ...parts.flatMap(({ file, source }, k) =>
      [...source.notices, ...made[k].notices].map((notice) =>
        parts.length > 1 ? `${file}: ${notice}` : notice,
      ),
    ),
  ];
  const format = [...new Set(parts.map(({ source }) => source.format))].join('; ');
  return {
    data: blocks.length > 0 ? { kind: 'blocks', blocks } : null,
    source: { name, format, notices: [...new Set(notices)] },
  };
}

/** `hasRaw` says that some file of the model holds raw signals. The corrections of [sample] are then for those alone. */
function blocksIn(
  model: SpinModel,
  { file, conditions, readout, data, options = {} }: ReadBlock,
  hasRaw: boolean,
): { blocks: DataBlock[]; notices: string[] } {
  let found: DataBlock[];
  let steps: string[] = [];
  if (data.kind === 'sweeps') {
    const isReduced = hasRaw && !data.sweeps.some(isRaw);
    const sample = isReduced
      ? { ...model.sample, diamagnetism: undefined, holder: undefined }
      : model.sample;
    const treatments = [sample, data.treatment, treatmentSchema.strip().parse(options)];
    const reduced = curvesOf(data, { treatments, conditions, energyUnit: model.unit });
    found = reduced.curves.map((curve) => ({ file, data: curve }));
    steps = reduced.steps;
  } else found = data.kind === 'blocks' ? data.blocks : [{ file, data }];
  const blocks = found.map((block) => ({
    ...block,
    file: found.length > 1 ? block.file : file,
    ...definedOnly(conditions),
    ...(readout !== undefined && { readout: parseReadout(readout, model.spins.length) }),
  }));
  for (const block of blocks) checkBlock(model, block);
  return {
    blocks,
    notices: [
      ...steps,
      ...blocks
        .flatMap((block) => [fieldNotice(block), unitMistake(model, block)])
        .filter((notice) => notice !== null),
    ],
  };
}

function fieldNotice({ data, field }: DataBlock): string | null {
  if (data.kind !== 'curve' || data.quantity === 'E' || data.B) return null;
  if (field === undefined)
    return `No field is given, so ${data.quantity} is computed in zero field. If it was measured in a field, set the block's field in tesla.`;
  return Math.abs(parseNumber(field)) > MAX_TESLA
    ? `The field is taken as ${field} tesla. If that number is in oersted, divide it by 10,000.`
    : null;
}

function checkBlock({ spins, unit }: SpinModel, { data, temperature, field }: DataBlock): void {
  if (data.kind !== 'curve') {
    if (unit && temperature === undefined)
      throw new InputError(
        `the model's energies are in ${unit}, so this block needs its temperature in kelvin`,
      );
    return checkQubitData(spins, summarizeData(data));
  }
  const doubled =
    data.T && temperature !== undefined
      ? 'temperature'
      : data.B && field !== undefined
        ? 'field'
        : null;
  if (doubled)
    throw new InputError(
      `the file has a column for the ${doubled}, so leave out the block's ${doubled}`,
    );
  if (data.quantity === 'M' && !data.B && field === undefined)
    throw new InputError(
      "a magnetisation needs its field; name that column with columns = {B = …}, or set the block's field. If these are effective moments, name their column with columns = {mu_eff = …}",
    );
}

/** For files that were handed over together. A model may name only those, and never a file on the disk. */
export async function readModelAmong(
  model: InputFile,
  others: readonly InputFile[],
  options: ReadOptions,
  read: (files: InputFile[], options: ReadOptions) => Promise<Pick<ReadBlock, 'data' | 'source'>>,
): Promise<ReturnType<typeof joinedBlocks> & { model: FileModel }> {
  const { stored, model: parsed } = inModelFile(model.name, () =>
    fileModelOf(modelTextOf(model.bytes)),
  );
  const unused = new Set(others.filter(({ incidental }) => !incidental));
  const named = (path: string): InputFile[] => {
    const exact = others.filter(({ name }) => `/${name}`.endsWith(`/${path}`));
    const found =
      exact.length > 0 ? exact : others.filter(({ name }) => baseName(name) === baseName(path));
    for (const file of found) unused.delete(file);
    return found.map((file) => ({ ...file, incidental: false }));
  };
  const parts: ReadBlock[] = [];
  for (const request of parsed.blocks) {
    const found = await inBlock(model.name, request, async () => {
      const files = named(request.file);
      if (files.length !== 1)
        throw new InputError(
          files.length > 1
            ? `several files are called ${quote(request.file)}`
            : `${quote(request.file)} did not come with the model; open the two together`,
        );
      return read([...files, ...named(request.options.bases ?? '')], request.options);
    });
    parts.push({ ...request, ...found });
  }
  for (const file of unused)
    parts.push({ file: file.name, conditions: {}, ...(await read([file], { ...options })) });
  return {
    model: stored,
    ...inModelFile(model.name, () => joinedBlocks(baseName(model.name), parsed, parts)),
  };
}
