import { textFile } from '../host/file-bytes.ts';
import { lab } from '../host/lab.ts';
import type { Example } from './examples.ts';

const FILES = import.meta.glob<string>('../../examples/*', { query: '?raw', import: 'default' });

/** Starts an example, and gives the numbers of its runs. */
export async function startExample({ title: name, work }: Example): Promise<number[]> {
  if (typeof work === 'function') {
    const { setups, data } = work();
    return lab('runs.start', { setups: setups.map((setup) => ({ ...setup, name })), data });
  }
  const [model, ...others] = await Promise.all(
    work.map(async (file) => textFile(file, await FILES[`../../examples/${file}`]())),
  );
  const id = await lab('files.run', { ...model, others });
  await lab('runs.annotate', { id, name });
  return [id];
}
