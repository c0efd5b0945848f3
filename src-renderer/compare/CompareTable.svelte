<script lang="ts">
  import Pin from '@lucide/svelte/icons/pin';
  import X from '@lucide/svelte/icons/x';
  import { maxAbs } from '../../src-shared/algebra/vector.ts';
  import { lineStyle, PALETTES } from '../../src-shared/figures/palette.ts';
  import { typeset } from '../../src-shared/notation.ts';
  import { isSuccess } from '../../src-shared/runs/status.ts';
  import type { RunDetail } from '../../src-shared/contract/run.ts';
  import { counted, duration, ifAny, magnitude, significant } from '../../src-shared/display.ts';
  import { pValueText } from '../../src-shared/runs/verdict.ts';
  import IconButton from '../controls/IconButton.svelte';
  import Panel from '../controls/Panel.svelte';
  import PlainTable from '../controls/PlainTable.svelte';
  import StatusBadge from '../controls/StatusBadge.svelte';
  import VerdictBadge from '../controls/VerdictBadge.svelte';
  import Defined from '../help/Defined.svelte';
  import { comparison } from '../state/comparison.ts';
  import { link } from '../state/route.svelte.ts';
  import { theme } from '../state/theme.svelte.ts';
  import { isSameProblem, settingRows, unsharedTerms } from './differences.ts';

  interface Props {
    runs: RunDetail[];
    labels: string[];
    baseline: RunDetail;
    differences: (number | null)[][];
  }
  let { runs, labels, baseline, differences }: Props = $props();

  let all = $state(false);
  const settings = $derived(settingRows(runs).filter(({ differs }) => all || differs));

  /** Only between runs that both solved the same problem. */
  function speedUp(run: RunDetail, field: 'iterations' | 'seconds'): string | null {
    const [own, theirs] = [run[field], baseline[field]];
    return run !== baseline &&
      isSameProblem(baseline, run) &&
      isSuccess(run.status) &&
      isSuccess(baseline.status) &&
      own &&
      theirs
      ? `${significant(theirs / own, 3)}×`
      : null;
  }

  function largestDifference(run: RunDetail, k: number): string | null {
    const known = differences[k].filter((own) => own !== null);
    if (run === baseline || run.terms.length === 0) return null;
    const unshared = unsharedTerms(baseline, run);
    return [
      known.length > 0 && magnitude(maxAbs(known)),
      unshared > 0 && `${counted(unshared, 'term')} not shared`,
    ]
      .filter(Boolean)
      .join('; ');
  }

  const RESULTS: [string, (run: RunDetail, k: number) => string | null][] = [
    [
      'χ² / dof',
      ({ goodness }) =>
        ifAny(goodness, ({ chi2, dof }) => `${chi2.toFixed(chi2 < 100 ? 1 : 0)} / ${dof}`),
    ],
    ['p', ({ goodness }) => ifAny(goodness, ({ p }) => pValueText(p))],
    ['Iterations', ({ iterations }) => ifAny(iterations, (own) => own.toLocaleString('en'))],
    ['Speed-up', (run) => speedUp(run, 'iterations')],
    ['Time', ({ totalSeconds }) => ifAny(totalSeconds, duration)],
    ['Fit time', ({ seconds }) => ifAny(seconds, duration)],
    ['Speed-up of the fit', (run) => speedUp(run, 'seconds')],
    ['Residual', ({ residual }) => ifAny(residual, magnitude)],
    ['Largest |Δμ|', largestDifference],
  ];
  const results = $derived(
    RESULTS.filter(
      ([name]) => !['χ² / dof', 'p'].includes(name) || runs.some(({ goodness }) => goodness),
    ),
  );
</script>

<div class="stack">
  <Panel title="Against the pinned baseline" fill>
    {#snippet tools()}<label class="check">
        <input type="checkbox" bind:checked={all} /> Show equal settings too
      </label>{/snippet}
    <PlainTable label="Runs compared">
      <thead>
        <tr>
          <th>Run</th>
          <th>Status</th>
          <th><Defined label="Verdict" /></th>
          {#each results as [name] (name)}<th class="right"><Defined label={name} /></th>{/each}
          {#each settings as { name } (name)}<th><Defined label={name} /></th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each runs as run, k (run.id)}
          {@const { colour, dash } = lineStyle(PALETTES[theme()], k)}
          <tr>
            <th scope="row">
              <div class="row">
                <IconButton
                  label="Pin run {run.id} as the baseline"
                  icon={Pin}
                  pressed={run === baseline}
                  onclick={() => (comparison.value = { ...comparison.value, baseline: run.id })}
                />
                <IconButton
                  label="Remove run {run.id}"
                  icon={X}
                  onclick={() =>
                    (comparison.value = {
                      ...comparison.value,
                      ids: comparison.value.ids.filter((id) => id !== run.id),
                    })}
                />
                <svg width="26" height="4" aria-hidden="true">
                  <path
                    d="M0 2H26"
                    stroke={colour}
                    stroke-width="2"
                    stroke-dasharray={dash.join(' ')}
                  />
                </svg>
                <a href={link('run', run.id)} title={run.name}>{labels[k]}</a>
              </div>
            </th>
            <td><StatusBadge {run} /></td>
            <td><VerdictBadge {run} /></td>
            {#each results as [name, text] (name)}<td class="right">
                {typeset(text(run, k))}
              </td>{/each}
            {#each settings as { name, values } (name)}<td>{values[k] ?? '–'}</td>{/each}
          </tr>
        {/each}
      </tbody>
    </PlainTable>
  </Panel>
</div>

<style>
  .stack {
    flex: none;
    max-height: 42%;
  }

  .stack > :global(section) {
    flex-basis: auto;
  }

  a {
    text-decoration: none;
  }
</style>
