import type { ExportedFile } from '../../src-shared/contract/methods.ts';
import { attempt, toast } from '../state/toasts.svelte.ts';
import { host, unwrap } from './lab.ts';

export function save(make: () => ExportedFile | Promise<ExportedFile>): Promise<void> {
  return attempt(async () => {
    const file = await make();
    if (unwrap(await host.saveFile(file))) toast(`Exported ${file.name}`);
  });
}

export function saveCsv(stem: string, make: () => string): Promise<void> {
  return save(() => ({
    name: `${stem}.csv`,
    mediaType: 'text/csv',
    encoding: 'utf8',
    content: make(),
  }));
}
