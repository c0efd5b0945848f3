<script lang="ts">
  import type { SampleFacts } from '../../src-shared/contract/curves.ts';
  import { parseNumber } from '../../src-shared/display.ts';
  import { ROUGH_DIAMAGNETISM } from '../../src-shared/model/magnetic-quantities.ts';
  import { READ_LABELS } from './read-labels.ts';
  import TypedOption from './TypedOption.svelte';

  type Fact = 'mass' | 'massError' | 'molarMass' | 'diamagnetism';

  interface Props {
    given: SampleFacts;
    /** What the file says, where that is known. It stands wherever a field is blank. */
    inFile?: SampleFacts;
    onchange: (fact: Fact, value: number | undefined) => void;
  }
  let { given, inFile, onchange }: Props = $props();

  const FACTS: Fact[] = ['mass', 'massError', 'molarMass', 'diamagnetism'];
  const molarMass = $derived(given.molarMass ?? inFile?.molarMass);

  function blankMeans(fact: Fact): string {
    if (inFile?.[fact] !== undefined) return `${inFile[fact]} (in the file)`;
    return !inFile && (fact === 'mass' || fact === 'molarMass') ? 'from the file' : 'none';
  }

  function number(fact: Fact, text: string): number {
    const value = parseNumber(text);
    if (value > 0 || (fact === 'diamagnetism' && value <= 0)) return value;
    throw new Error(`This must be a number${fact === 'diamagnetism' ? '' : ' above 0'}.`);
  }
</script>

{#each FACTS as fact (fact)}
  <TypedOption
    label={READ_LABELS[fact]}
    placeholder={blankMeans(fact)}
    text={given[fact]}
    parse={(text) => number(fact, text)}
    onchange={(value) => onchange(fact, value)}
  />
{/each}
{#if molarMass && given.diamagnetism === undefined}
  <button
    title="This takes half the molar mass, times −10⁻⁶. Pascal’s constants give a better value."
    onclick={() =>
      onchange('diamagnetism', Number((ROUGH_DIAMAGNETISM * molarMass).toPrecision(2)))}
  >
    Estimate the diamagnetism
  </button>
{/if}

<style>
  button {
    grid-column: 1 / -1;
  }
</style>
