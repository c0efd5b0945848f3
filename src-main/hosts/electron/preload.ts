// Built as one CommonJS file that requires only `electron`, as a sandboxed preload must be.
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Host, HostEvent } from '../../../src-shared/contract/host.ts';
import { CHANNELS } from './channels.ts';

const listeners = new Set<(event: HostEvent) => void>();
ipcRenderer.on(CHANNELS.event, (_, event: HostEvent) =>
  listeners.forEach((listener) => listener(event)),
);

const host: Host = {
  kind: 'electron',
  call: (method, args) => ipcRenderer.invoke(CHANNELS.call, method, args),
  openFile: () => ipcRenderer.invoke(CHANNELS.openFile),
  // The page gives File objects and never paths, so it can reach only what the user dropped.
  async openDropped(files) {
    const paths = files.map((file) => webUtils.getPathForFile(file as File));
    return paths.includes('')
      ? { ok: true, value: null }
      : ipcRenderer.invoke(CHANNELS.openDropped, paths);
  },
  saveFile: (file) => ipcRenderer.invoke(CHANNELS.saveFile, file),
  listen(listener) {
    listeners.add(listener);
    return () => void listeners.delete(listener);
  },
};

contextBridge.exposeInMainWorld('gibbsHost', host);
