import { ipcMain } from 'electron';
import { z } from 'zod';
import { exportedFileSchema } from '../../../src-shared/contract/methods.ts';
import type { Reply } from '../../../src-shared/contract/host.ts';
import { parseWith } from '../../../src-shared/parse-with.ts';
import { asReply } from '../../lab/lab.ts';
import type { Lab } from '../../lab/lab.ts';
import { CHANNELS } from './channels.ts';
import { openFile, saveFile } from './dialogs.ts';
import { openPaths } from './open-paths.ts';
import { isOwnPage } from './page-scheme.ts';
import { sendToPage } from './to-page.ts';

const FOREIGN: Reply<never> = {
  ok: false,
  error: 'This page may not use the lab.',
  badInput: false,
};

export function connectPage(lab: Lab): void {
  answer(CHANNELS.call, (method, args) => lab.handle(method, args));
  answer(CHANNELS.openFile, () => asReply(() => openFile(lab)));
  answer(CHANNELS.openDropped, (paths) =>
    asReply(async () => openPaths(lab, parseWith(z.array(z.string()).min(1), paths))),
  );
  answer(CHANNELS.saveFile, (file) =>
    asReply(async () => saveFile(parseWith(exportedFileSchema, file))),
  );
  lab.listen(sendToPage);
}

function answer(channel: string, handler: (...args: unknown[]) => Promise<Reply<unknown>>): void {
  ipcMain.handle(channel, ({ senderFrame }, ...args) =>
    senderFrame && isOwnPage(senderFrame.url) ? handler(...args) : FOREIGN,
  );
}
