<script lang="ts">
  interface Item {
    href: string;
    title: string;
    detail: string;
    current: boolean;
  }
  let { items, none }: { items: readonly Item[]; none: string } = $props();
</script>

<div class="fill scroll">
  {#each items as { href, title, detail, current } (href)}
    <a {href} aria-current={current ? 'page' : undefined}>
      <span class="clipped">{title}</span>
      <span class="clipped muted">{detail}</span>
    </a>
  {:else}
    <p class="padded muted">{none}</p>
  {/each}
</div>

<style>
  a {
    display: grid;
    padding: 7px 12px;
    border-bottom: 1px solid var(--line);
    color: inherit;
    text-decoration: none;
  }

  a:hover {
    background: var(--ground);
  }

  a[aria-current] {
    background: var(--accent-wash);
  }

  .muted {
    font-size: 12px;
  }
</style>
