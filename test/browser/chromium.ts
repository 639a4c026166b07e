import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type BrowserContext } from 'playwright-core';

/** Starts Chromium on a profile, which is a folder on disk as a user's is. */
export function launch(profile: string, { hasTouch = false } = {}): Promise<BrowserContext> {
  const candidates = process.env
    .PATH!.split(delimiter)
    .flatMap((folder) =>
      ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
    );
  const executablePath = process.env.CHROMIUM ?? candidates.find((path) => existsSync(path));
  if (!executablePath) throw new Error('Put Chromium on the PATH, or its path in CHROMIUM.');
  return chromium.launchPersistentContext(profile, {
    executablePath,
    hasTouch,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  });
}
