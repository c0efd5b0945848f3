<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import type { Snippet } from 'svelte';
  import { clamp, maxAbs } from '../../src-shared/algebra/vector.ts';
  import { counted, significant } from '../../src-shared/display.ts';
  import { inkOn, signedColour } from '../../src-shared/figures/palette.ts';
  import { typeset } from '../../src-shared/notation.ts';
  import type { Lattice } from '../../src-shared/physics/lattice.ts';
  import ChartExport from '../charts/ChartExport.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import Panel from '../controls/Panel.svelte';
  import SelectField from '../controls/SelectField.svelte';
  import type { Term } from '../../src-shared/physics/pauli.ts';
  import {
    bondPath,
    couplingsOf,
    kindsOf,
    LARGEST,
    pictureOf,
    valuesOf,
    type Part,
  } from '../../src-shared/figures/lattice-picture.ts';

  interface Props {
    lattice: Lattice;
    qubits: number;
    terms: readonly { parsed: Term; mu: number }[];
    /** The keys of the sites and bonds that are chosen. */
    picked: readonly string[];
    onpick: (key: string) => void;
    footer: Snippet;
  }

  let { lattice, qubits, terms, picked, onpick, footer }: Props = $props();

  /** Up to `whole` sites are drawn at once. More would be too small to pick, and are shown a stretch at a time. */
  const MAX_SITES = { whole: 200, stretch: 60 };
  const MAX_BONDS = 600;

  let wanted = $state(LARGEST);
  let scrolled = $state(0);
  let focused = $state(0);
  let exporting = $state(false);
  let drawing: SVGElement;
  const count = $derived(qubits > MAX_SITES.whole ? MAX_SITES.stretch : qubits);
  const stretch = $derived({ first: clamp(scrolled, 0, qubits - count), count });
  const { couplings, longer } = $derived(couplingsOf(terms, stretch));
  const kinds = $derived(kindsOf(couplings));
  const kind = $derived(kinds.includes(wanted) ? wanted : LARGEST);
  const picture = $derived(pictureOf(lattice, qubits, stretch, couplings, MAX_BONDS));
  const values = $derived(valuesOf(couplings, kind));
  const limit = $derived(maxAbs([...values.values()]));

  function describe({ key, sites }: Part): string {
    const own = [...(couplings.get(key) ?? [])].map(
      ([letters, mu]) => `${letters} ${typeset(significant(mu, 3))}`,
    );
    return `${sites.length === 1 ? 'Site' : 'Bond'} ${sites.join('–')}${own.length > 0 ? `: ${own.join(', ')}` : ''}`;
  }

  function press(event: KeyboardEvent, k: number): void {
    const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
    if (!step && event.key !== ' ' && event.key !== 'Enter') return;
    event.preventDefault();
    if (!step) return onpick(picture.parts[k].key);
    focused = (k + step + picture.parts.length) % picture.parts.length;
    (drawing.children[focused] as SVGElement).focus();
  }
</script>

<Panel title="Lattice" fill>
  {#snippet tools()}
    {#if count < qubits}
      <input
        type="range"
        aria-label="First site shown"
        min="0"
        max={qubits - count}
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
    <IconButton label="Export chart" icon={Download} onclick={() => (exporting = true)} />
  {/snippet}
  {@const { x, y, width, height } = picture.box}
  <div class="fill frame">
    <svg
      bind:this={drawing}
      viewBox="{x} {y} {width} {height}"
      style:max-width="{2.2 * width}px"
      role="group"
      aria-label="Sites and bonds, coloured by coefficient"
    >
      {#each picture.parts as part, k (part.key)}
        {@const value = values.get(part.key)}
        {@const share = (value ?? 0) / (limit || 1)}
        {@const colour = value === undefined ? undefined : signedColour(share)}
        <g
          class:picked={picked.includes(part.key)}
          class:bare={!colour}
          role="checkbox"
          aria-checked={picked.includes(part.key)}
          tabindex={k === Math.min(focused, picture.parts.length - 1) ? 0 : -1}
          onclick={() => onpick(part.key)}
          onkeydown={(event) => press(event, k)}
        >
          <title>{describe(part)}</title>
          {#if part.curve}
            {@const d = bondPath(part.curve)}
            <path class="halo" {d} />
            <path class="edge" {d} />
            {#if colour}<path class="bond" {d} stroke={colour} />{/if}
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
              fill={colour ? inkOn(share) : 'var(--muted)'}
              font-size={part.sites[0] > 99 ? 8.5 : 11}
            >
              {part.sites[0]}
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
  {@render footer()}
</Panel>

{#if exporting}
  <ChartExport
    plot={{
      kind: 'lattice',
      label: kind === LARGEST ? 'largest μ' : `μ of ${kind}`,
      picture,
      panels: [{ title: '', values }],
    }}
    viewport={null}
    stem="design-lattice"
    onclose={() => (exporting = false)}
  />
{/if}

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
    cursor: pointer;
  }

  path {
    fill: none;
  }

  .halo {
    stroke: transparent;
    stroke-width: 13;
  }

  g:hover .halo {
    stroke: var(--line);
  }

  g.picked .halo {
    stroke: var(--good);
    stroke-opacity: 0.45;
  }

  g:focus-visible .halo {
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
