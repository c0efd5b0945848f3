import { browserOptions } from '../../scripts/browser.ts';

// Once, before any worker starts: a browser that is still being unpacked cannot be launched.
export default async () => void (await browserOptions());
