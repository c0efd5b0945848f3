<script lang="ts">
  import CompareView from './compare/CompareView.svelte';
  import Notice from './controls/Notice.svelte';
  import DataView from './data/DataView.svelte';
  import DesignView from './design/DesignView.svelte';
  import HelpView from './help/HelpView.svelte';
  import HistoryView from './history/HistoryView.svelte';
  import { host } from './host/lab.ts';
  import RunView from './run/RunView.svelte';
  import { obeyKey } from './shell/commands.ts';
  import DropTarget from './shell/DropTarget.svelte';
  import Sidebar from './shell/Sidebar.svelte';
  import Toasts from './shell/Toasts.svelte';
  import StartView from './start/StartView.svelte';
  import { route } from './state/route.svelte.ts';
  import { theme } from './state/theme.svelte.ts';
  import { toast } from './state/toasts.svelte.ts';
  import StudiesView from './studies/StudiesView.svelte';

  const VIEWS = {
    start: StartView,
    design: DesignView,
    data: DataView,
    history: HistoryView,
    compare: CompareView,
    studies: StudiesView,
    help: HelpView,
    run: RunView,
  };
  const View = $derived(VIEWS[route.view]);

  let connected = $state(true);

  $effect(() => {
    document.documentElement.dataset.theme = theme();
  });

  $effect(() =>
    host.listen((event) => {
      if (event.type === 'connection') connected = event.connected;
      if (event.type === 'fault') toast(event.message, { failed: true });
      if (event.type === 'reload') location.reload();
    }),
  );
</script>

<svelte:window onkeydown={obeyKey} />

<div class="app">
  <Sidebar />
  <main>
    {#if !connected}
      <Notice tone="bad">
        The link to the lab is down; trying again. Runs go on for as long as the server does.
      </Notice>
    {/if}
    <div class="fill scroll">
      {#key route.view === 'run' ? route.id : route.view}<View />{/key}
    </div>
  </main>
</div>
<DropTarget />
<Toasts />

<style>
  .app {
    display: grid;
    grid-template: minmax(0, 1fr) / 164px minmax(800px, 1fr);
    height: 100vh;
  }

  main {
    display: flex;
    flex-direction: column;
  }
</style>
