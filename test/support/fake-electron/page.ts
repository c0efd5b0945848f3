import { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';

/** Runs a preload as a sandboxed page would, and returns what it exposes. */
export function loadPreload(webContents, path, handlers) {
  const exposed = {};
  const ipcRenderer = Object.assign(new EventEmitter(), {
    async invoke(channel, ...args) {
      try {
        return structuredClone(
          await handlers.get(channel)({ senderFrame: webContents.frame }, ...structuredClone(args)),
        );
      } catch (error) {
        // Only the text of an error crosses.
        throw new Error(`Error invoking remote method '${channel}': ${error}`, { cause: error });
      }
    },
  });
  webContents.send = (channel, value) =>
    ipcRenderer.emit(channel, { sender: ipcRenderer }, structuredClone(value));
  const electron = {
    ipcRenderer,
    // A test's stand-in for a File carries its path. One that the page made itself has none.
    webUtils: { getPathForFile: ({ pathOnDisk = '' }) => pathOnDisk },
    contextBridge: { exposeInMainWorld: (name, api) => (exposed[name] = api) },
  };
  const require = (name) => {
    if (name !== 'electron') throw new Error(`A sandboxed preload cannot require ${name}.`);
    return electron;
  };
  // One script, with no Buffer, no process and no import.
  runInNewContext(readFileSync(path, 'utf8'), { require });
  return exposed;
}
