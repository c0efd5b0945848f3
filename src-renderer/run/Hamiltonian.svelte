<script lang="ts">
  import { extent, median } from 'd3-array';

  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import { ifAny, significant } from '../../src-shared/display.ts';
  import { CoefficientPlots } from '../../src-shared/figures/coefficient-plots.ts';
  import { textRuns } from '../../src-shared/figures/rich-text.ts';
  import { typeset } from '../../src-shared/notation.ts';
  import { totalError } from '../../src-shared/runs/coefficient-text.ts';
  import { errorsText, hamiltonianText } from '../../src-shared/runs/hamiltonian-text.ts';
  import Panel from '../controls/Panel.svelte';

  let { run }: { run: RunDetail } = $props();

  const MAX_SHOWN = 30;
  const { shown, omitted } = $derived(hamiltonianText(run.terms, MAX_SHOWN));
  const named = $derived(shown.every(({ name, isSum }) => name && isSum) ? shown : []);
  const kinds = $derived(
    [...(omitted > 0 ? CoefficientPlots.of(run.terms, run.setup.model).byKind() : [])].map(
      ([kind, members]) => {
        const terms = members.map(({ j }) => run.terms[j]).filter(({ unbounded }) => !unbounded);
        const range = extent(terms, ({ mu }) => mu).map((mu) =>
          typeset(ifAny(mu, (own) => significant(own, 3))),
        );
        const error = median(terms, (own) => totalError(own) ?? undefined);
        return {
          kind,
          count: members.length,
          range: [...new Set(range)].join(' to '),
          error: typeset(ifAny(error, (own) => significant(own, 2))),
        };
      },
    ),
  );
</script>

{#snippet set(text: string)}
  <!-- prettier-ignore -->
  {#each textRuns(text) as piece, k (k)}{#if piece.scale < 1}<sub>{piece.text}</sub>{:else}{piece.text}{/if}{/each}
{/snippet}

<Panel title={run.setup.thermometry ? 'Hamiltonian, as given' : 'Hamiltonian'} fill>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (a scrolling area must be reachable by keyboard) -->
  <div
    class="fill scroll padded stack"
    role="group"
    aria-label="The Hamiltonian, typeset"
    tabindex="0"
  >
    {#if omitted > 0}
      <table aria-label="Kinds of term">
        <thead>
          <tr>
            <th>Kind</th><th class="right">Terms</th><th class="right">μ</th><th class="right">
              Median error
            </th>
          </tr>
        </thead>
        <tbody>
          {#each kinds as { kind, count, range, error } (kind)}
            <tr>
              <th scope="row">{@render set(kind)}</th><td class="right">
                {count.toLocaleString('en')}
              </td><td class="right">{range}</td><td class="right">{error || '–'}</td>
            </tr>
          {/each}
        </tbody>
      </table>
      <p class="muted">
        The {shown.length} largest, of {run.terms.length.toLocaleString('en')}. The Coefficients tab
        has them all.
      </p>
    {/if}
    <div class="equation">
      <span><i>H</i> =</span>
      <div class="terms">
        {#each shown as { name, term, isSum, isNegative, size, hasError }, k (k)}
          <span>
            {#if named.length > 0}
              <span class="sign">{k > 0 ? '+' : ''}</span> <i>{@render set(name ?? '')}</i>
            {:else}
              <span class="sign">{isNegative ? '−' : k > 0 ? '+' : ''}</span>
              {hasError ? `(${size})` : size}
            {/if}
            <span class="operator">{@render set(isSum ? `(${term})` : term)}</span>
          </span>
        {/each}
        {#if omitted > 0}<span><span class="sign">+</span> ⋯</span>{/if}
      </div>
      {#each named as { name, isNegative, size }, k (k)}
        <span><i>{@render set(name ?? '')}</i> =</span><span>{isNegative ? '−' : ''}{size}</span>
      {/each}
    </div>
    <p class="muted">
      {run.setup.thermometry ? '' : errorsText(run)}
      {run.terms.some(({ unbounded }) => unbounded)
        ? 'The data set no finite value for some coefficients.'
        : ''}
    </p>
  </div>
</Panel>

<style>
  .equation {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    gap: 2px 8px;
    font:
      15.5px/1.65 'STIX Two Math',
      serif;
  }
  .equation > :nth-child(odd) {
    text-align: right;
  }
  .terms {
    display: flex;
    flex-wrap: wrap;
    gap: 0 10px;
  }
  .sign {
    display: inline-block;
    min-width: 0.72em;
  }
  .operator {
    font-style: italic;
  }
  sub {
    font-style: normal;
  }
  p {
    font-size: 12px;
  }
  thead th {
    position: static;
  }
</style>
