import { request } from 'node:http';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { METHODS } from '../../../src-shared/contract/methods.ts';
import { Scratch } from '../../support/command-line.ts';
import { QUICK } from '../../support/runs.ts';

const scratch = new Scratch();
let server;
beforeAll(async () => void (server = await scratch.serve()));
afterAll(() => scratch.remove());

/** Always to our own server; only the headers and path vary. */
function statusOf(path, headers = {}, body) {
  const { hostname, port, pathname } = new URL(server.address);
  return new Promise((resolve, reject) => {
    const options = {
      hostname,
      port,
      path: path.replace('TOKEN', pathname.slice(1, -1)),
      headers,
      method: body ? 'POST' : 'GET',
    };
    request(options, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end(body);
  });
}

const INFO = JSON.stringify({ method: 'lab.info', args: {} });

it('listens on loopback, behind a long random token', async () => {
  expect(server.address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\w-]{24}\/$/);
  const other = await scratch.serve();
  expect(new URL(other.address).pathname).not.toBe(new URL(server.address).pathname);
  // On Windows a signal kills outright.
  expect((await other.stop()).code).toBe(process.platform === 'win32' ? null : 0);
});

it.each([
  ['/TOKEN/', {}, undefined, 200],
  ['/TOKEN', {}, undefined, 308],
  ['/TOKEN/call', { Host: 'localhost:9', Origin: 'http://localhost:9' }, INFO, 200],
  ['/', {}, undefined, 403],
  ['/call', {}, INFO, 403],
  ['/TOKENx/events', {}, undefined, 403],
  ['/TOKEN/', { Host: 'rebound.invalid' }, undefined, 403],
  ['/TOKEN/', { Host: '127.0.0.1.rebound.invalid' }, undefined, 403],
  ['/TOKEN/call', { Origin: 'http://site.invalid' }, INFO, 403],
  ['/TOKEN/call', { Origin: 'http://127.0.0.1:9' }, INFO, 403],
  ['/TOKEN/call', { Origin: 'null' }, INFO, 403],
  ['/TOKEN/../cli/main.js', {}, undefined, 404],
  ['/TOKEN/..%2Fcli%2Fmain.js', {}, undefined, 404],
  ['/TOKEN/call', {}, '{ not json', 400],
])('answers %s with %o', async (path, headers, body, status) => {
  expect(await statusOf(path, headers, body)).toBe(status);
});

it('has no method that takes a path', () => {
  const fields = Object.values(METHODS).flatMap(({ args }) => Object.keys(args.shape));
  expect(fields).toContain('base64');
  expect(fields.filter((field) => /path|folder|file/i.test(field))).toEqual([]);
});

it('streams events, for runs of the command line too', async () => {
  const events = (await fetch(`${server.address}events`)).body
    .pipeThrough(new TextDecoderStream())
    .getReader();
  const hear = async (wanted) => {
    for (let text = ''; !text.includes(wanted);) text += (await events.read()).value;
  };
  const [id] = await server.call('runs.start', QUICK);
  await hear(`data: {"type":"runs","ids":[${id}]}`);
  await scratch.run('learn', '--model', 'ising', '--qubits', 2);
  await hear('data: {"type":"runs","ids":null}');
  expect((await server.call('runs.list')).total).toBe(2);
  await events.cancel();
});

it('says when its port is taken', async () => {
  expect(await scratch.run('serve', '--port', new URL(server.address).port)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('choose another with --port'),
  });
});
