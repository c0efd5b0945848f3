<script lang="ts">
  import Trash from '@lucide/svelte/icons/trash-2';
  import type { Design } from '../../src-shared/contract/design.ts';
  import IconButton from '../controls/IconButton.svelte';
  import Menu from '../controls/Menu.svelte';
  import { lab } from '../host/lab.ts';
  import { Query } from '../state/query.svelte.ts';
  import { attempt, toast } from '../state/toasts.svelte.ts';
  import { draftOf } from './draft.ts';
  import { editor, openDraft } from './editor.svelte.ts';
  import { defaultName } from './names.ts';
  import { setupOf } from './setups.ts';

  let { savable }: { savable: boolean } = $props();

  const designs = new Query(() => lab('designs.list', {}));

  async function store({ name, setup, plan }: Omit<Design, 'savedAt'>): Promise<void> {
    await lab('designs.save', { name, setup, plan });
    designs.refresh();
  }

  async function save(): Promise<void> {
    const { solvers, targets, options } = editor.draft;
    const setup = { ...setupOf(editor.draft), solver: options };
    setup.name ||= defaultName(editor.draft);
    const replaced = designs.value?.find(({ name }) => name === setup.name);
    await store({ name: setup.name, setup, plan: { solvers, targets } });
    toast(`${replaced ? 'Replaced' : 'Saved'} “${setup.name}”`, {
      action: replaced && { label: 'Undo', run: () => store(replaced) },
    });
  }

  async function remove(design: Design): Promise<void> {
    await lab('designs.delete', { name: design.name });
    designs.refresh();
    toast(`Deleted “${design.name}”`, { action: { label: 'Undo', run: () => store(design) } });
  }
</script>

<button disabled={!savable} onclick={() => attempt(save)}>Save</button>
<Menu label="Open" disabled={!designs.value?.length}>
  {#each designs.value ?? [] as design (design.name)}
    <div class="row">
      <button
        class="fill quiet"
        onclick={() =>
          attempt(() =>
            openDraft({ ...draftOf(design.setup, design.plan.targets), ...design.plan }),
          )}
      >
        <span class="clipped">{design.name}</span>
      </button>
      <IconButton
        label="Delete {design.name}"
        icon={Trash}
        onclick={() => attempt(() => remove(design))}
      />
    </div>
  {/each}
</Menu>

<style>
  button.fill {
    flex: 1;
    justify-content: start;
    color: inherit;
  }
</style>
