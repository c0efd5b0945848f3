<script lang="ts">
  import type { Component } from 'svelte';

  interface Props {
    label: string;
    icon: Component<{ size?: number }>;
    onclick: () => unknown;
    disabled?: boolean;
    pressed?: boolean;
  }
  let { label, icon: Icon, onclick, disabled, pressed }: Props = $props();
</script>

<button
  class="quiet"
  aria-label={label}
  title={label}
  aria-pressed={pressed}
  {disabled}
  onclick={() => onclick()}
>
  <Icon size={15} />
</button>
