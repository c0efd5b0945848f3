import type { Host, HostEvent } from '../../src-shared/contract/host.ts';
import { inNaturalOrder } from '../../src-shared/data/file-names.ts';
import { messageOf } from '../../src-shared/input-error.ts';
import { fromBrowserFiles, toBytes } from './file-bytes.ts';

const RETRY_MS = 1000;

/** The host in a browser: calls over HTTP, and files by upload and download. */
export function webHost(): Host {
  const listeners = new Set<(event: HostEvent) => void>();
  const emit = (event: HostEvent): void => listeners.forEach((listener) => listener(event));

  // A stream gives up for good after some faults, so every retry makes a new one.
  function connect(wasLost: boolean): void {
    const stream = new EventSource('events');
    stream.onopen = () => wasLost && emit({ type: 'connection', connected: true });
    stream.onmessage = ({ data }) => emit(JSON.parse(data));
    stream.onerror = () => {
      stream.close();
      emit({ type: 'connection', connected: false });
      setTimeout(() => connect(true), RETRY_MS);
    };
  }
  connect(false);

  return {
    kind: 'web',

    async call(method, args) {
      try {
        const response = await fetch('call', {
          method: 'POST',
          // A long string holds up the page while it is sent, and a blob does not.
          body: new Blob([JSON.stringify({ method, args })]),
        });
        return response.ok
          ? await response.json()
          : { ok: false, error: await response.text(), badInput: false };
      } catch {
        return { ok: false, error: 'The lab cannot be reached.', badInput: false };
      }
    },

    listen(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },

    async openFile() {
      const input = Object.assign(document.createElement('input'), {
        type: 'file',
        multiple: true,
      });
      await new Promise((resolve) =>
        Object.assign(input, { onchange: resolve, oncancel: resolve }).click(),
      );
      const files = [...(input.files ?? [])]
        .sort((a, b) => inNaturalOrder(a.name, b.name))
        .map((file) => ({ file }));
      try {
        return { ok: true, value: files.length > 0 ? await fromBrowserFiles(files, this) : null };
      } catch (error) {
        return { ok: false, error: messageOf(error), badInput: true };
      }
    },

    async saveFile({ name, mediaType, encoding, content }) {
      const href = URL.createObjectURL(
        new Blob([encoding === 'utf8' ? content : toBytes(content)], { type: mediaType }),
      );
      Object.assign(document.createElement('a'), { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
      return { ok: true, value: true };
    },
  };
}
