import type { MenuCommand } from '../../src-shared/contract/host.ts';
import { chooseFile } from '../data/incoming.svelte.ts';
import { openDraft } from '../design/editor.svelte.ts';
import { FIRST_DRAFT } from '../design/draft.ts';
import { host } from '../host/lab.ts';
import { go, VIEWS } from '../state/route.svelte.ts';
import { toggleTheme } from '../state/theme.svelte.ts';
import { toast } from '../state/toasts.svelte.ts';

function obey(command: MenuCommand): void {
  const view = VIEWS.find((own) => command === `show-${own}`);
  if (view) go(view);
  if (command === 'new-design') openDraft(FIRST_DRAFT);
  if (command === 'open-file') void chooseFile();
  if (command === 'toggle-theme') toggleTheme();
  if (command === 'export') openExportMenu();
}

/** A menu's command can come while the page is still starting, so listening begins before that. */
export function obeyMenus(ready: Promise<unknown>): void {
  host.listen((event) => event.type === 'menu' && void ready.then(() => obey(event.command)));
}

/** In a browser, Alt stands in for the desktop menu's Ctrl, whose keys the browser keeps. */
export function obeyKey(event: KeyboardEvent): void {
  if (event.key === 'F6') return focusNextPanel(event);
  const typing =
    event.target instanceof HTMLInputElement || event.target instanceof HTMLTextAreaElement;
  // On a Mac, Alt and a key types a character.
  if (host.kind !== 'web' || !event.altKey || event.ctrlKey || (typing && !/^\w$/.test(event.key)))
    return;
  const letters: Record<string, MenuCommand> = {
    KeyN: 'new-design',
    KeyO: 'open-file',
    KeyE: 'export',
    KeyL: 'toggle-theme',
  };
  const view = VIEWS.find((_, k) => event.code === `Digit${k + 1}`);
  const command = view ? (`show-${view}` as const) : letters[event.code];
  if (!command) return;
  event.preventDefault();
  obey(command);
}

function openExportMenu(): void {
  const opener = document.querySelector<HTMLElement>('[data-menu="Export"]:enabled');
  if (!opener) return toast('Open a run, or select some in the history, to export.');
  opener.focus();
  opener.click();
}

/** Shift goes back. Tab then goes on within the panel. */
function focusNextPanel(event: KeyboardEvent): void {
  if (document.querySelector('dialog[open]')) return;
  event.preventDefault();
  const stops = [
    ...document.querySelectorAll<HTMLElement>(
      'nav [aria-current], main [role=tab][aria-selected=true], main section',
    ),
  ];
  const here = document.activeElement ?? document.body;
  const side = event.shiftKey ? Node.DOCUMENT_POSITION_PRECEDING : Node.DOCUMENT_POSITION_FOLLOWING;
  const ordered = event.shiftKey ? stops.toReversed() : stops;
  (
    ordered.find((stop) => here.compareDocumentPosition(stop) & side && !stop.contains(here)) ??
    ordered[0]
  )?.focus();
}
