import { designKind } from './model/model-draft.svelte.ts';
import { provenanceOfSet } from '../../src-shared/data/provenance.ts';
import type { Provenance } from '../../src-shared/contract/experiment.ts';
import { lab } from '../host/lab.ts';
import { showRuns } from '../state/comparison.ts';
import { Preference } from '../state/preferences.svelte.ts';
import { go } from '../state/route.svelte.ts';
import { draftSchema, FIRST_DRAFT } from './draft.ts';
import type { Draft } from './draft.ts';
import { modelOf, setupOf } from './setups.ts';

const MAX_UNDONE = 200;
/** Keystrokes in one field this close together are undone as one. */
const BURST_MS = 1200;

/** The draft, which survives a restart, with its undo and redo. */
class Editor {
  past = $state.raw<Draft[]>([]);
  future = $state.raw<Draft[]>([]);
  private readonly stored = new Preference('draft', draftSchema, FIRST_DRAFT);
  private burst = { field: '', at: 0 };

  get draft(): Draft {
    return this.stored.value;
  }

  /** `field` names what is being typed in, if anything. */
  change(fields: Partial<Draft>, field = ''): void {
    const at = performance.now();
    if (field === '' || field !== this.burst.field || at - this.burst.at > BURST_MS) {
      this.past = [...this.past.slice(-MAX_UNDONE), this.draft];
    }
    this.burst = { field, at };
    this.future = [];
    this.stored.value = { ...this.draft, ...fields };
  }

  undo(): void {
    this.travel('past', 'future');
  }

  redo(): void {
    this.travel('future', 'past');
  }

  private travel(from: 'past' | 'future', to: 'past' | 'future'): void {
    const next = this[from].at(-1);
    if (!next) return;
    this[from] = this[from].slice(0, -1);
    this[to] = [...this[to], this.draft];
    this.burst.field = '';
    this.stored.value = next;
  }
}

export const editor = new Editor();

/** The draft that it replaces is one undo away. */
export function openDraft(draft: Draft): void {
  editor.change(draft);
  designKind.value = 'terms';
  go('design');
}

export async function sourceOf({ targets }: Draft): Promise<Provenance | undefined> {
  if (targets.kind === 'simulated') return undefined;
  if (targets.kind === 'run') return (await lab('runs.get', { id: targets.id })).setup.source;
  const set = (await lab('dataSets.list', {})).find(({ id }) => id === targets.id);
  return set && provenanceOfSet(set);
}

export async function runDraft(draft: Draft): Promise<void> {
  const [model, source] = [modelOf(draft), await sourceOf(draft)];
  const setups = draft.solvers.map((solver) => ({ ...setupOf(draft, solver, model), source }));
  showRuns(await lab('runs.start', { setups, data: draft.targets }));
}
