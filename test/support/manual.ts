import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { ROOT, Scratch } from './command-line.ts';

export const PAGES = [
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

/** `npm test` runs the commands of the pages that a new user reads first, and the slow tests run the rest. */
export const FIRST_PAGES = ['README.md', 'docs/fit-shots.md', 'docs/fit-magnet.md'];
export const OTHER_PAGES = PAGES.filter(
  (page) => !FIRST_PAGES.includes(page) && commandsIn(page).length > 0,
);

export async function expectCommandsToWork(page) {
  const commands = commandsIn(page);
  expect(commands).not.toHaveLength(0);
  const lab = new Scratch();
  onTestFinished(() => lab.remove());
  cpSync(join(ROOT, 'examples'), lab.path('examples'), { recursive: true });
  for (const command of commands) {
    const { code, stderr } = await lab.run(...command);
    expect(code, `${command.join(' ')}: ${stderr}`).toBe(0);
  }
}
