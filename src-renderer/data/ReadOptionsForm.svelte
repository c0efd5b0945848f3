<script lang="ts">
  import { COLUMN_ROLES } from '../../src-shared/contract/reading.ts';
  import type { ColumnRole, Preview, ReadOptions } from '../../src-shared/contract/reading.ts';
  import Panel from '../controls/Panel.svelte';
  import SelectField from '../controls/SelectField.svelte';

  let { preview, options = $bindable() }: { preview: Preview | null; options: ReadOptions } =
    $props();

  const DETECT = ['', 'as detected'] as const;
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

  /** An option that was set stays in sight, so that it can be taken back. */
  const offered = (option: keyof ReadOptions): boolean =>
    !!preview?.options.includes(option) || options[option] !== undefined;
  const set = (own: ReadOptions): ReadOptions => (options = { ...options, ...own });
  const headers = $derived(preview?.columns?.headers ?? []);
  let filtered = $state('');
  let badBits = $state(false);

  function assign(role: ColumnRole, header: string): void {
    set({ columns: { ...options.columns, [role]: header || null } });
  }

  function filterBy(column: string): void {
    filtered = column;
    set({ where: undefined });
  }

  function chooseBits(text: string): void {
    badBits = !/^[\d,\s]*$/.test(text);
    if (!badBits) set({ bits: text.match(/\d+/g)?.map(Number) });
  }
</script>

<Panel title="How to read it" fill>
  {#snippet tools()}
    <button class="quiet" onclick={() => (options = {})}>Reset</button>
  {/snippet}
  <div class="padded fields scroll" style:--field="96px">
    {#if headers.length > 0}
      <h3 class="wide">Columns</h3>
      {#each COLUMN_ROLES as role (role)}
        {@const chosen = options.columns?.[role]}
        <SelectField
          label={role}
          value={(chosen === undefined ? preview?.columns?.roles[role] : chosen) ?? ''}
          options={[['', '—'], ...headers]}
          onchange={(header) => assign(role, header)}
        />
      {/each}
      <h3 class="wide">Only some rows</h3>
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
        label="Qubit 0 stands on the"
        value={options.qubitOrder ?? ''}
        options={[DETECT, 'left', ['right', 'right (Qiskit)']]}
        onchange={(own) => set({ qubitOrder: own || undefined })}
      />
    {/if}
    {#if offered('bits')}
      <label class="field wide">
        <span>The bit of each qubit</span>
        <input
          placeholder="all; or as in 0, 2, 3"
          aria-invalid={badBits}
          value={options.bits?.join(', ') ?? ''}
          onchange={({ currentTarget }) => chooseBits(currentTarget.value)}
        />
      </label>
    {/if}
    {#each [['flipOutcomes', 'Swap which outcome is +1'], ['flipCircular', 'Swap R and L']] as const as [option, label] (option)}
      {#if offered(option)}
        <label class="check wide">
          <input
            type="checkbox"
            checked={!!options[option]}
            onchange={() => set({ [option]: !options[option] })}
          />
          {label}
        </label>
      {/if}
    {/each}
    {#if offered('decimal')}
      <SelectField
        wide
        label="Decimal mark"
        value={options.decimal ?? ''}
        options={[DETECT, 'point', 'comma']}
        onchange={(own) => set({ decimal: own || undefined })}
      />
    {/if}
    <SelectField
      wide
      label="Text encoding"
      value={options.textEncoding ?? ''}
      options={[DETECT, ...ENCODINGS]}
      onchange={(own) => set({ textEncoding: own || undefined })}
    />
  </div>
</Panel>
