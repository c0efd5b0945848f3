// Built as one CommonJS file that requires only `electron`, as a sandboxed preload must be.
import { contextBridge, ipcRenderer } from 'electron';
import type { Host, HostEvent } from '../../../src-shared/contract/host.ts';
import { CHANNELS } from './channels.ts';

const host: Host = {
  kind: 'electron',
  call: (method, args) => ipcRenderer.invoke(CHANNELS.call, method, args),
  openFile: () => ipcRenderer.invoke(CHANNELS.openFile),
  saveFile: (file) => ipcRenderer.invoke(CHANNELS.saveFile, file),
  listen(listener) {
    const relay = (_: unknown, event: HostEvent): void => listener(event);
    ipcRenderer.on(CHANNELS.event, relay);
    return () => void ipcRenderer.off(CHANNELS.event, relay);
  },
};

contextBridge.exposeInMainWorld('gibbsHost', host);
