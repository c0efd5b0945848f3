import { ARCHIVE_FORMAT } from '../../src-shared/contract/archive.ts';
import type { OpenedFiles } from '../../src-shared/contract/host.ts';
import { counted } from '../../src-shared/display.ts';
import { host, lab, unwrap } from '../host/lab.ts';
import { go } from '../state/route.svelte.ts';
import { attempt, toast } from '../state/toasts.svelte.ts';

/** The files in the import preview. */
export const incoming = new (class {
  file = $state.raw<OpenedFiles | null>(null);
})();

/** Takes in any file: runs go to the history, and all else to the preview. */
export async function receive(file: OpenedFiles): Promise<void> {
  const head = atob(file.head ?? file.base64?.slice(0, 120) ?? '');
  if (!file.others && (head.startsWith('SQLite format 3') || head.includes(ARCHIVE_FORMAT))) {
    const { added, known, unfinished } = await lab('runs.import', file);
    toast(
      `Added ${counted(added, 'run')}; ${known} already here${unfinished > 0 ? `; ${unfinished} not finished yet` : ''}.`,
    );
    return go('history');
  }
  incoming.file = file;
  go('data');
}

export function chooseFile(): Promise<void> {
  return attempt(async () => {
    const file = unwrap(await host.openFile());
    if (file) await receive(file);
  });
}
