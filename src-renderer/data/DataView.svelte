<script lang="ts">
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import { describeData } from '../../src-shared/data/summary.ts';
  import Panel from '../controls/Panel.svelte';
  import SideList from '../controls/SideList.svelte';
  import { lab } from '../host/lab.ts';
  import { Query } from '../state/query.svelte.ts';
  import { link, route } from '../state/route.svelte.ts';
  import DataSetPanel from './DataSetPanel.svelte';
  import ImportPreview from './ImportPreview.svelte';
  import { chooseFile, incoming } from './incoming.svelte.ts';
  import PastePanel from './PastePanel.svelte';

  const sets = new Query(() => lab('dataSets.list', {}));
  const current = $derived(sets.value?.find(({ id }) => id === route.id));
  const isPreviewing = $derived(!current && !!incoming.file);
  const items = $derived(
    (sets.value ?? []).map((set) => ({
      href: link('data', set.id),
      title: set.name,
      detail: describeData(set.summary),
      current: set === current,
    })),
  );
</script>

<div class="view">
  <header class="row">
    <h1 class="fill">Data</h1>
    {#if current}<a class="button" href={link('data')}>Paste…</a>{/if}
    <button onclick={chooseFile}><FolderOpen size={15} /> Open a file…</button>
  </header>
  <div
    class="fill columns"
    style:--columns={isPreviewing ? 'minmax(0, 1fr)' : '236px minmax(0, 1fr)'}
  >
    {#if !isPreviewing}<Panel title="Data sets" fill>
        <SideList
          {items}
          none={sets.error ?? 'Shots and tables that you import are kept here, by name.'}
        />
      </Panel>{/if}
    {#if current}
      {#key current.id}<DataSetPanel set={current} ondelete={() => sets.refresh()} />{/key}
    {:else if incoming.file}
      {#key incoming.file}<ImportPreview
          file={incoming.file}
          taken={items.map(({ title }) => title)}
          onsave={() => sets.refresh()}
        />{/key}
    {:else}
      <PastePanel />
    {/if}
  </div>
</div>
