<script lang="ts">
  import ChartPanel from '../charts/ChartPanel.svelte';
  import SelectField from '../controls/SelectField.svelte';
  import {
    COEFFICIENT_VIEWS,
    CoefficientPlots,
    type CoefficientView,
  } from '../../src-shared/figures/coefficient-plots.ts';
  import { LARGEST } from '../../src-shared/figures/lattice-picture.ts';
  import type { RunDetail } from '../../src-shared/contract/run.ts';

  /** `first` is shown until the user chooses, if these terms have such a view. */
  let { run, first }: { run: RunDetail; first?: CoefficientView } = $props();

  // svelte-ignore state_referenced_locally (a run's model never changes)
  const { id, setup } = run;
  const { terms } = $derived(run);
  const plots = $derived(CoefficientPlots.of(terms, setup.model));
  const views = $derived(plots.views);
  let chosen = $state<CoefficientView>();
  let letters = $state(LARGEST);
  const view = $derived([chosen, first].find((own) => own && views.includes(own)) ?? plots.first);
  const drawsCouplings = $derived(view === 'matrix' || view === 'lattice' ? view : null);
  const kinds = $derived(drawsCouplings ? plots.couplings.kinds(drawsCouplings) : []);
  const kind = $derived(kinds.includes(letters) ? letters : LARGEST);
</script>

<ChartPanel
  title={setup.thermometry ? 'Given μ' : 'Learned μ'}
  plot={plots.plot(view, kind)}
  stem="run-{id}-mu{view === 'terms' ? '' : `-${view}`}{kind === LARGEST ? '' : `-${kind}`}"
  note={drawsCouplings && plots.couplings.leftOut(drawsCouplings)}
>
  {#snippet controls()}
    {#if kinds.length > 1}
      <SelectField
        bare
        label="Colour by"
        value={kind}
        options={[[LARGEST, 'largest μ'], ...kinds]}
        onchange={(own) => (letters = own)}
      />
    {/if}
    <SelectField
      bare
      label="View of μ"
      value={view}
      options={views.map((own) => [own, COEFFICIENT_VIEWS[own]] as const)}
      onchange={(own) => (chosen = own)}
    />
  {/snippet}
</ChartPanel>
