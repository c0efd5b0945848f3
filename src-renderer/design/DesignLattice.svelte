<script lang="ts">
  import { latticeBonds } from '../../src-shared/physics/lattice.ts';
  import { LETTERS } from '../../src-shared/physics/pauli.ts';
  import LatticePanel from './LatticePanel.svelte';
  import { editor } from './editor.svelte.ts';
  import { withStrings } from './edits.ts';
  import { readRow } from './rows.ts';

  const PAIRS = ['XX', 'YY', 'ZZ', 'XY', 'YX', 'XZ', 'ZX', 'YZ', 'ZY'];
  /** Every pair of more sites than this would be too many terms. */
  const MAX_PAIRED = 100;

  const { qubits, lattice, rows } = $derived(editor.draft);
  const terms = $derived(
    rows.map(readRow).flatMap(({ parsed, mu }) => (parsed ? [{ parsed, mu: mu || 0 }] : [])),
  );
  let chosen = $state.raw<string[]>([]);
  const picked = $derived(
    chosen.filter((key) => key.split(' ').every((site) => Number(site) < qubits)),
  );
  const choices = $derived([
    ...(picked.some((key) => !key.includes(' ')) ? LETTERS : []),
    ...(picked.some((key) => key.includes(' ')) ? PAIRS : []),
  ]);

  const toggle = (key: string): string[] =>
    (chosen = picked.includes(key) ? picked.filter((own) => own !== key) : [...picked, key]);
  const pickSites = (): string[] =>
    (chosen = Array.from({ length: qubits }, (_, site) => String(site)));
  const pickBonds = (): string[] =>
    (chosen = latticeBonds(lattice, qubits).map((bond) =>
      bond.toSorted((a, b) => a - b).join(' '),
    ));
</script>

<LatticePanel {lattice} {qubits} {terms} {picked} onpick={toggle}>
  {#snippet footer()}
    <div class="padded stack">
      <div class="row">
        <span class="fill muted">
          {picked.length === 0 ? 'Pick sites or bonds to add terms' : `${picked.length} picked`}
        </span>
        <button onclick={pickSites}>All sites</button>
        <button disabled={lattice.shape === 'all-pairs' && qubits > MAX_PAIRED} onclick={pickBonds}>
          All bonds
        </button>
        {#if picked.length > 0}<button onclick={() => (chosen = [])}>None</button>{/if}
      </div>
      {#if choices.length > 0}
        <div class="row wrap letters">
          {#each choices as letters (letters)}
            <button
              aria-label="Add {letters}"
              onclick={() => editor.change(withStrings(editor.draft, picked, letters))}
            >
              +{letters}
            </button>
          {/each}
        </div>
      {/if}
    </div>
  {/snippet}
</LatticePanel>

<style>
  .padded {
    flex: none;
    gap: 6px;
    border-top: 1px solid var(--line);
  }

  .letters {
    gap: 4px;
  }

  button {
    height: 24px;
    padding: 0 6px;
    font-size: 12px;
  }
</style>
