import type { Data } from '../../../src-shared/contract/data.ts';
import type { DataJson, FileReport, Jobs } from '../../../src-shared/contract/jobs.ts';
import type {
  DataSummary,
  InputFile,
  Preview,
  ReadOptions,
  ReadRequest,
} from '../../../src-shared/contract/reading.ts';
import { isModelFileName } from '../../../src-shared/data/file-names.ts';
import { provenanceOf } from '../../../src-shared/data/provenance.ts';
import { summarizeData } from '../../../src-shared/data/summary.ts';
import { InputError, RefusedFileError } from '../../../src-shared/input-error.ts';
import { describeBlock } from '../../../src-shared/runs/blocks.ts';
import { setupOf } from '../../../src-shared/runs/experiment.ts';
import { ReadContext } from './read-context.ts';
import { readFiles } from './read-file.ts';
import { type ReadBlock, readModelAmong } from './read-model.ts';

/** Reads files into the form that the lab stores. */
export async function reportFiles(
  { summaryOnly, ...request }: Jobs['read']['input'],
  onProgress?: (fraction: number) => void,
): Promise<FileReport> {
  if (!request.purpose && request.files.some(({ name }) => isModelFileName(name)))
    return reportModel(request, summaryOnly);
  const reading = await readFiles(request, onProgress);
  if (!reading.ok) return reading;
  const { content, preview } = reading;
  const setup = content.kind === 'experiment' ? setupOf(content.experiment) : null;
  const data: Data | null =
    content.kind === 'experiment'
      ? content.experiment.data
      : 'data' in content
        ? content.data
        : null;
  return {
    ok: true,
    preview,
    data: data && packed(data, summaryOnly),
    model: setup?.model ?? ('model' in content ? content.model : null),
    setup,
    ...(content.kind === 'ket' && { ket: content }),
  };
}

/** A model file's blocks are looked for among the files that came with it, and never on the disk. */
async function reportModel(
  { files, options }: ReadRequest,
  summaryOnly = false,
): Promise<FileReport> {
  const [modelFile, another] = files.filter(({ name }) => isModelFileName(name));
  try {
    if (another)
      throw new InputError(
        `give only one model, and not both ${modelFile.name} and ${another.name}`,
      );
    const { model, data, source } = await readModelAmong(
      modelFile,
      files.filter((file) => file !== modelFile),
      options,
      readBlock,
    );
    const rows =
      data?.blocks.map(({ file, data: measured }) =>
        Object.values(describeBlock(file, measured)).map(String),
      ) ?? [];
    const preview: Preview = {
      ...new ReadContext({ options }).preview,
      format: ['Model file', source.format].filter(Boolean).join(', with '),
      sample: { headers: ['block', 'quantity', 'points'], rows, omitted: 0 },
      notices: source.notices,
    };
    return { ok: true, preview, data: data && packed(data, summaryOnly), model, setup: null };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ok: false, problem: error.message, advice: [], preview: null };
  }
}

async function readBlock(
  files: InputFile[],
  options: ReadOptions,
): Promise<Pick<ReadBlock, 'data' | 'source'>> {
  const reading = await readFiles({ files, options });
  if (!reading.ok) throw new RefusedFileError(reading);
  const { content, preview } = reading;
  if (content.kind !== 'data' && content.kind !== 'curves')
    throw new InputError(
      `${files[0].name} is not a file of measurements alone, so it cannot be a block of data`,
    );
  return { data: content.data, source: provenanceOf(files[0].name, preview, options) };
}

function packed(data: Data, summaryOnly = false): { json: DataJson; summary: DataSummary } {
  return { json: summaryOnly ? '' : JSON.stringify(data), summary: summarizeData(data) };
}
