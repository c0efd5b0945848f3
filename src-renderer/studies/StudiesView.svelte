<script lang="ts">
  import { paperStudy } from '../../src-shared/studies/paper.ts';
  import Panel from '../controls/Panel.svelte';
  import SideList from '../controls/SideList.svelte';
  import { lab } from '../host/lab.ts';
  import { anyRun, Query } from '../state/query.svelte.ts';
  import { go, link, route } from '../state/route.svelte.ts';
  import { attempt } from '../state/toasts.svelte.ts';
  import NewStudy from './NewStudy.svelte';
  import StudyPage from './StudyPage.svelte';

  const studies = new Query(() => lab('studies.list', {}), anyRun);
  const items = $derived(
    (studies.value ?? []).map(({ id, name, state, finished, runs }) => ({
      href: link('studies', id),
      title: name,
      detail: `${state} · ${finished} of ${runs} runs`,
      current: id === route.id,
    })),
  );

  const repeatPaper = (): Promise<void> =>
    attempt(async () =>
      go(
        'studies',
        await lab('studies.create', { study: paperStudy(), data: { kind: 'simulated' } }),
      ),
    );
</script>

<div class="view">
  <header class="row">
    <h1 class="fill">Studies</h1>
    {#if route.id}<a class="button" href={link('studies')}>New study</a>{/if}
    <button
      title="Table 1 and the figures of Gao, Ji and Wei: 72 runs, a few minutes"
      onclick={repeatPaper}
    >
      Run the paper’s study
    </button>
  </header>
  <div class="fill columns" style:--columns="200px minmax(0, 1fr)">
    <Panel title="Studies" fill>
      <SideList
        {items}
        none={studies.error ?? 'A study sweeps one design over settings, as a named group of runs.'}
      />
    </Panel>
    {#if route.id}
      {#key route.id}<StudyPage id={route.id} />{/key}
    {:else}
      <NewStudy />
    {/if}
  </div>
</div>
