import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { HostEvent } from '../../../src-shared/contract/host.ts';
import { MAX_FILE_BYTES } from '../../../src-shared/data/limits.ts';
import { InputError, messageOf } from '../../../src-shared/input-error.ts';
import type { Lab } from '../../lab/lab.ts';
import { readStream } from '../files.ts';
import { onPageRebuilt, pageAsset, SECURITY_HEADERS } from '../page-assets.ts';
import { admit } from './guard.ts';

/** The largest file in base64, with room for the rest of its call. */
const MAX_CALL_BYTES = 1.4 * MAX_FILE_BYTES;
/** Keeps an idle tunnel open. */
const HEARTBEAT_MS = 15_000;

export interface WebHost {
  address: string;
  close(): Promise<void>;
}

/** Serves the page and the lab on loopback: calls by POST to `call`, events as a stream from `events`. */
export async function serveLab(
  lab: Lab,
  {
    pageFolder,
    port,
    token = randomBytes(18).toString('base64url'),
  }: { pageFolder: string; port: number; token?: string },
): Promise<WebHost> {
  const streams = new Set<ServerResponse>();
  const broadcast = (event: HostEvent): void =>
    streams.forEach((stream) => stream.write(`data: ${JSON.stringify(event)}\n\n`));

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
    const path = admit(request, token);
    if (path === null)
      return refuse(response, 403, 'Open the whole address that "gibbs-lab serve" printed.');
    if (path === '') return response.writeHead(308, { Location: `/${token}/` }).end();
    if (request.method === 'POST' && path === '/call') {
      const { method, args } = JSON.parse(
        (await readStream(request, 'the upload', MAX_CALL_BYTES)).toString(),
      );
      const reply = JSON.stringify(await lab.handle(method, args));
      return response
        .writeHead(200, { ...SECURITY_HEADERS, 'Content-Type': 'application/json' })
        .end(reply);
    }
    if (request.method !== 'GET') return refuse(response, 405, 'This method is not allowed here.');
    if (path === '/events') {
      streams.add(response.on('close', () => streams.delete(response)));
      return response
        .writeHead(200, { ...SECURITY_HEADERS, 'Content-Type': 'text/event-stream' })
        .write(':\n\n');
    }
    const asset = await pageAsset(pageFolder, path);
    return asset
      ? response.writeHead(200, asset.headers).end(asset.body)
      : refuse(response, 404, 'Not found.');
  }

  const server = createServer((request, response) => {
    answer(request, response).catch((error) => refuse(response, 400, messageOf(error)));
  });
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    throw new InputError(
      `cannot listen on port ${port} (${(error as NodeJS.ErrnoException).code}); choose another with --port`,
    );
  }
  const stopListening = lab.listen(broadcast);
  const heartbeat = setInterval(
    () => streams.forEach((stream) => stream.write(':\n\n')),
    HEARTBEAT_MS,
  );
  onPageRebuilt(pageFolder, () => broadcast({ type: 'reload' }));
  return {
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/${token}/`,
    async close() {
      stopListening();
      clearInterval(heartbeat);
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}

function refuse(response: ServerResponse, status: number, text: string): void {
  response
    .writeHead(status, {
      ...SECURITY_HEADERS,
      'Content-Type': 'text/plain; charset=utf-8',
      Connection: 'close',
    })
    .end(text);
}
