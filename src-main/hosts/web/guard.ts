import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

/** Any port passes, since an SSH tunnel may give the page another than ours. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

/**
 * The request's path after `/TOKEN`, or null if it must be refused. A foreign Host is a rebound DNS
 * name, and a foreign Origin is another site's script.
 */
export function admit(
  { url = '', headers: { host = '', origin } }: IncomingMessage,
  token: string,
): string | null {
  if (!LOOPBACK_HOST.test(host) || (origin !== undefined && origin !== `http://${host}`))
    return null;
  const [, given = '', ...rest] = url.split('?')[0].split('/');
  const [a, b] = [Buffer.from(given), Buffer.from(token)];
  return a.length === b.length && timingSafeEqual(a, b) ? ['', ...rest].join('/') : null;
}
