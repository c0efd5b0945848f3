import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from './support/command-line.ts';
import { expectCommandsToWork, FIRST_PAGES, PAGES } from './support/manual.ts';

it.each(FIRST_PAGES)('the commands in %s work, in order', expectCommandsToWork);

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
