import type { Host, Reply } from '../../src-shared/contract/host.ts';
import type { MethodInput, MethodName, MethodResult } from '../../src-shared/contract/methods.ts';
import { webHost } from './web-host.ts';

export const host: Host = (window as { gibbsHost?: Host }).gibbsHost ?? webHost();

export function unwrap<T>(reply: Reply<T>): T {
  if (reply.ok) return reply.value;
  throw new Error(reply.error);
}

/** Calls the lab. The arguments go through JSON, since a `$state` proxy cannot cross the bridge. */
export async function lab<M extends MethodName>(
  method: M,
  args: MethodInput<M>,
): Promise<MethodResult<M>> {
  return unwrap(await host.call(method, JSON.parse(JSON.stringify(args))));
}
