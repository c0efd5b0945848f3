import { protocol } from 'electron';
import { onPageRebuilt, pageAsset } from '../page-assets.ts';
import { builtPath } from '../paths.ts';
import { mainWindow } from './to-page.ts';

export const PAGE_URL = 'app://bundle/';

/** Node gives a custom scheme the origin "null", so the parts are compared. */
export function isOwnPage(url: string): boolean {
  const parsed = URL.parse(url);
  return parsed?.protocol === 'app:' && parsed.host === 'bundle';
}

/** Must come before the app is ready. */
export function registerPageScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: 'app', privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
}

export function servePage(): void {
  const folder = builtPath('renderer');
  protocol.handle('app', async ({ url }) => {
    const asset = isOwnPage(url) ? await pageAsset(folder, new URL(url).pathname) : null;
    return asset
      ? new Response(asset.body, { headers: asset.headers })
      : new Response(null, { status: 404 });
  });
  onPageRebuilt(folder, () => mainWindow()?.webContents.reload());
}
