<script lang="ts">
  import { FORMAT_NAMES } from '../../src-shared/contract/reading.ts';
  import type { ColumnRole, Preview, ReadOptions } from '../../src-shared/contract/reading.ts';
  import { parseNumber } from '../../src-shared/display.ts';
  import { formatSites, parseSites } from '../../src-shared/physics/sites.ts';
  import Panel from '../controls/Panel.svelte';
  import SelectField from '../controls/SelectField.svelte';
  import CurveOptions from './CurveOptions.svelte';
  import SavedMappings from './SavedMappings.svelte';
  import TypedOption from './TypedOption.svelte';
  import { READ_LABELS } from './read-labels.ts';

  interface Props {
    preview: Preview | null;
    /** Of the files. */
    names: string[];
    /** A refusal may come before the reader knows which options matter. */
    problem: string | null;
    options: ReadOptions;
  }
  let { preview, names, problem, options = $bindable() }: Props = $props();

  const DETECT = ['', 'as detected'] as const;
  const BASIS_CODES = ['XYZ', 'XZY', 'YXZ', 'YZX', 'ZXY', 'ZYX', 'IXYZ'];
  const ENCODINGS = [
    'utf-8',
    'utf-16le',
    'utf-16be',
    'windows-1252',
    'windows-1250',
    'windows-1251',
    'macintosh',
    'shift_jis',
    'gbk',
  ];

  /** An option that was set stays in sight, so that it can be taken back. So does one that the refusal names. */
  const offered = (option: keyof typeof READ_LABELS): boolean =>
    !!preview?.options.includes(option) ||
    options[option] !== undefined ||
    !!problem?.includes(`“${READ_LABELS[option]}”`);
  const set = (own: ReadOptions): ReadOptions => (options = { ...options, ...own });
  const headers = $derived(preview?.columns?.headers ?? []);
  let filtered = $state('');

  function assign(role: ColumnRole, header: string): void {
    set({ columns: { ...options.columns, [role]: header || null } });
  }

  function filterBy(column: string): void {
    filtered = column;
    set({ where: undefined });
  }

  function wholeNumber(least: number): (text: string) => number {
    return (text) => {
      if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
      throw new Error(`This must be a whole number, ${least} or more.`);
    };
  }

  const wholeNumbers = (text: string): number[] => text.split(/[\s,]+/).map(wholeNumber(0));

  function positiveNumber(text: string): number {
    const value = parseNumber(text);
    if (value > 0 && value < Infinity) return value;
    throw new Error('This must be a number greater than 0.');
  }
</script>

