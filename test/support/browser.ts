import { chromium } from 'playwright-core';
import { onTestFinished } from 'vitest';
import { onPath } from './programs.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
// Without these, Chromium calls home at every start.
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  // Whatever a page links to, only loopback resolves.
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1',
];

function findChromium() {
  const [found] = NAMES.flatMap(onPath);
  if (!found) throw new Error(`None of ${NAMES.join(', ')} is on the PATH. Install Chromium.`);
  return found;
}

/** Starts a headless Chromium, with any further `flags`. The caller closes it. */
export function launchBrowser(flags = []) {
  return chromium.launch({ executablePath: findChromium(), args: [...FLAGS, ...flags] });
}

/**
 * Opens a tab that closes when the running test ends. `options` are those of
 * `browser.newContext`, such as `{ javaScriptEnabled: false }`. `errors` gathers uncaught errors and console errors.
 */
export async function openPage(browser, options = {}) {
  const context = await browser.newContext(options);
  onTestFinished(() => context.close());
  const page = await context.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => {
    if (message.type() === 'error' && !message.location().url.endsWith('/favicon.ico')) errors.push(message.text());
  });
  return { page, errors };
}
