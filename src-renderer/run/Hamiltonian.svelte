<script lang="ts">
  import { extent, median } from 'd3-array';
  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import { ifAny, significant } from '../../src-shared/display.ts';
  import { CoefficientPlots } from '../../src-shared/figures/coefficient-plots.ts';
  import { typeset } from '../../src-shared/notation.ts';
  import { totalError } from '../../src-shared/runs/coefficient-text.ts';
  import {
    errorsText,
    hamiltonianText,
    rankedTerms,
    type TermText,
    zeroTermsText,
  } from '../../src-shared/runs/hamiltonian-text.ts';
  import Panel from '../controls/Panel.svelte';
  import RichText from '../controls/RichText.svelte';

  let { run, fill }: { run: RunDetail; fill: boolean } = $props();

  const MAX_SHOWN = 24;
  const { significant: leading, zero } = $derived(rankedTerms(run.terms));
  const shown = $derived(hamiltonianText(run.terms, leading.slice(0, MAX_SHOWN)));
  const omitted = $derived(leading.length - shown.length);
  /** Tied sums are written with their coefficients' names, and the values follow. */
  const named = $derived(shown.every(({ name, isSum }) => name && isSum) ? shown : []);
  let areKindsOpen = $state(false);
  const kinds = $derived(
    [...(areKindsOpen ? CoefficientPlots.of(run.terms, run.setup.model).byKind() : [])].map(
      ([kind, members]) => {
        const terms = members.map(({ j }) => run.terms[j]).filter(({ unbounded }) => !unbounded);
        const range = extent(terms, ({ mu }) => mu).map((mu) =>
          typeset(ifAny(mu, (end) => significant(end, 3))),
        );
        const error = median(terms, (term) => totalError(term) ?? undefined);
        return {
          kind,
          count: members.length,
          range: [...new Set(range)].join(' to '),
          error: typeset(ifAny(error, (size) => significant(size, 2))),
        };
      },
    ),
  );
</script>

{#snippet sum(terms: TermText[], byName: boolean, goesOn: boolean)}
  <div class="terms">
    {#each terms as { name, term, isSum, isNegative, size, hasError }, k (k)}
      <span>
        {#if byName}
          <span class="sign">{k > 0 ? '+' : ''}</span> <i><RichText text={name ?? ''} /></i>
        {:else}
          <span class="sign">{isNegative ? '−' : k > 0 ? '+' : ''}</span>
          {hasError ? `(${size})` : size}
        {/if}
        <i><RichText text={isSum ? `(${term})` : term} /></i>
      </span>
    {:else}
      0
    {/each}
    {#if goesOn}<span><span class="sign">+</span> ⋯</span>{/if}
  </div>
{/snippet}

<Panel title={run.setup.thermometry ? 'Hamiltonian, as given' : 'Hamiltonian'} {fill} shrinks>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (a scrolling area must be reachable by keyboard) -->
  <div class="scroll padded stack" role="group" aria-label="The Hamiltonian, typeset" tabindex="0">
    <div class="equation">
      <span><i>H</i> =</span>
      {@render sum(shown, named.length > 0, omitted > 0)}
      {#each named as { name, isNegative, size }, k (k)}
        <span><i><RichText text={name ?? ''} /></i> =</span><span>
          {isNegative ? '−' : ''}{size}
        </span>
      {/each}
    </div>
    {#if omitted > 0}
      <details bind:open={areKindsOpen}>
        <summary>
          These are the {shown.length} largest of {leading.length.toLocaleString('en')} significant terms.
          Show the range of each kind.
        </summary>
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
                <th scope="row"><RichText text={kind} /></th><td class="right">
                  {count.toLocaleString('en')}
                </td><td class="right">{range}</td><td class="right">{error || '–'}</td>
              </tr>
            {/each}
          </tbody>
        </table>
      </details>
    {/if}
    {#if zero.length > 0}
      <details>
        <summary>{zeroTermsText(run.terms, zero)}</summary>
        {@render sum(
          hamiltonianText(run.terms, zero.slice(0, MAX_SHOWN)),
          false,
          zero.length > MAX_SHOWN,
        )}
      </details>
    {/if}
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
  }
  .equation,
  .terms {
    font: var(--formula);
  }
  .equation > :nth-child(odd) {
    text-align: right;
  }
  .terms {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(185px, 1fr));
    gap: 0 10px;
  }
  .terms:has(> :only-child),
  .equation:has(> :nth-child(3)) .terms {
    display: flex;
    flex-wrap: wrap;
  }
  details .terms {
    color: var(--muted);
  }
  .sign {
    display: inline-block;
    min-width: 0.72em;
  }
  p {
    font-size: 12px;
  }
  thead th {
    position: static;
  }
</style>
