import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';

const ON_PATH = [
  'google-chrome',
  'google-chrome-stable',
  'chromium',
  'chromium-browser',
  'microsoft-edge',
];
const {
  PATH = '',
  CHROME_PATH,
  PROGRAMFILES = '',
  'PROGRAMFILES(X86)': PROGRAM_FILES_X86 = '',
} = process.env;

/** An installed Chrome, Chromium or Edge; failing that, the Chromium that comes as a package for Linux. */
export async function browserOptions(): Promise<{ executablePath: string; args: string[] }> {
  const installed = [
    CHROME_PATH,
    ...ON_PATH.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name))),
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    '/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge',
    join(PROGRAMFILES, 'Google/Chrome/Application/chrome.exe'),
    join(PROGRAM_FILES_X86, 'Microsoft/Edge/Application/msedge.exe'),
    chromium.executablePath(),
  ].find((path) => path && existsSync(path));
  if (!installed && (process.platform !== 'linux' || process.arch !== 'x64')) {
    throw new Error('No browser was found. Install Chrome, Chromium or Edge, or set CHROME_PATH.');
  }
  const executablePath =
    installed ?? (await (await import('@sparticuz/chromium')).default.executablePath());
  return {
    executablePath,
    args: ['--disable-gpu', '--disable-quic', '--disable-background-networking'],
  };
}
