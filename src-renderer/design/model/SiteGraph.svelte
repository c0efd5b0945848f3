<script lang="ts">
  import type { Bond } from '../../../src-shared/model/model-edits.ts';

  interface Props {
    count: number;
    bonds: readonly Bond[];
    /** Called to couple two sites that have no bond, or to remove the bond that they have. */
    ontoggle: (bond: Bond, isCoupled: boolean) => void;
  }
  let { count, bonds, ontoggle }: Props = $props();

  const SIZE = { width: 220, height: 128, site: 11 };

  let first = $state<number>();
  let pressed: number | undefined;
  const places = $derived(
    Array.from({ length: count }, (_, site) => {
      const angle = 2 * Math.PI * (site / count + (count === 2 ? 0.75 : 0));
      const margin = SIZE.site + 3;
      return {
        x: SIZE.width / 2 + (count > 6 ? SIZE.width / 2 - margin : 62) * Math.sin(angle),
        y: SIZE.height / 2 - (SIZE.height / 2 - margin) * Math.cos(angle),
      };
    }),
  );

  function join(i: number, j: number): void {
    const bond = [Math.min(i, j), Math.max(i, j)] as const;
    first = undefined;
    if (i !== j)
      ontoggle(
        bond,
        bonds.some((other) => other.join() === bond.join()),
      );
  }

  function choose(site: number): void {
    if (first === undefined) first = site;
    else join(first, site);
  }
</script>

<svg viewBox="0 0 {SIZE.width} {SIZE.height}" role="group" aria-label="Couplings">
  {#each bonds as [i, j] (`${i} ${j}`)}
    <line x1={places[i].x} y1={places[i].y} x2={places[j].x} y2={places[j].y} />
  {/each}
  {#each places as { x, y }, site (site)}
    <g
      transform="translate({x} {y})"
      role="button"
      tabindex="0"
      aria-label="Site {site}"
      aria-pressed={first === site}
      onpointerdown={() => (pressed = site)}
      onpointerup={() =>
        pressed === site ? choose(site) : pressed !== undefined && join(pressed, site)}
      onkeydown={(event) => {
        if (event.key !== 'Enter' && event.key !== ' ') return;
        event.preventDefault();
        choose(site);
      }}
    >
      <circle r={SIZE.site} /><text>{site}</text>
    </g>
  {/each}
</svg>
<svelte:window onpointerup={() => (pressed = undefined)} />
<p class="muted">Drag from one site to another, or click both, to add or remove their coupling.</p>

<style>
  svg {
    flex: none;
    max-height: 140px;
    user-select: none;
  }
  line {
    stroke: var(--accent);
    stroke-width: 3;
  }
  g {
    cursor: pointer;
  }
  circle {
    fill: var(--raised);
    stroke: var(--edge);
  }
  g:is(:hover, [aria-pressed='true']) circle {
    fill: var(--accent-wash);
    stroke: var(--accent);
    stroke-width: 2;
  }
  text {
    fill: var(--text);
    font-size: 11px;
    text-anchor: middle;
    dominant-baseline: central;
  }
  p {
    font-size: 12px;
  }
</style>
