<script lang="ts">
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import Play from '@lucide/svelte/icons/play';
  import Panel from '../controls/Panel.svelte';
  import StatusBadge from '../controls/StatusBadge.svelte';
  import { dateTime } from '../controls/wording.ts';
  import { chooseFile } from '../data/incoming.svelte.ts';
  import { lab } from '../host/lab.ts';
  import { showRuns } from '../state/comparison.ts';
  import { anyRun, Query } from '../state/query.svelte.ts';
  import { link } from '../state/route.svelte.ts';
  import { attempt } from '../state/toasts.svelte.ts';
  import { type Example, EXAMPLE_TAG, EXAMPLES } from './examples.ts';
  import { startExample } from './start-example.ts';

  const recent = new Query(() => lab('runs.list', { limit: 4 }), anyRun);

  async function start(example: Example): Promise<void> {
    const ids = await startExample(example);
    await lab('runs.tag', { ids, tag: EXAMPLE_TAG });
    showRuns(ids.toReversed());
  }
</script>

<div class="start stack">
  <header class="stack">
    <h1>From measurements to the Hamiltonian behind them</h1>
    <p class="muted">
      Open a magnetometer’s file, or shots from a quantum device. Gibbs Lab finds the thermal state
      that gives those data, and its Hamiltonian with error bars.
    </p>
    <div class="row">
      <button class="primary" onclick={chooseFile}>
        <FolderOpen size={15} /> Open measurements…
      </button>
      <a class="button" href={link('design')}>Design a Hamiltonian</a>
      <a class="button" href={link('studies')}>Studies, and the paper</a>
    </div>
  </header>
  <h2>Examples <span class="muted">· one click each, on simulated data</span></h2>
  <div class="examples">
    {#each EXAMPLES as example (example.title)}
      {@const { title, about } = example}
      <button onclick={() => attempt(() => start(example))}>
        <strong class="row"><span class="fill">{title}</span><Play size={14} /></strong>
        <span class="muted">{about}</span>
      </button>
    {/each}
  </div>
  {#if recent.value?.runs.length}
    <Panel title="Recent runs">
      <table>
        <tbody>
          {#each recent.value.runs as { id, name, status, goodness, solver, createdAt } (id)}
            <tr>
              <td class="clipped name"><a href={link('run', id)}>{name}</a></td>
              <td>{solver}</td>
              <td><StatusBadge run={{ status, goodness }} /></td>
              <td class="right muted">{dateTime(createdAt)}</td>
            </tr>
          {/each}
        </tbody>
      </table>
    </Panel>
  {/if}
</div>

<style>
  .start {
    gap: 12px;
    max-width: 1040px;
    margin: 0 auto;
    padding: clamp(18px, 4vh, 110px) 28px 24px;
  }

  header {
    margin-bottom: 16px;
  }

  h1 {
    font-size: 24px;
  }

  header p {
    font-size: 14px;
  }

  h2 span {
    font-weight: 400;
  }

  .examples {
    display: grid;
    grid-template-columns: repeat(3, 1fr);
    gap: var(--gap);
    margin-bottom: 8px;
  }

  .examples button {
    display: grid;
    grid-template-columns: 1fr;
    align-content: start;
    height: auto;
    padding: 12px 14px;
    border-color: var(--line);
    text-align: left;
    white-space: normal;
  }

  .examples button:hover {
    border-color: var(--accent);
    background: var(--panel);
  }

  strong {
    color: var(--accent);
    font-weight: 600;
  }

  strong span {
    color: var(--text);
  }

  .name {
    width: 55%;
    max-width: 0;
  }

  .name a {
    text-decoration: none;
  }

  tr:last-child td {
    border: 0;
  }
</style>
