<script lang="ts">
  import type { Status } from '../../src-shared/contract/result.ts';
  import { STATUS_TONES, toneColours } from './tone.ts';

  let { status }: { status: Status } = $props();
  const { ink, wash } = $derived(toneColours(STATUS_TONES[status]));
</script>

<span style:color={ink} style:background={wash} data-status={status}>{status}</span>

<style>
  span {
    flex: none;
    padding: 1px 8px 2px;
    border-radius: 10px;
    font-size: 12px;
    font-weight: 500;
    white-space: nowrap;
  }
</style>
