// Installs the last commit outside the checkout, from a tarball and from a git URL, and uses each
// with the Node that npm itself runs on.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';

const { npm_execpath: npm, npm_node_execpath: node = process.execPath, PATH = '' } = process.env;
assert(npm, 'Run this as "npm run check:install".');

const scratch = mkdtempSync(join(tmpdir(), 'gibbs-install-'));
// Nothing of this checkout may help: not its Node, and not npm's settings for this script.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_|path$)/i.test(name)),
  ),
  PATH: PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
  GIBBS_LAB_DB: join(scratch, 'lab.db'),
};
const run = (file: string, args: string[], cwd: string): string =>
  execFileSync(file, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
const runNpm = (args: string[], cwd: string): string =>
  run(node, [npm, '--loglevel=error', ...args], cwd);

/** The project's own code is compiled against the library's types, and then run. */
function checkLibrary(project: string): void {
  writeFileSync(
    join(project, 'fit.mts'),
    `import { learn, type LearnResult } from 'gibbs-lab';
    const result: LearnResult = await learn('node_modules/gibbs-lab/examples/cobalt.toml', { starts: 1 });
    // @ts-expect-error The types must refuse an estimator that does not exist.
    export const wrong = () => learn('model.toml', { estimator: 'none' });
    console.log(result.parameters[0].value);`,
  );
  const compiler = join(process.cwd(), 'node_modules/typescript/bin/tsc');
  run(process.execPath, [compiler, '--strict', '--module', 'nodenext', 'fit.mts'], project);
  assert(
    Math.abs(Number(run(node, ['fit.mjs'], project)) - 14) < 0.5,
    'the library gave a wrong D',
  );
}

async function check(name: string, source: string): Promise<void> {
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true }\n');
  writeFileSync(join(project, 'values.csv'), 'term,value\nZ0,0.5\n');
  runNpm(['install', source], project);

  const learned = JSON.parse(
    runNpm(['exec', '--no', '--', 'gibbs-lab', 'learn', 'values.csv', '--json'], project),
  );
  assert(Math.abs(learned.terms[0].mu + Math.atanh(0.5)) < 1e-8, 'learn gave a wrong μ');
  const threaded = JSON.parse(
    runNpm(
      ['exec', '--no', '--', 'gibbs-lab', 'learn', '--model', 'local1d', '--qubits', '9', '--json'],
      project,
    ),
  );
  assert.deepEqual([threaded.status, threaded.warnings], ['converged', []]);

  checkLibrary(project);

  const server = spawn(
    node,
    [join(project, 'node_modules/gibbs-lab/bin/gibbs-lab.js'), 'serve', '--json'],
    { env, stdio: ['ignore', 'pipe', 'ignore'] },
  );
  try {
    const { address } = JSON.parse(
      (
        await once(createInterface(server.stdout), 'line', { signal: AbortSignal.timeout(60_000) })
      )[0],
    );
    const script = /src="\.\/(.+?\.js)"/.exec(await (await fetch(address)).text())?.[1];
    assert((await fetch(`${address}${script}`)).ok, "serve did not give the page's script");
    const reply = await (
      await fetch(`${address}call`, {
        method: 'POST',
        body: JSON.stringify({ method: 'runs.get', args: { id: learned.id } }),
      })
    ).json();
    assert.equal(reply.value.status, 'converged');
  } finally {
    server.kill();
    await once(server, 'exit');
  }
  console.log(
    `From ${name}, on Node ${run(node, ['--version'], project).trim()}: learn, serve and the library work.`,
  );
}

try {
  const clone = join(scratch, 'clone');
  run('git', ['clone', '--quiet', process.cwd(), clone], scratch);
  await check('git', `git+${pathToFileURL(clone)}`);
  runNpm(['ci'], clone);
  runNpm(['pack', '--pack-destination', scratch], clone);
  await check(
    'tarball',
    join(scratch, readdirSync(scratch).find((file) => file.endsWith('.tgz')) ?? ''),
  );
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
