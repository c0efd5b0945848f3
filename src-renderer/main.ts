import './no-eval.ts';
import '@fontsource-variable/inter/wght.css';
import '@fontsource-variable/jetbrains-mono/wght.css';
import '@fontsource/stix-two-math/latin-400.css';
import './styles/theme.css';
import './styles/base.css';
import './styles/controls.css';
import './styles/layout.css';
import { mount } from 'svelte';
import App from './App.svelte';
import { obeyMenus } from './shell/commands.ts';
import { loadPreferences } from './state/preferences.svelte.ts';

// A canvas does not wait for its fonts, so they are loaded before any chart is drawn.
const fonts = document.fonts.load('12px "Inter Variable", "STIX Two Math"', 'Xμβ−⟨');
obeyMenus(
  Promise.allSettled([loadPreferences(), fonts]).then(() => mount(App, { target: document.body })),
);
