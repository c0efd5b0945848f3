import type { Host, Reply } from '../../src-shared/contract/host.ts';
import type { MethodInput, MethodName, MethodResult } from '../../src-shared/contract/methods.ts';
import { webHost } from './web-host.ts';

export const host: Host = (window as { gibbsHost?: Host }).gibbsHost ?? webHost();

export function unwrap<T>(reply: Reply<T>): T {
  if (reply.ok) return reply.value;
  throw new Error(reply.error);
}

export async function lab<M extends MethodName>(
  method: M,
  args: MethodInput<M>,
): Promise<MethodResult<M>> {
  // A `$state` proxy cannot cross Electron's bridge. The web host makes its own JSON.
  const plain = host.kind === 'web' ? args : JSON.parse(JSON.stringify(args));
  return unwrap(await host.call(method, plain));
}
