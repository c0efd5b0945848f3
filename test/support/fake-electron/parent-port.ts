// Loaded first in a utility process: it has `parentPort` and no `process.send`, and never exits by itself.
import { EventEmitter } from 'node:events';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) {
  const send = process.send.bind(process);
  const port = Object.assign(new EventEmitter(), { postMessage: (value) => send(value, () => {}) });
  const listening = new Promise((resolve) => port.once('newListener', resolve));
  process.on('message', (data) => listening.then(() => port.emit('message', { data, ports: [] })));
  process.parentPort = port;
  process.send = undefined;
}
