import type { Host, HostEvent } from '../../src-shared/contract/host.ts';
import { messageOf } from '../../src-shared/input-error.ts';
import { fromBrowserFile, toBytes } from './file-bytes.ts';

const RETRY_MS = 1000;

const PIECE = 2 ** 21;

/** The call as JSON. A large file is added piece by piece, so that the page can draw in between. */
async function callBody(
  method: string,
  { base64, ...args }: { base64?: string },
): Promise<Blob | string> {
  if (base64 === undefined) return JSON.stringify({ method, args });
  const pieces = [
    new Blob([JSON.stringify({ method, args: { ...args, base64: '' } }).slice(0, -'"}}'.length)]),
  ];
  for (let at = 0; at < base64.length; at += PIECE) {
    if (at > 0) await new Promise((resolve) => setTimeout(resolve));
    pieces.push(new Blob([base64.slice(at, at + PIECE)]));
  }
  return new Blob([...pieces, '"}}']);
}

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
          body: await callBody(method, args as object),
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
      const input = Object.assign(document.createElement('input'), { type: 'file' });
      await new Promise((resolve) =>
        Object.assign(input, { onchange: resolve, oncancel: resolve }).click(),
      );
      const file = input.files?.[0];
      try {
        return { ok: true, value: file ? await fromBrowserFile(file) : null };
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
