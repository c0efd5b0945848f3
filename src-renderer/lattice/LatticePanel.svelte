<script lang="ts">
  import type { Snippet } from 'svelte';
  import { counted, significant } from '../../src-shared/display.ts';
  import type { Lattice } from '../../src-shared/physics/lattice.ts';
  import type { Term } from '../../src-shared/physics/pauli.ts';
  import type { Sites } from '../../src-shared/physics/sites.ts';
  import { signedColour } from '../charts/palette.ts';
  import { typeset } from '../controls/notation.ts';
  import Panel from '../controls/Panel.svelte';
  import SelectField from '../controls/SelectField.svelte';
  import { couplingsOf, drawLattice, MAX_SITES } from './picture.ts';
  import type { Part } from './picture.ts';

  interface Props {
    title?: string;
    lattice: Lattice;
    qubits: number;
    /** The names of a subsystem's qubits. The terms number them from 0. */
    names?: Sites;
    terms: readonly { parsed: Term; mu: number }[];
    /** With `onpick`, sites and bonds can be chosen; these are the keys of those that are. */
    picked?: readonly string[];
    onpick?: (key: string) => void;
    footer?: Snippet;
  }
  let {
    title = 'Lattice',
    lattice,
    qubits,
    names,
    terms,
    picked = [],
    onpick,
    footer,
  }: Props = $props();

  const LARGEST = 'largest';
  let wanted = $state(LARGEST);
  let scrolled = $state(0);
  let focused = $state(0);
  let drawing: SVGElement;

  const first = $derived(Math.max(0, Math.min(scrolled, qubits - MAX_SITES)));
  const { couplings, longer } = $derived(couplingsOf(terms, first));
  const kinds = $derived(
    [...new Set([...couplings.values()].flatMap((own) => [...own.keys()]))].sort(
      (a, b) => a.length - b.length || a.localeCompare(b),
    ),
  );
  const kind = $derived(kinds.includes(wanted) ? wanted : LARGEST);
  const picture = $derived(drawLattice(lattice, qubits, first, couplings));
  const limit = $derived(
    [...couplings.keys()].reduce((most, key) => Math.max(most, Math.abs(shown(key) ?? 0)), 0),
  );

  const nameOf = (site: number): number => names?.[site] ?? site;

  function shown(key: string): number | undefined {
    const own = couplings.get(key);
    return kind === LARGEST && own
      ? [...own.values()].reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a))
      : own?.get(kind);
  }

  function describe({ key, sites }: Part): string {
    const values = [...(couplings.get(key) ?? [])].map(
      ([letters, mu]) => `${letters} ${typeset(significant(mu, 3))}`,
    );
    return `${sites.length === 1 ? 'Site' : 'Bond'} ${sites.map(nameOf).join('–')}${values.length > 0 ? `: ${values.join(', ')}` : ''}`;
  }

  function press(event: KeyboardEvent, k: number): void {
    const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
    if (!step && event.key !== ' ' && event.key !== 'Enter') return;
    event.preventDefault();
    if (!step) return onpick?.(picture.parts[k].key);
    focused = (k + step + picture.parts.length) % picture.parts.length;
    (drawing.children[focused] as SVGElement).focus();
  }

  const pickable = (part: Part, k: number): object => ({
    role: 'checkbox',
    'aria-checked': picked.includes(part.key),
    tabindex: k === Math.min(focused, picture.parts.length - 1) ? 0 : -1,
    onclick: () => onpick?.(part.key),
    onkeydown: (event: KeyboardEvent) => press(event, k),
  });
</script>

<Panel {title} fill>
  {#snippet tools()}
    {#if qubits > MAX_SITES}
      <input
        type="range"
        aria-label="First site shown"
        min="0"
        max={qubits - MAX_SITES}
        bind:value={scrolled}
      />
    {/if}
    <SelectField
      bare
      label="Colour by"
      value={kind}
      options={[[LARGEST, 'largest μ'], ...kinds]}
      onchange={(own) => (wanted = own)}
    />
  {/snippet}
  <div class="fill frame">
    <svg
      bind:this={drawing}
      viewBox={picture.viewBox}
      style:max-width="{2.2 * picture.width}px"
      role={onpick ? 'group' : 'img'}
      aria-label="Sites and bonds, coloured by coefficient"
    >
      {#each picture.parts as part, k (part.key)}
        {@const value = shown(part.key)}
        {@const share = (value ?? 0) / (limit || 1)}
        {@const colour = value === undefined ? undefined : signedColour(share)}
        <g
          class:picked={picked.includes(part.key)}
          class:bare={!colour}
          {...onpick && pickable(part, k)}
        >
          <title>{describe(part)}</title>
          {#if part.path}
            <path class="halo" d={part.path} />
            <path class="edge" d={part.path} />
            {#if colour}<path class="bond" d={part.path} stroke={colour} />{/if}
          {:else}
            <circle class="halo" cx={part.at.x} cy={part.at.y} r="11" />
            <circle
              class="site"
              cx={part.at.x}
              cy={part.at.y}
              r="13"
              fill={colour ?? 'var(--panel)'}
            />
            <text
              x={part.at.x}
              y={part.at.y}
              fill={colour ? (Math.abs(share) > 0.62 ? '#ffffff' : '#10141a') : 'var(--muted)'}
              font-size={nameOf(part.sites[0]) > 99 ? 8.5 : 11}
            >
              {nameOf(part.sites[0])}
            </text>
          {/if}
        </g>
      {/each}
    </svg>
  </div>
  <div class="row key muted">
    <span class="fill clipped">
      {longer > 0 ? `${counted(longer, 'longer string')} not drawn` : ''}
    </span>
    {#if limit > 0}
      {typeset(significant(-limit, 2))}
      <span
        class="ramp"
        style:background="linear-gradient(to right, {[-1, -0.5, 0, 0.5, 1]
          .map(signedColour)
          .join()})"
      ></span>
      {significant(limit, 2)}
    {/if}
  </div>
  {@render footer?.()}
</Panel>

<style>
  .frame {
    position: relative;
    margin: 6px 12px 0;
  }

  svg {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    margin: auto;
  }

  g {
    outline: none;
  }

  g[role] {
    cursor: pointer;
  }

  path {
    fill: none;
  }

  .halo {
    stroke: transparent;
    stroke-width: 13;
  }

  g[role]:hover .halo {
    stroke: var(--line);
  }

  g[role].picked .halo {
    stroke: var(--good);
    stroke-opacity: 0.45;
  }

  g[role]:focus-visible .halo {
    stroke: var(--accent);
    stroke-width: 17;
  }

  .edge {
    stroke: var(--edge);
    stroke-width: 6.5;
  }

  .bare .edge {
    stroke-width: 1.5;
    stroke-dasharray: 3 3;
  }

  .bond {
    stroke-width: 5;
  }

  .site {
    stroke: var(--edge);
  }

  text {
    font-weight: 500;
    text-anchor: middle;
    dominant-baseline: central;
    user-select: none;
  }

  .key {
    flex: none;
    gap: 6px;
    height: 24px;
    padding: 0 12px 4px;
    font-size: 11.5px;
  }

  .ramp {
    width: 84px;
    height: 7px;
    border-radius: 2px;
  }
</style>
