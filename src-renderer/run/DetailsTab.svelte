<script lang="ts">
  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import { ifAny } from '../../src-shared/display.ts';
  import Notice from '../controls/Notice.svelte';
  import Panel from '../controls/Panel.svelte';
  import PlainTable from '../controls/PlainTable.svelte';
  import { dateTime } from '../controls/wording.ts';
  import { withoutFlags } from '../data/read-labels.ts';
  import Defined from '../help/Defined.svelte';
  import { link } from '../state/route.svelte.ts';
  import { annotate } from './annotations.ts';
  import { settingsOf } from '../../src-shared/runs/settings.ts';

  let { run }: { run: RunDetail } = $props();

  // svelte-ignore state_referenced_locally (the fields are the user's from here on)
  const typed = { name: run.name, tags: run.tags.join(', '), notes: run.notes };
  const rows = $derived(
    Object.entries({
      ...settingsOf(run),
      'Computed with': run.result?.engine.detail ?? null,
      Created: dateTime(run.createdAt),
      Ended: ifAny(run.endedAt, dateTime),
    }),
  );

  function store(field: keyof typeof typed, text: string): void {
    const tags = text
      .split(',')
      .map((tag) => tag.trim())
      .filter(Boolean);
    if (field !== 'name' || text.trim() !== '')
      annotate({ id: run.id, [field]: field === 'tags' ? tags : text });
  }
</script>

<div class="fill columns">
  <Panel title="Settings" fill>
    <PlainTable label="Settings">
      <tbody>
        {#each rows as [name, value] (name)}
          {#if value !== null}<tr>
              <th scope="row" class="muted"><Defined label={name} /></th><td>{value}</td>
            </tr>{/if}
        {/each}
      </tbody>
    </PlainTable>
  </Panel>
  <Panel title="Your notes" fill>
    <div class="fill padded stack">
      <label class="field">
        <span>Name</span><input
          maxlength="500"
          value={typed.name}
          oninput={({ currentTarget }) => store('name', currentTarget.value)}
        />
      </label>
      <label class="field">
        <span>Tags, with commas between</span><input
          maxlength="500"
          value={typed.tags}
          oninput={({ currentTarget }) => store('tags', currentTarget.value)}
        />
      </label>
      <label class="field fill notes">
        <span>Notes</span><textarea
          value={typed.notes}
          oninput={({ currentTarget }) => store('notes', currentTarget.value)}></textarea>
      </label>
      {#each run.setup.source?.notices ?? [] as notice, k (k)}<Notice>
          {withoutFlags(notice)}
        </Notice>{/each}
      {#if run.studyId}<a href={link('studies', run.studyId)}>Part of study {run.studyId}</a>{/if}
    </div>
  </Panel>
</div>

<style>
  td {
    white-space: normal;
  }

  .notes {
    grid-template-rows: auto 1fr;
    align-content: stretch;
  }
</style>
