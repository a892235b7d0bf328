// The workbench in Chromium, on a database of its own. For the manual's pictures and for timing the page.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';

const MAIN = fileURLToPath(new URL('../dist/bin/tandemline.cjs', import.meta.url));

/** CHROMIUM names the browser, if it is not Debian's. */
export async function withWorkbench(work) {
  const home = mkdtempSync(join(tmpdir(), 'tandemline-page-'));
  const env = { ...process.env, DATABASE_URL: '', REDIS_URL: '', TANDEMLINE_HOME: home };
  const ui = spawn(process.execPath, [MAIN, 'ui', '--port', '0'], {
    env,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [url] = await once(ui.stdout, 'data');
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 760 } });
    page.setDefaultTimeout(120_000);
    await page.goto(String(url).trim());
    const button = (name) => page.getByRole('button', { name, exact: true });
    const field = (name) => page.getByLabel(name, { exact: true });
    return await work({ page, button, field });
  } finally {
    await browser.close();
    ui.kill();
    await once(ui, 'close');
    rmSync(home, { recursive: true, force: true });
  }
}
