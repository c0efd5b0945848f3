<script lang="ts">
  import Panel from '../controls/Panel.svelte';
  import { CONVENTION } from '../../src-shared/physics/convention.ts';
  import { CITATION, PAPER } from '../../src-shared/citation.ts';
  import PlainTable from '../controls/PlainTable.svelte';
  import { host, lab } from '../host/lab.ts';
  import { Query } from '../state/query.svelte.ts';
  import { GLOSSARY } from './glossary.ts';

  const info = new Query(() => lab('lab.info', {}));
  const control = navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl';
  const menu = host.kind === 'web' ? 'Alt' : control;
  const KEYS = [
    [`${menu}+1 … 7`, 'Goes to a view'],
    ['F6, Shift+F6', 'Goes to the next panel, or the one before'],
    [`${menu}+N, O, E`, 'Starts a design, opens a file, exports'],
    [`${control}+Enter, Z, Shift+Z`, 'Runs the design, undoes, redoes'],
    ['Arrows, +, −, 0', 'Pans, zooms and resets a chart'],
    ['Drag, Shift+drag', 'Zooms or pans a chart'],
    ['Click a legend entry', 'Hides or shows its series'],
    ['Shift+click', 'Selects a range of terms or runs'],
  ];
  let search = $state('');
  const sections = $derived(
    Object.entries(GLOSSARY)
      .map(([title, entries]) => ({
        title,
        entries: entries.filter((entry) =>
          entry.join(' ').toLowerCase().includes(search.trim().toLowerCase()),
        ),
      }))
      .filter(({ entries }) => entries.length > 0),
  );
</script>

<div class="view">
  <h1>Help</h1>
  <div class="fill columns" style:--columns="minmax(0, 5fr) minmax(0, 6fr)">
    <div class="stack">
      <Panel title="What it does">
        <div class="padded stack">
          <p>
            Of all states that give your measured values, one has the greatest entropy: {CONVENTION}.
            Gibbs Lab finds its coefficients μ, with errors, and tests the model on what else you
            measured.
          </p>
          <p>
            If your data do not measure the terms directly, as with a magnet’s curves or shots in
            one basis, write a model file and fit its parameters.
          </p>
          <p>Qubit 0 is the leftmost factor, and bit 0 is the eigenvalue +1.</p>
        </div>
      </Panel>
      <Panel title="How to cite it">
        <div class="padded stack">
          <p>
            Gibbs Lab {info.value?.version} implements and builds on this paper. Please cite it with any
            result.
          </p>
          <p><cite>{CITATION}</cite></p>
          <a href="https://arxiv.org/abs/{PAPER.arxiv}" target="_blank" rel="noreferrer">
            Read it on arXiv
          </a>
        </div>
      </Panel>
      <Panel title="Keys" fill>
        <PlainTable label="Keys">
          <tbody>
            {#each KEYS as [keys, does] (keys)}<tr>
                <th scope="row">{keys}</th><td class="muted">{does}</td>
              </tr>{/each}
          </tbody>
        </PlainTable>
      </Panel>
    </div>
    <Panel title="Glossary" fill>
      {#snippet tools()}<input
          type="search"
          aria-label="Search the glossary"
          placeholder="Search"
          bind:value={search}
        />{/snippet}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex (a scrolling area must be reachable by keyboard) -->
      <div class="fill scroll padded stack" role="group" aria-label="Definitions" tabindex="0">
        {#each sections as { title, entries } (title)}
          <h3>{title}</h3>
          <dl>
            {#each entries as [name, meaning] (name)}<dt>{name}</dt>
              <dd class="muted">{meaning}</dd>{/each}
          </dl>
        {:else}
          <p class="muted">Nothing matches.</p>
        {/each}
      </div>
    </Panel>
  </div>
</div>

<style>
  dl {
    display: grid;
    grid-template-columns: 140px minmax(0, 1fr);
    gap: 5px 10px;
  }
  td {
    white-space: normal;
  }
  cite {
    font-style: normal;
    font-weight: 500;
  }
</style>
