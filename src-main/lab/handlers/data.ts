import type { OpenedFile } from '../../../src-shared/contract/host.ts';
import type { InputFile } from '../../../src-shared/contract/reading.ts';
import { setupSchema } from '../../../src-shared/contract/experiment.ts';
import type { FileReport, Jobs } from '../../../src-shared/contract/jobs.ts';
import type { MethodArgs } from '../../../src-shared/contract/methods.ts';
import { provenanceOf } from '../../../src-shared/data/provenance.ts';
import { InputError, RefusedFileError } from '../../../src-shared/input-error.ts';
import type { Area, Context, Handlers } from '../context.ts';
import { readInput, resolveData, targetStateOf, termsFor } from '../inputs.ts';
import { startRuns } from '../start-runs.ts';

function readUpload(
  { others, options, ...first }: MethodArgs<'files.preview'>,
  context: Context,
  manner: Pick<Jobs['read']['input'], 'purpose' | 'summaryOnly' | 'withoutAdvice'> = {},
): Promise<FileReport> {
  return readInput(context, { files: inputFiles([first, ...others], context), options, ...manner });
}

function inputFiles(files: readonly OpenedFile[], { uploads }: Context): InputFile[] {
  return files.map((file) => ({
    name: file.name,
    incidental: file.incidental,
    bytes: uploads.bytesOf(file),
  }));
}

export const dataHandlers: Handlers<Area<'files' | 'dataSets' | 'data' | 'models'>> = {
  'files.upload': ({ base64, upload }, { uploads }) =>
    uploads.add(Buffer.from(base64, 'base64'), upload),

  async 'files.preview'(file, context) {
    const report = await readUpload(file, context, { summaryOnly: true });
    if (!report.ok)
      return {
        problem: report.problem,
        advice: report.advice,
        preview: report.preview,
        data: null,
        model: null,
        setup: null,
      };
    const { preview, data, model, setup } = report;
    return { problem: null, advice: [], preview, data: data?.summary ?? null, model, setup };
  },

  async 'files.targetState'(file, context) {
    const report = await readUpload(file, context, { purpose: 'state', withoutAdvice: true });
    if (!report.ok) throw new RefusedFileError(report);
    return { state: targetStateOf(file.name, report), notices: report.preview.notices };
  },

  async 'files.run'(file, context) {
    const report = await readUpload(file, context);
    if (!report.ok) throw new RefusedFileError(report);
    const { data, model, preview } = report;
    if (!data || !model)
      throw new InputError(`${file.name} does not hold both a model and its data`);
    const source = provenanceOf(file.name, preview, file.options);
    return startRuns(context, [report.setup ?? setupSchema.parse({ model, source })], data)[0];
  },

  async 'dataSets.import'({ saveAs, ...file }, context) {
    const report = await readUpload(file, context);
    if (!report.ok) throw new RefusedFileError(report);
    if (!report.data || report.data.summary.kind === 'simulated')
      throw new InputError(`${file.name} holds no measurements`);
    const added = context.store.data.addDataSet(
      report.data,
      provenanceOf(saveAs, report.preview, file.options),
    );
    context.uploads.release([file, ...file.others]);
    return added;
  },

  'models.try': ({ source, ...request }, context) =>
    context.jobs.runNewest('tryValues', {
      ...request,
      source:
        'files' in source
          ? { files: inputFiles(source.files, context) }
          : { setup: source.setup, data: resolveData(context, source.data).json },
    }),

  'dataSets.list': (_, { store }) => store.data.dataSets(),

  'dataSets.delete'({ id }, { store }) {
    store.data.deleteDataSet(id);
    return null;
  },

  'data.chooseTerms': ({ data, ...asked }, context) =>
    termsFor(context, { data: resolveData(context, data).json, ...asked }),
};
