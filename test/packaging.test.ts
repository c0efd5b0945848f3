import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { extractAll, listPackage } from '@electron/asar';
import { load } from 'js-yaml';
import { afterAll, describe, expect, it } from 'vitest';
import { ROOT, Scratch, until } from './support/command-line.ts';
import { startDesktop } from './support/desktop.ts';
import { hasEnded, THREADED } from './support/runs.ts';

const scratch = new Scratch();
afterAll(() => scratch.remove());

const readJson = (path) => JSON.parse(readFileSync(join(ROOT, path), 'utf8'));
const { electronFuses, ...config } = load(readFileSync(join(ROOT, 'electron-builder.yml'), 'utf8'));

it('sets safe fuses, by names that the builder knows', () => {
  expect(electronFuses).toMatchObject({
    runAsNode: false,
    enableNodeOptionsEnvironmentVariable: false,
    enableNodeCliInspectArguments: false,
    onlyLoadAppFromAsar: true,
  });
  const known = readJson('node_modules/app-builder-lib/scheme.json').definitions.FuseOptionsV1
    .properties;
  expect(Object.keys(known)).toEqual(expect.arrayContaining(Object.keys(electronFuses)));
});

it('keeps the installer off a macOS that is too old for Electron', () => {
  expect(Number.parseInt(config.mac.minimumSystemVersion)).toBeGreaterThanOrEqual(13);
});

// Fuses are written into Electron's binary, for which an empty file stands in.
it.skipIf(process.platform !== 'linux')(
  'packs an app.asar whose solver, workers, kernel and SQLite fit',
  async () => {
    mkdirSync(scratch.path('electron/resources'), { recursive: true });
    scratch.write('electron/electron', '');
    const own = {
      electronDist: scratch.path('electron'),
      electronVersion: readJson('node_modules/electron/package.json').version,
      directories: { ...config.directories, output: scratch.path('out') },
    };
    scratch.write('config.json', JSON.stringify({ ...config, ...own }));
    const builder = [
      'scripts/package.ts',
      '--linux',
      '--dir',
      '--config',
      scratch.path('config.json'),
    ];
    await promisify(execFile)(process.execPath, builder, {
      cwd: ROOT,
      env: { ...process.env, NO_UPDATE_NOTIFIER: '1' },
    });

    // The .deb installs to a folder with the product's name, and the fake checks that path.
    const installed = scratch.path(config.productName);
    renameSync(
      scratch.path(`out/linux${process.arch === 'x64' ? '' : `-${process.arch}`}-unpacked`),
      installed,
    );
    const archive = join(installed, 'resources/app.asar');
    const packed = listPackage(archive, { isPack: false });
    expect(packed.filter((path) => path.endsWith('.node'))).toEqual([
      `/node_modules/better-sqlite3/prebuilds/linux-${process.arch}.node`,
    ]);
    expect(packed.filter((path) => /^\/node_modules\/[^/]+$/.test(path))).toEqual([
      '/node_modules/better-sqlite3',
    ]);
    expect(existsSync(`${archive}.unpacked/dist/solver/kernel.wasm`)).toBe(true);

    // Plain Node cannot read an archive, so a folder takes its place beside the unpacked files.
    extractAll(archive, `${archive}.folder`);
    renameSync(archive, `${archive}.packed`);
    renameSync(`${archive}.folder`, archive);
    const { main, productName } = JSON.parse(readFileSync(join(archive, 'package.json'), 'utf8'));
    // Electron names the menu and the folder of settings after this.
    expect(productName).toBe('Gibbs Lab');
    const desktop = startDesktop(scratch, { main: join(archive, main) });
    const run = await desktop.runWhen((await desktop.call('runs.start', THREADED))[0], hasEnded);
    expect([run.status, run.result.warnings]).toEqual(['converged', []]);
    expect(await desktop.inMain(({ fake }) => fake.window.page.status)).toBe(200);
  },
);

describe.skipIf(process.platform !== 'linux')('npm start', () => {
  async function firstLines(script) {
    const { child, ended } = scratch.start(script, {
      command: [process.execPath],
      cwd: ROOT,
      env: { DISPLAY: '', WAYLAND_DISPLAY: '' },
    });
    let printed = '';
    child.stdout.on('data', (text) => (printed += text));
    const [address] = await until(() => /http\S+/.exec(printed), 'an address');
    const { status } = await fetch(address);
    child.kill('SIGTERM');
    return { status, reason: (await ended).stderr.split('\n')[0] };
  }

  it('says in one line that there is no display, and serves', async () => {
    expect(await firstLines(['scripts/start.ts'])).toEqual({
      status: 200,
      reason: expect.stringContaining('No window, because there is no display'),
    });
  });

  it('serves when Electron cannot start', async () => {
    writeFileSync(
      scratch.path('broken'),
      '#!/bin/sh\necho "[1:FATAL] The sandbox helper is wrong." >&2\nexit 133\n',
      { mode: 0o755 },
    );
    const script = `const app = new (await import('./scripts/launch.ts')).App({ binary: process.argv[1] });
      process.on('SIGTERM', () => app.stop()); await app.run();`;
    expect(await firstLines(['--input-type=module', '-e', script, scratch.path('broken')])).toEqual(
      {
        status: 200,
        reason: expect.stringContaining('Electron cannot start (The sandbox helper is wrong.)'),
      },
    );
  });
});
