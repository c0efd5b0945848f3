import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { Scratch, until } from '../../support/command-line.ts';
import { locksHeldBy } from '../../support/databases.ts';
import { startDesktop } from '../../support/desktop.ts';
import { distance } from '../../support/reference.ts';
import { hasEnded, hasHistory, QUICK, THREADED, UNENDING } from '../../support/runs.ts';

let scratch;
beforeEach(() => void (scratch = new Scratch()));
afterEach(() => scratch.remove());

const allExited = (desktop) =>
  until(
    () => desktop.inMain(({ fake }) => fake.children.every(({ exited }) => exited)),
    'the solvers to exit',
  );

it('fits in a utility process with worker threads, streams events, and ends the process', async () => {
  const desktop = startDesktop(scratch);
  await desktop.loaded();
  await desktop.inMain(({ fake }) => void fake.host.listen((...args) => (fake.heard = args)));
  const [id] = await desktop.call('runs.start', THREADED);
  const { status, terms, result } = await desktop.runWhen(id, hasEnded);
  expect([status, result.warnings]).toEqual(['converged', []]);
  expect(
    distance(
      terms.map(({ mu }) => mu),
      terms.map(({ trueMu }) => trueMu),
    ),
  ).toBeLessThan(1e-7);
  await allExited(desktop);
  const seen = await desktop.inMain(({ fake }) => ({
    heard: fake.heard,
    progress: [fake.window.progress[0], fake.window.progress.at(-1)],
  }));
  expect(seen).toEqual({ heard: [{ type: 'runs', ids: [id] }], progress: [2, -1] });
});

it('tells a cancel, early or late, from a crash, though all exit with 0', async () => {
  const desktop = startDesktop(scratch);
  await desktop.loaded();
  await desktop.inMain(
    async ({ fake }, args) =>
      fake.host.call('runs.cancel', { ids: (await fake.host.call('runs.start', args)).value }),
    UNENDING,
  );
  expect((await desktop.runWhen(1, hasEnded)).status).toBe('cancelled');
  await allExited(desktop);

  await desktop.runWhen((await desktop.call('runs.start', UNENDING))[0], hasHistory);
  await desktop.call('runs.cancel', { ids: [2] });
  expect((await desktop.runWhen(2, hasEnded)).status).toBe('cancelled');

  await desktop.runWhen((await desktop.call('runs.start', UNENDING))[0], hasHistory);
  await desktop.inMain(({ fake }) => process.kill(fake.children.at(-1).pid, 'SIGKILL'));
  expect(await desktop.runWhen(3, hasEnded)).toMatchObject({
    status: 'failed',
    message: expect.stringContaining('ended unexpectedly'),
  });
});

it("reports a solver's refusal, which would otherwise look like a hang", async () => {
  const desktop = startDesktop(scratch);
  const [id] = await desktop.call('runs.start', {
    ...QUICK,
    data: { kind: 'values', values: [{ term: 'X0', value: 0.1 }] },
  });
  expect(await desktop.runWhen(id, hasEnded)).toMatchObject({
    status: 'failed',
    message: expect.stringContaining('do not measure X1'),
  });
});

it('serves the page from its own scheme under a strict policy, and nothing outside its folder', async () => {
  const desktop = startDesktop(scratch);
  await desktop.loaded();
  const { page, statuses } = await desktop.inMain(async ({ fake }) => ({
    page: fake.window.page,
    statuses: await Promise.all(
      [
        'app://bundle/..%2Fcli/main.js',
        'app://bundle/%2e%2e%5Ccli/main.js',
        'app://other/index.html',
        'app://bundle/%',
      ].map(async (url) => (await fake.protocols.app({ url })).status),
    ),
  }));
  expect(page).toMatchObject({
    url: 'app://bundle/',
    status: 200,
    text: expect.stringContaining('<title>Gibbs Lab'),
  });
  expect(page.policy).toMatch(/^default-src 'none'; script-src 'self';/);
  expect(page.policy).not.toContain('unsafe');
  expect(statuses).toEqual([404, 404, 404, 404]);
});