<Panel title="How to read it" fill>
  {#snippet tools()}
    <button class="quiet" onclick={() => (options = {})}>Reset</button>
  {/snippet}
  <div class="padded fields scroll" style:--field="96px">
    <SavedMappings bind:options />
    {#if headers.length > 0}
      <h3 class="wide">Columns</h3>
      {#each preview?.columns?.assignable ?? [] as role (role)}
        {@const chosen = options.columns?.[role]}
        <SelectField
          label={role}
          value={(chosen === undefined ? preview?.columns?.roles[role] : chosen) ?? ''}
          options={[['', '—'], ...headers]}
          onchange={(header) => assign(role, header)}
        />
      {/each}
    {/if}
    {#if offered('units')}<CurveOptions bind:options />{/if}
    {#if offered('where')}
      <h3 class="wide">{READ_LABELS.where}</h3>
      <SelectField
        label="where"
        value={filtered}
        options={[['', 'all rows'], ...headers]}
        onchange={filterBy}
      />
      <label class="field">
        <span>equals</span>
        <input
          disabled={!filtered}
          value={options.where?.equals ?? ''}
          onchange={({ currentTarget: { value } }) =>
            set({ where: value ? { column: filtered, equals: value } : undefined })}
        />
      </label>
    {/if}
    {#if offered('qubitOrder')}
      <SelectField
        wide
        label={READ_LABELS.qubitOrder}
        value={options.qubitOrder ?? ''}
        options={[DETECT, 'left', ['right', 'right (Qiskit)']]}
        onchange={(own) => set({ qubitOrder: own || undefined })}
      />
    {/if}
    {#if offered('sites')}
      <TypedOption
        label={READ_LABELS.sites}
        placeholder="all; or as in 0-4,7"
        text={options.sites && formatSites(options.sites)}
        parse={parseSites}
        onchange={(sites) => set({ sites })}
      />
    {/if}
    {#if offered('bases') || problem}
      <TypedOption
        label={READ_LABELS.bases}
        placeholder="names, product, XZ,ZZ or a file"
        text={options.bases}
        parse={String}
        suggestions={['names', 'product', 'Z', ...(names.length > 1 ? names : [])]}
        onchange={(bases) => set({ bases })}
      />
    {/if}
    {#if offered('basisOrder')}
      <SelectField
        wide
        label={READ_LABELS.basisOrder}
        value={options.basisOrder ?? ''}
        options={[DETECT, 'left', 'right']}
        onchange={(own) => set({ basisOrder: own || undefined })}
      />
    {/if}
    {#if offered('basisCodes')}
      <SelectField
        wide
        label={READ_LABELS.basisCodes}
        value={options.basisCodes ?? ''}
        options={[DETECT, ...BASIS_CODES]}
        onchange={(own) => set({ basisCodes: own || undefined })}
      />
    {/if}
    {#if offered('transpose')}
      <SelectField
        wide
        label={READ_LABELS.transpose}
        value={String(options.transpose ?? '')}
        options={[DETECT, ['false', 'no: a row is a shot'], ['true', 'yes: a row is a qubit']]}
        onchange={(own) => set({ transpose: own ? own === 'true' : undefined })}
      />
    {/if}
    {#if offered('siteAxis')}
      <TypedOption
        label={READ_LABELS.siteAxis}
        placeholder="as detected; or as in 1, 2"
        text={options.siteAxis?.toString()}
        parse={wholeNumbers}
        onchange={(axes) => set({ siteAxis: axes?.length === 1 ? axes[0] : axes })}
      />
    {/if}
    {#if offered('header')}
      <SelectField
        wide
        label={READ_LABELS.header}
        value={String(options.header ?? '')}
        options={[DETECT, ['false', 'no: it is a shot'], ['true', 'yes: it numbers the columns']]}
        onchange={(chosen) => set({ header: chosen ? chosen === 'true' : undefined })}
      />
    {/if}
    {#if offered('missing')}
      <SelectField
        wide
        label={READ_LABELS.missing}
        value={options.missing ?? ''}
        options={[
          ['', 'refuse the file'],
          ['drop', 'leave out their rows'],
        ]}
        onchange={(chosen) => set({ missing: chosen || undefined })}
      />
    {/if}
    {#if offered('bin') || problem}
      <TypedOption
        label={READ_LABELS.bin}
        placeholder="in the unit of the times"
        text={options.bin}
        parse={positiveNumber}
        onchange={(bin) => set({ bin })}
      />
    {/if}
    {#if offered('unpack') || problem}
      <SelectField
        wide
        label={READ_LABELS.unpack}
        value={options.unpack ?? ''}
        options={[
          DETECT,
          'integers',
          ['numpy', 'numpy (packbits)'],
          ['qiskit', 'qiskit (BitArray)'],
        ]}
        onchange={(own) => set({ unpack: own || undefined })}
      />
    {/if}
    {#if offered('width')}
      <TypedOption
        label={READ_LABELS.width}
        placeholder="from the bases"
        text={options.width}
        parse={wholeNumber(1)}
        onchange={(width) => set({ width })}
      />
    {/if}
    {#if offered('bits')}
      <TypedOption
        label={READ_LABELS.bits}
        placeholder="all; or as in 0, 2, 3"
        text={options.bits?.join(', ')}
        parse={wholeNumbers}
        onchange={(bits) => set({ bits })}
      />
    {/if}
    {#if offered('block')}
      <TypedOption
        label={READ_LABELS.block}
        placeholder="independent"
        text={options.block}
        parse={wholeNumber(1)}
        onchange={(block) => set({ block })}
      />
    {/if}
    {#if offered('shotsEach')}
      <TypedOption
        label={READ_LABELS.shotsEach}
        placeholder="unknown"
        text={options.shotsEach}
        parse={wholeNumber(1)}
        onchange={(shotsEach) => set({ shotsEach })}
      />
    {/if}
    {#each ['flipOutcomes', 'flipSign', 'flipCircular'] as const as option (option)}
      {#if offered(option)}
        <label class="check wide">
          <input
            type="checkbox"
            checked={!!options[option]}
            onchange={() => set({ [option]: !options[option] })}
          />
          {READ_LABELS[option]}
        </label>
      {/if}
    {/each}
    {#if offered('decimal')}
      <SelectField
        wide
        label={READ_LABELS.decimal}
        value={options.decimal ?? ''}
        options={[DETECT, 'point', 'comma']}
        onchange={(own) => set({ decimal: own || undefined })}
      />
    {/if}
    {#if problem || preview?.textEncoding}
      <SelectField
        wide
        label={READ_LABELS.textEncoding}
        value={options.textEncoding ?? ''}
        options={[DETECT, ...ENCODINGS]}
        onchange={(own) => set({ textEncoding: own || undefined })}
      />
    {/if}
    <SelectField
      wide
      label={READ_LABELS.format}
      value={options.format ?? ''}
      options={[DETECT, ...FORMAT_NAMES]}
      onchange={(own) => set({ format: own || undefined })}
    />
  </div>
</Panel>
