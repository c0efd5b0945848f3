<script lang="ts">
  import Help from '@lucide/svelte/icons/circle-question-mark';

  import ChartLine from '@lucide/svelte/icons/chart-line';
  import Database from '@lucide/svelte/icons/database';
  import Grid from '@lucide/svelte/icons/grid-3x3';
  import House from '@lucide/svelte/icons/house';
  import List from '@lucide/svelte/icons/list';
  import Moon from '@lucide/svelte/icons/moon';
  import Sun from '@lucide/svelte/icons/sun';
  import Waypoints from '@lucide/svelte/icons/waypoints';
  import icon from '../icon.svg';
  import { link, route, VIEWS } from '../state/route.svelte.ts';
  import { theme, toggleTheme } from '../state/theme.svelte.ts';
  import Queue from './Queue.svelte';

  const ICONS = {
    start: House,
    design: Waypoints,
    data: Database,
    history: List,
    compare: ChartLine,
    studies: Grid,
    help: Help,
  };
  const current = $derived(route.view === 'run' ? 'history' : route.view);
</script>

<aside aria-label="Lab">
  <div class="row brand"><img src={icon} alt="" width="22" height="22" /> Gibbs Lab</div>
  <nav aria-label="Views">
    {#each VIEWS as view (view)}
      {@const Icon = ICONS[view]}
      <a class="row" href={link(view)} aria-current={view === current ? 'page' : undefined}>
        <Icon size={16} />{view[0].toUpperCase() + view.slice(1)}
      </a>
    {/each}
  </nav>
  <Queue />
  <button class="quiet" onclick={toggleTheme}>
    {#if theme() === 'dark'}<Sun size={15} /> Light theme{:else}<Moon size={15} /> Dark theme{/if}
  </button>
</aside>

<style>
  aside {
    display: flex;
    flex-direction: column;
    gap: 10px;
    padding: 14px 8px 10px;
    border-right: 1px solid var(--line);
    background: var(--panel);
  }

  .brand {
    padding: 0 6px 4px;
    font-size: 14px;
    font-weight: 600;
  }

  a {
    gap: 10px;
    height: 31px;
    padding: 0 9px;
    border-radius: 5px;
    color: var(--muted);
    text-decoration: none;
  }

  a:hover {
    background: var(--raised);
  }

  a[aria-current] {
    background: var(--accent-wash);
    color: var(--accent);
    font-weight: 500;
  }

  button.quiet {
    gap: 10px;
    justify-content: start;
    padding: 0 9px;
  }
</style>