it('checks every message, and its sender', async () => {
  const desktop = startDesktop(scratch);
  await desktop.loaded();
  const replies = await desktop.inMain(async ({ fake }) => {
    const found = [
      await fake.host.call('constructor', {}),
      await fake.host.call('runs.get', { id: 'one' }),
      await fake.host.saveFile({ path: 'x' }),
    ];
    for (const frame of [null, { url: 'app://other/' }, { url: 'file:///index.html' }]) {
      fake.window.webContents.frame = frame;
      found.push(await fake.host.call('lab.info', {}));
    }
    return found;
  });
  expect(replies.map(({ ok, error }) => ok || error.slice(0, 12))).toEqual([
    'there is no ',
    'id: Invalid ',
    'name: Invali',
    ...Array(3).fill('This page ma'),
  ]);
});

it('lets the page go nowhere, and hands only https links to a browser', async () => {
  const desktop = startDesktop(scratch);
  await desktop.loaded();
  const seen = await desktop.inMain(async ({ fake, emitPreventable }) => ({
    prevented: emitPreventable(fake.window.webContents, 'will-navigate'),
    actions: ['https://docs.invalid/', 'http://docs.invalid/', 'file:///notes.txt'].map(
      (url) => fake.window.openHandler({ url }).action,
    ),
    opened: fake.opened,
    granted: await new Promise((answer) => fake.permissionHandler({}, 'media', answer)),
  }));
  expect(seen).toEqual({
    prevented: true,
    actions: ['deny', 'deny', 'deny'],
    opened: ['https://docs.invalid/'],
    granted: false,
  });
});

it('opens and saves through dialogs that remember their folder, and backs up from the menu', async () => {
  mkdirSync(scratch.path('results'));
  scratch.write('results/in.csv', 'X0,0.5');
  const desktop = startDesktop(scratch);
  await desktop.call('runs.start', QUICK);
  const seen = await desktop.inMain(
    async ({ fake }, paths) => {
      fake.answers.push(
        { filePaths: [paths[0]] },
        { filePath: paths[1] },
        { canceled: true },
        { filePath: paths[2] },
      );
      const file = { name: '../out.csv', mediaType: 'text/csv', encoding: 'utf8', content: 'μ' };
      const replies = [
        await fake.host.openFile(),
        await fake.host.saveFile(file),
        await fake.host.saveFile(file),
      ];
      fake.menu
        .flatMap(({ submenu = [] }) => submenu)
        .find(({ label }) => label?.startsWith('Back Up'))
        .click();
      return { values: replies.map(({ value }) => value), offered: fake.dialogs[1].defaultPath };
    },
    ['results/in.csv', 'results/out.csv', 'copy.db'].map((name) => scratch.path(name)),
  );
  expect(seen).toEqual({
    values: [{ name: 'in.csv', base64: btoa('X0,0.5') }, true, false],
    offered: scratch.path('results/out.csv'),
  });
  expect(readFileSync(scratch.path('results/out.csv'), 'utf8')).toBe('μ');
  await until(() => existsSync(scratch.path('copy.db')));
  expect(await scratch.json('runs', '--db', 'copy.db')).toHaveLength(1);
});

it.each(['linux', 'darwin', 'win32'])(
  'on %s, has menus that reach the page, and asks before quitting with runs active',
  async (platform) => {
    const desktop = startDesktop(scratch, { env: { FAKE_PLATFORM: platform } });
    await desktop.runWhen((await desktop.call('runs.start', UNENDING))[0], hasHistory);
    const seen = await desktop.inMain(({ fake, app }) => {
      const commands = [];
      fake.host.listen(({ command }) => command && commands.push(command));
      for (const { accelerator, click } of fake.menu.flatMap(({ submenu = [] }) => submenu))
        if (/\+[N4]$/.test(accelerator)) click();
      fake.answers.push(0);
      if (process.platform === 'darwin') app.quit();
      else fake.window.close();
      return { commands, question: fake.dialogs[0].message, open: !fake.window.destroyed };
    });
    expect(seen).toEqual({
      commands: ['new-design', 'show-history'],
      question: 'One run is still active. Quit?',
      open: true,
    });
    expect((await desktop.call('runs.get', { id: 1 })).status).toBe('running');

    await desktop.inMain(({ fake, app }) => fake.answers.push(1) && app.quit());
    expect((await desktop.ended).code).toBe(0);
    expect(await scratch.json('show', 1)).toMatchObject({
      status: 'interrupted',
      terms: expect.objectContaining({ length: 60 }),
    });
  },
);

