import { baseName, isModelFileName } from '../../src-shared/data/file-names.ts';
import { modelTextOf } from '../../src-shared/model/file-model.ts';
import { withBlock } from '../../src-shared/model/model-edits.ts';
import { modelDraft, openModel, showModel } from '../design/model/model-draft.svelte.ts';
import { toBytes } from '../host/file-bytes.ts';
import { ARCHIVE_FORMAT } from '../../src-shared/contract/archive.ts';
import type { OpenedFile, OpenedFiles } from '../../src-shared/contract/host.ts';
import { counted } from '../../src-shared/display.ts';
import { host, lab, unwrap } from '../host/lab.ts';
import { go } from '../state/route.svelte.ts';
import { attempt, toast } from '../state/toasts.svelte.ts';

/** The files in the import preview. */
export const incoming = new (class {
  file = $state.raw<OpenedFiles | null>(null);
})();

/** Takes in any file. Runs go to the history, a model and the files that it names to the designer, and all else to the preview. */
export async function receive(file: OpenedFiles): Promise<void> {
  const head = atob(file.head ?? file.base64?.slice(0, 120) ?? '');
  if (!file.others && (head.startsWith('SQLite format 3') || head.includes(ARCHIVE_FORMAT))) {
    const { added, known, unfinished } = await lab('runs.import', file);
    toast(
      `Added ${counted(added, 'run')}; ${known} already here${unfinished > 0 ? `; ${unfinished} not finished yet` : ''}.`,
    );
    return go('history');
  }
  const { others = [], ...first } = file;
  const all = [first, ...others];
  const models = all.filter(({ name }) => isModelFileName(name));
  if (models.length === 1 && models[0].base64 !== undefined) {
    const [{ name, base64 }] = models;
    const data = all.filter((other) => other !== models[0]);
    openModel({ name: baseName(name), text: modelTextOf(toBytes(base64)) }, data);
    return addUnnamed(data);
  }
  if (all.every(({ name }) => modelDraft.lacks(name))) {
    modelDraft.attach(all);
    return showModel();
  }
  incoming.file = file;
  go('data');
}

/** As on the command line, a file that comes with a model becomes a block if the model does not name it. */
function addUnnamed(files: readonly OpenedFile[]): void {
  const named = modelDraft.parsed.model?.blocks.flatMap(({ file, options }) => [
    file,
    options.bases ?? '',
  ]);
  for (const { name, incidental } of files)
    if (named && !incidental && !named.some((file) => baseName(file) === baseName(name)))
      modelDraft.change({ text: withBlock(modelDraft.text, name, {}) });
}

export function chooseFile(): Promise<void> {
  return attempt(async () => {
    const file = unwrap(await host.openFile());
    if (file) await receive(file);
  });
}
