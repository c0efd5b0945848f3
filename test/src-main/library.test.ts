import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { GibbsLabError, learn, simulate } from '../../dist/library/index.js';
import { ROOT, Scratch } from '../support/command-line.ts';

const example = (name) => join(ROOT, 'examples', name);
const lab = new Scratch();
afterAll(() => lab.remove());

it('gives what --json prints, and reports its progress', async () => {
  const stages = [];
  const { parameters, blocks } = await learn(example('ising.toml'), {
    set: { J: 1 },
    starts: 2,
    onProgress: ({ stage }) => stages.push(stage),
  });
  expect(
    await lab.json(
      'learn',
      example('ising.toml'),
      '--set',
      'J=1',
      '--starts',
      2,
      '--db',
      'other.db',
    ),
  ).toMatchObject({ parameters, blocks });
  expect(stages.length).toBeGreaterThan(0);
});

it('stops when its signal says so', async () => {
  const controller = new AbortController();
  const onProgress = () => controller.abort(new Error('enough'));
  await expect(
    learn(example('cobalt.toml'), { starts: 1000, signal: controller.signal, onProgress }),
  ).rejects.toThrow('enough');
});

it('names the cause of bad input, and takes no file for a flag', async () => {
  const error = await simulate('--help').catch((reason) => reason);
  expect(error).toBeInstanceOf(GibbsLabError);
  expect(error).toMatchObject({
    isBadInput: true,
    message: expect.stringMatching('cannot read --help'),
  });
});

it('runs the examples of its manual, and opens no database', async () => {
  cpSync(join(ROOT, 'examples'), lab.path('examples'), { recursive: true });
  mkdirSync(lab.path('node_modules'));
  symlinkSync(ROOT, lab.path('node_modules/gibbs-lab'), 'junction');
  const examples = [
    ...readFileSync(join(ROOT, 'docs/library.md'), 'utf8').matchAll(/```js\n([^`]*)```/g),
  ];
  expect(examples.length).toBeGreaterThan(1);
  for (const [, code] of examples) {
    const { stdout, stderr } = await lab.start([lab.write('example.mjs', code)], {
      command: [process.execPath],
    }).ended;
    const promised = [...code.matchAll(/console\.log.*\/\/ (.*)/g)].map(([, line]) => `${line}\n`);
    expect([stdout, stderr]).toEqual([promised.join(''), '']);
  }
  expect(existsSync(lab.database)).toBe(false);
});