it.each(['linux', 'darwin', 'win32'])(
  "on %s, quits at once with no run active, and stores the page's last write",
  async (platform) => {
    const desktop = startDesktop(scratch, { env: { FAKE_PLATFORM: platform } });
    await desktop.loaded();
    await desktop.inMain(({ app, fake }) => {
      fake.window.onbeforeunload = () =>
        fake.host.call('preferences.set', { key: 'theme', value: 'dark' });
      setImmediate(() => app.quit());
    });
    expect((await desktop.ended).code).toBe(0);
    const server = await scratch.serve();
    expect(await server.call('preferences.get', { key: 'theme' })).toBe('dark');
  },
  10_000,
);

it('neither reads nor writes its own database as a file', async () => {
  const desktop = startDesktop(scratch);
  await desktop.loaded();
  const replies = await desktop.inMain(async ({ fake }, path) => {
    fake.answers.push({ filePaths: [path] }, { filePath: path });
    return [
      await fake.host.openFile(),
      await fake.host.saveFile({ name: 'x', mediaType: '', encoding: 'utf8', content: '' }),
      await fake.host.openDropped([{ pathOnDisk: path }]),
    ];
  }, scratch.database);
  expect(replies.map(({ error }) => error)).toEqual(
    Array(3).fill(expect.stringContaining('the database itself')),
  );
});

it('reads a dropped folder by its path, and leaves out the database in it', async () => {
  mkdirSync(scratch.path('shots'));
  scratch.write('shots/XZ.csv', '00,5');
  const desktop = startDesktop(scratch, { env: { GIBBS_LAB_DB: scratch.path('shots/lab.db') } });
  await desktop.call('runs.start', UNENDING);
  const replies = await desktop.inMain(
    async ({ fake }, pathOnDisk) => [
      await fake.host.openDropped([{ pathOnDisk }]),
      await fake.host.openDropped([{ name: 'made by the page' }]),
    ],
    scratch.path('shots'),
  );
  expect(replies.map(({ value }) => value)).toEqual([
    { name: 'shots/XZ.csv', incidental: true, base64: btoa('00,5') },
    null,
  ]);
  if (process.platform === 'linux')
    expect(locksHeldBy(desktop.child.pid, scratch.path('shots'))).toHaveLength(3);
});

it('remembers its window, unless that screen is gone', async () => {
  const reopen = async (bounds) => {
    const desktop = startDesktop(scratch);
    await desktop.loaded();
    const found = await desktop.inMain(({ fake }) => fake.window.bounds);
    await desktop.inMain(
      ({ fake }, own) => Object.assign(fake.window, { bounds: own }).close(),
      bounds,
    );
    await desktop.ended;
    return found;
  };
  const moved = { x: 200, y: 100, width: 1000, height: 700 };
  const first = await reopen(moved);
  expect(await reopen({ ...moved, x: 5000 })).toEqual(moved);
  expect(await reopen(moved)).toEqual(first);
});

it('quits before opening the database if it is the second instance', async () => {
  expect((await startDesktop(scratch, { env: { FAKE_SECOND_INSTANCE: '1' } }).ended).code).toBe(0);
  expect(existsSync(scratch.database)).toBe(false);
});

it('explains a database that it cannot open', async () => {
  scratch.write('lab.db', 'not a database, though long enough to have been one');
  expect(await startDesktop(scratch).ended).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/cannot start: .*is damaged/),
  });
});
