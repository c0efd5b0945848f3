import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { ROOT, Scratch } from './support/command-line.ts';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** A command with a comment is one that takes long, or needs another machine. */
function commandsIn(page) {
  const lines =
    readFileSync(join(ROOT, page), 'utf8').match(/^(?:npx )?gibbs-lab [^#\n]*$/gm) ?? [];
  return lines.map((line) =>
    [...line.matchAll(/"([^"]*)"|(\S+)/g)]
      .map(([, quoted, bare]) => quoted ?? bare)
      .slice(line.startsWith('npx') ? 2 : 1),
  );
}

it.each(PAGES.filter((page) => commandsIn(page).length > 0))(
  'the commands in %s work, in order',
  async (page) => {
    const lab = new Scratch();
    onTestFinished(() => lab.remove());
    cpSync(join(ROOT, 'examples'), lab.path('examples'), { recursive: true });
    for (const command of commandsIn(page)) {
      const { code, stderr } = await lab.run(...command);
      expect(code, `${command.join(' ')}: ${stderr}`).toBe(0);
    }
  },
);

it.each(PAGES)('every link in %s leads to a page and a heading that exist', (page) => {
  const read = (path) => readFileSync(join(ROOT, path), 'utf8');
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w ]/g, '')
      .trim()
      .replaceAll(' ', '-');
  for (const [, file, anchor] of read(page).matchAll(/\]\((?!http)([\w./-]*)(?:#([\w-]+))?\)/g)) {
    const headings = read(file ? join(dirname(page), file) : page).match(/^#+ .*/gm) ?? [];
    if (anchor) expect(headings.map(anchorOf), `${file}#${anchor}`).toContain(anchor);
  }
});
