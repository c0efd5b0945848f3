// The model file that is open in the designer, with the files of data that it names.

import { z } from 'zod';
import { clamp } from '../../../src-shared/algebra/vector.ts';
import { type Setup, setupSchema } from '../../../src-shared/contract/experiment.ts';
import type { OpenedFile } from '../../../src-shared/contract/host.ts';
import { type MethodInput, openedFileSchema } from '../../../src-shared/contract/methods.ts';
import type { RunDetail } from '../../../src-shared/contract/run.ts';
import { baseName } from '../../../src-shared/data/file-names.ts';
import { messageOf } from '../../../src-shared/input-error.ts';
import { fileModelOf } from '../../../src-shared/model/file-model.ts';
import { readingOf, withParameter } from '../../../src-shared/model/model-edits.ts';
import type { SpinModel } from '../../../src-shared/model/model-file.ts';
import { templateText } from '../../../src-shared/model/templates.ts';
import { textFile } from '../../host/file-bytes.ts';
import { lab } from '../../host/lab.ts';
import { Preference } from '../../state/preferences.svelte.ts';
import { go } from '../../state/route.svelte.ts';
import { toast } from '../../state/toasts.svelte.ts';

const draftSchema = z.object({
  name: z.string(),
  text: z.string(),
  /** Set where the data are an earlier run's own copy. `reading` is what the text said of them then. */
  run: z.object({ id: z.int(), reading: z.string() }).optional(),
});
type Draft = z.infer<typeof draftSchema>;

const FIRST: Draft = { name: 'model.toml', text: templateText('dimer') };

/** Which of its two kinds of model the designer shows. */
export const designKind = new Preference('design-kind', z.enum(['terms', 'file']), 'terms');
const stored = new Preference('model-draft', draftSchema, FIRST);
/** They are kept apart from the text, which is saved again at every keystroke. */
const storedFiles = new Preference('model-files', z.array(openedFileSchema), []);

class ModelDraft {
  readonly parsed = $derived.by((): { model?: SpinModel; problem?: string } => {
    try {
      return { model: fileModelOf(this.text).model };
    } catch (error) {
      return { problem: messageOf(error) };
    }
  });

  get name(): string {
    return stored.value.name;
  }

  get text(): string {
    return stored.value.text;
  }

  get files(): readonly OpenedFile[] {
    return storedFiles.value;
  }

  /** The run whose data are in use, for as long as the text reads them as that run did. */
  get runWithData(): number | undefined {
    const { run } = stored.value;
    return this.parsed.model && run?.reading === readingOf(this.text) ? run.id : undefined;
  }

  /** Whether it is more than the template that the designer first shows. */
  get isEdited(): boolean {
    return this.text !== FIRST.text;
  }

  get hasData(): boolean {
    return !!this.parsed.model?.blocks.length || this.runWithData !== undefined;
  }

  /** It is undefined while the text has a mistake. */
  get source(): MethodInput<'models.try'>['source'] | undefined {
    if (!this.parsed.model) return undefined;
    const id = this.runWithData;
    if (id !== undefined) return { setup: this.setup, data: { kind: 'run', id } };
    // A file that the text no longer names must not become a block.
    const data = this.files.map((file) => ({ ...file, incidental: true }));
    return { files: [textFile(this.fileName, this.text), ...data] };
  }

  get fileName(): string {
    return `${this.name.trim().replace(/\.toml$/i, '') || 'model'}.toml`;
  }

  change(fields: Partial<Draft>): void {
    stored.value = { ...stored.value, ...fields };
  }

  /** Whether the text names this file, and it has not been opened yet. */
  lacks(name: string): boolean {
    const isSame = (other: string): boolean => baseName(other) === baseName(name);
    return (
      !!this.parsed.model?.blocks.some(({ file }) => isSame(file)) &&
      !this.files.some((file) => isSame(file.name))
    );
  }

  attach(added: readonly OpenedFile[]): void {
    const others = this.files.filter(({ name }) => !added.some((file) => file.name === name));
    storedFiles.value = [...others, ...added];
  }

  async fit(): Promise<void> {
    const { source } = this;
    if (!source) return;
    if ('files' in source) {
      const [model, ...others] = source.files;
      return go('run', await lab('files.run', { ...model, others }));
    }
    const { setup: earlier } = await lab('runs.get', { id: this.runWithData ?? 0 });
    const setup = {
      ...this.setup,
      name: this.fileName,
      source: earlier.source,
      readout: earlier.readout,
    };
    go('run', (await lab('runs.start', { setups: [setup], data: source.data }))[0]);
  }

  private get setup(): Setup {
    return setupSchema.parse({ model: fileModelOf(this.text).stored });
  }
}

export const modelDraft = new ModelDraft();

export function showModel(): void {
  designKind.value = 'file';
  go('design');
}

/** The model that it replaces can be brought back from a notice. */
export function openModel(draft: Draft, files: readonly OpenedFile[]): void {
  const [before, filesBefore] = [stored.value, storedFiles.value];
  [stored.value, storedFiles.value] = [draft, [...files]];
  showModel();
  if (before.text === FIRST.text || before.text === draft.text) return;
  toast(`This model takes the place of ${before.name}.`, {
    action: {
      label: 'Undo',
      run: () => ([stored.value, storedFiles.value] = [before, filesBefore]),
    },
  });
}

/** Opens a run's model at its fitted values, on the run's own copy of the data. */
export function openModelOfRun({ id, name, setup: { model }, terms }: RunDetail): void {
  if (model.kind !== 'file') return;
  const text = fileModelOf(model.text).model.parameters.reduce((edited, parameter, j) => {
    const { value, fixed } = model.parameters[j];
    const fitted = clamp(
      Number((terms[j]?.mu ?? value).toPrecision(5)),
      parameter.min,
      parameter.max,
    );
    return withParameter(edited, { ...parameter, value: fixed ? value : fitted, fixed });
  }, model.text);
  // If the run came from this draft, its files are still needed for a change to how they are read.
  const files = model.text === modelDraft.text ? modelDraft.files : [];
  openModel({ name, text, run: { id, reading: readingOf(text) } }, files);
}
