<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { parseNumber } from '../../../src-shared/display.ts';
  import { snakeCase } from '../../../src-shared/model/block-request.ts';
  import { spinText } from '../../../src-shared/model/ions.ts';
  import {
    bondsOf,
    sitesIn,
    withBond,
    withoutBlock,
    withoutBond,
    withSites,
    withTemplate,
  } from '../../../src-shared/model/model-edits.ts';
  import type { SpinModel } from '../../../src-shared/model/model-file.ts';
  import { withValue } from '../../../src-shared/model/toml-edits.ts';
  import { ENERGY_UNITS, unitText } from '../../../src-shared/model/units.ts';
  import IconButton from '../../controls/IconButton.svelte';
  import NumberField from '../../controls/NumberField.svelte';
  import Panel from '../../controls/Panel.svelte';
  import SelectField from '../../controls/SelectField.svelte';
  import { chooseFile } from '../../data/incoming.svelte.ts';
  import SampleFields from '../../data/SampleFields.svelte';
  import { attempt } from '../../state/toasts.svelte.ts';
  import { modelDraft } from './model-draft.svelte.ts';
  import { SITE_CHOICES } from './site-choices.ts';
  import SiteGraph from './SiteGraph.svelte';
  import TemplateDialog from './TemplateDialog.svelte';

  /** The last model that could be read, and its text. The form waits while the present text has a mistake. */
  let { model, text, disabled }: { model: SpinModel; text: string; disabled: boolean } = $props();

  /** A larger cluster has one choice of spin for all of its sites, and no drawing. */
  const MAX_SITES = { listed: 6, drawn: 16 };

  let isChoosingTemplate = $state(false);
  const sites = $derived(sitesIn(text, model));
  const edit = (change: () => string): Promise<void> =>
    attempt(() => modelDraft.change({ text: change() }));
  const labelOf = (site: string | number): string =>
    typeof site === 'number' ? spinText(site) : site;
  const choicesFor = (site: string): typeof SITE_CHOICES =>
    SITE_CHOICES.some(([value]) => value === site) ? SITE_CHOICES : [[site, site], ...SITE_CHOICES];

  function setCondition(block: number, key: string, typed: string): void {
    const value = typed.trim() === '' ? undefined : parseNumber(typed);
    void edit(() => withValue(text, ['data', block], key, Number.isNaN(value) ? typed : value));
  }
</script>

<Panel title="Model" fill>
  {#snippet tools()}<button onclick={() => (isChoosingTemplate = true)}>Template…</button>{/snippet}
  <fieldset class="padded stack scroll" {disabled}>
    <div class="fields" style:--field="90px">
      <SelectField
        label="Energy unit"
        value={model.unit ?? ''}
        options={[['', 'none'], ...ENERGY_UNITS.map((unit) => [unit, unitText(unit)] as const)]}
        onchange={(unit) => edit(() => withValue(text, [], 'unit', unit || undefined))}
      />
      <NumberField
        label="Sites"
        whole
        least={1}
        most={1000}
        value={sites.length}
        onchange={(count = 1) =>
          edit(() =>
            withSites(
              text,
              Array.from({ length: count }, (_, k) => sites[Math.min(k, sites.length - 1)]),
            ),
          )}
      />
      {#if sites.length <= MAX_SITES.listed && model.unit}
        {#each sites.map(labelOf) as site, k (k)}
          <SelectField
            wide={site.endsWith('+')}
            label="Spin of site {k}"
            value={site}
            options={choicesFor(site)}
            onchange={(next) => edit(() => withSites(text, sites.with(k, next)))}
          />
        {/each}
      {:else}
        <SelectField
          wide
          label="Spin of every site"
          value={new Set(sites).size > 1 ? 'mixed' : labelOf(sites[0])}
          options={choicesFor(new Set(sites).size > 1 ? 'mixed' : labelOf(sites[0]))}
          onchange={(next) =>
            edit(() =>
              withSites(
                text,
                sites.map(() => next),
              ),
            )}
        />
      {/if}
    </div>
    {#if sites.length > 1 && sites.length <= MAX_SITES.drawn}
      <SiteGraph
        count={sites.length}
        bonds={bondsOf(model)}
        ontoggle={(bond, isCoupled) =>
          disabled || edit(() => (isCoupled ? withoutBond : withBond)(text, model, bond))}
      />
    {/if}
    <h3>Data</h3>
    {#if modelDraft.runWithData !== undefined}
      <p class="muted">These are the data of run {modelDraft.runWithData}.</p>
    {:else}
      {#each model.blocks as { file, conditions }, b (b)}
        <div class="fields" style:--field="90px">
          <div class="wide row">
            <span class="fill clipped" class:problem={modelDraft.lacks(file)} title={file}>
              {file}
            </span>
            <IconButton
              label="Remove {file}"
              icon={X}
              onclick={() => edit(() => withoutBlock(text, b))}
            />
          </div>
          {#each [['temperature', model.unit ? 'T (K)' : 'T'], ...(model.unit ? [['field', 'B (T)']] : [])] as [key, label] (key)}
            <label class="field">
              <span>{label}</span>
              <input
                aria-label="{label} of {file}"
                placeholder={model.unit ? 'from file' : '1'}
                value={conditions[key as 'temperature' | 'field'] ?? ''}
                onchange={({ currentTarget }) => setCondition(b, key, currentTarget.value)}
              />
            </label>
          {/each}
        </div>
      {/each}
      {#if model.unit && model.blocks.length > 0}
        <details>
          <summary>Sample</summary>
          <div class="fields">
            <SampleFields
              given={model.sample}
              onchange={(fact, value) =>
                edit(() => withValue(text, ['sample'], snakeCase(fact), value))}
            />
          </div>
        </details>
      {/if}
    {/if}
    <button onclick={chooseFile}>Add a file of data…</button>
  </fieldset>
</Panel>
{#if isChoosingTemplate}
  <TemplateDialog
    onchoose={(template) => {
      void edit(() => withTemplate(text, template));
      isChoosingTemplate = false;
    }}
    onclose={() => (isChoosingTemplate = false)}
  />
{/if}

<style>
  fieldset {
    min-height: 0;
    margin: 0;
    border: 0;
  }
</style>
