<script lang="ts">
  import { defaultKeymap, history, historyKeymap, redo, undo } from '@codemirror/commands';
  import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
  import { toml } from '@codemirror/legacy-modes/mode/toml';
  import { setDiagnostics } from '@codemirror/lint';
  import { EditorView, keymap, lineNumbers } from '@codemirror/view';
  import { tags } from '@lezer/highlight';
  import { onMount } from 'svelte';

  interface Props {
    label: string;
    text: string;
    /** Lines and columns count from 1. */
    mistake?: { line: number; column: number; message: string };
    onchange: (text: string) => void;
  }
  let { label, text, mistake, onchange }: Props = $props();

  const LOOK = [
    EditorView.theme({
      '&': { height: '100%', fontSize: '12px' },
      '&.cm-focused': { outline: 'none' },
      '.cm-scroller': { fontFamily: 'var(--mono)', fontVariantLigatures: 'none' },
      '.cm-content': { caretColor: 'var(--text)' },
      '.cm-gutters': { background: 'var(--panel)', color: 'var(--muted)', border: 'none' },
      '.cm-lintRange-error': {
        backgroundImage: 'none',
        background: 'var(--bad-wash)',
        textDecoration: 'underline wavy var(--bad)',
      },
      '.cm-tooltip': { background: 'var(--panel)', border: '1px solid var(--edge)' },
    }),
    syntaxHighlighting(
      HighlightStyle.define([
        { tag: tags.comment, color: 'var(--muted)' },
        { tag: tags.string, color: 'var(--good)' },
        { tag: [tags.number, tags.atom], color: 'var(--accent)' },
      ]),
    ),
  ];

  let room: HTMLElement;
  let view: EditorView;

  export function travel(direction: 'undo' | 'redo'): void {
    ({ undo, redo })[direction](view);
  }

  onMount(() => {
    // In a shadow root the editor's styles need no inline style sheet, which the page's security policy forbids.
    const root = room.attachShadow({ mode: 'open' });
    view = new EditorView({
      doc: text,
      root,
      parent: root,
      extensions: [
        LOOK,
        StreamLanguage.define(toml),
        lineNumbers(),
        history(),
        // Ctrl+Enter starts the fit.
        keymap.of([...defaultKeymap.filter(({ key }) => key !== 'Mod-Enter'), ...historyKeymap]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
        EditorView.updateListener.of(({ docChanged, state }) => {
          if (docChanged && state.doc.toString() !== text) onchange(state.doc.toString());
        }),
      ],
    });
    return () => view.destroy();
  });

  // Only what differs is replaced, so that the cursor and the scrolling stay where they were.
  $effect(() => {
    const shown = view.state.doc.toString();
    if (shown === text) return;
    const shortest = Math.min(shown.length, text.length);
    let [from, tail] = [0, 0];
    while (from < shortest && shown[from] === text[from]) from++;
    while (from + tail < shortest && shown.at(-1 - tail) === text.at(-1 - tail)) tail++;
    view.dispatch({
      changes: { from, to: shown.length - tail, insert: text.slice(from, text.length - tail) },
    });
  });

  $effect(() => {
    const { doc } = view.state;
    const marks = (mistake && mistake.line <= doc.lines ? [mistake] : []).map(
      ({ line, column, message }) => {
        const { from, text: written } = doc.line(line);
        const start = Math.max(Math.min(column, written.length) - 1, 0);
        const length = /^[\p{L}\p{N}_]+|^./u.exec(written.slice(start))?.[0].length ?? 0;
        return {
          from: from + start,
          to: from + start + length,
          severity: 'error' as const,
          message,
        };
      },
    );
    view.dispatch(setDiagnostics(view.state, marks));
  });
</script>

<div class="fill" bind:this={room}></div>
