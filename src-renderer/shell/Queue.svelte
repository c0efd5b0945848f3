<script lang="ts">
  import { ifAny, magnitude } from '../../src-shared/display.ts';
  import { typeset } from '../../src-shared/notation.ts';
  import { lab } from '../host/lab.ts';
  import { anyRun, Query } from '../state/query.svelte.ts';
  import { link } from '../state/route.svelte.ts';
  import { attempt } from '../state/toasts.svelte.ts';

  const queue = new Query(() => lab('queue.get', {}), anyRun);
  const { running, queued, concurrency } = $derived(
    queue.value ?? { running: [], queued: 0, concurrency: 1 },
  );
  const choices = $derived(
    [...new Set([1, 2, 3, 4, 6, 8, 12, 16, 32, concurrency])].sort((a, b) => a - b),
  );
</script>

<section class="fill" aria-label="Queue">
  <h2 class="row muted">
    <span class="fill">Queue</span>
    {running.length === 0 && queued === 0 ? 'idle' : `${running.length} running`}
  </h2>
  <div class="scroll">
    {#each running as { id, name, solver, residual } (id)}
      <a href={link('run', id)}>
        <span class="clipped">{name}</span>
        <span class="clipped muted">
          {solver} · {typeset(ifAny(residual, magnitude) ?? 'starting')}
        </span>
      </a>
    {/each}
  </div>
  {#if queued > 0}<p class="muted">{queued} waiting</p>{/if}
  <label class="row muted">
    <span class="fill">Runs at once</span>
    <select
      value={concurrency}
      onchange={({ currentTarget }) =>
        attempt(() => lab('queue.setConcurrency', { concurrency: Number(currentTarget.value) }))}
    >
      {#each choices as choice (choice)}<option value={choice}>{choice}</option>{/each}
    </select>
  </label>
</section>

<style>
  section {
    display: flex;
    flex-direction: column;
    gap: 6px;
    justify-content: end;
    padding: 0 8px 10px;
    border-bottom: 1px solid var(--line);
    font-size: 12px;
  }

  h2 {
    font-size: inherit;
    font-weight: 400;
  }

  h2 span {
    color: var(--text);
    font-weight: 600;
  }

  a {
    display: grid;
    margin-top: 4px;
    padding-left: 7px;
    border-left: 2px solid var(--accent);
    color: inherit;
    text-decoration: none;
  }

  select {
    height: 22px;
  }
</style>
