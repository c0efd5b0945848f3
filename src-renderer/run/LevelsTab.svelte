<script lang="ts">
  import type { EnergyLevel } from '../../src-shared/contract/physics.ts';
  import type { Model } from '../../src-shared/contract/experiment.ts';
  import { spinModelOf } from '../../src-shared/model/file-model.ts';
  import { LEVEL_HEADERS, levelsCaption, levelText } from '../../src-shared/runs/level-text.ts';
  import Panel from '../controls/Panel.svelte';
  import PlainTable from '../controls/PlainTable.svelte';

  let { levels, model }: { levels: EnergyLevel[]; model: Model } = $props();
</script>

<Panel title="Energy levels" fill>
  <p class="padded muted">
    {levelsCaption(levels, model.kind === 'file' ? spinModelOf(model).unit : null)}
  </p>
  <PlainTable label="Energy levels">
    <thead>
      <tr>
        {#each Object.values(LEVEL_HEADERS) as header (header)}<th>{header}</th>{/each}
      </tr>
    </thead>
    <tbody>
      {#each levels.map(levelText) as row, n (n)}
        <tr>
          {#each Object.values(row) as cell, k (k)}<td>{cell}</td>{/each}
        </tr>
      {/each}
    </tbody>
  </PlainTable>
</Panel>
