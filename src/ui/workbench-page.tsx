import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { ComponentChildren } from 'preact';
import { packagePath } from '../package.js';
import { htmlDocument } from '../page/document.js';
import type { Enclosed } from './protocol.js';
import { STYLE } from './styles/index.js';

// The workbench in its two forms: one file, and a page of the server.

export const WORKBENCH_SCRIPT = '/workbench.js';
const WORKERS = "'wasm-unsafe-eval'; worker-src blob:";

export function readScript(name: string): string {
  return readFileSync(packagePath('dist', 'bin', name), 'utf8');
}

/** It may run its own script, and reach nothing. */
export function workbenchFile(enclosed?: Enclosed): string {
  // In a script, a browser takes these two for markup.
  const script = readScript(WORKBENCH_SCRIPT).replace(/<(?=!--|\/script)/gi, '\\x3C');
  const body = [
    ...mountPoint(enclosed),
    <script type="module" dangerouslySetInnerHTML={{ __html: script }} />,
  ];
  return htmlDocument(
    'Workbench',
    body,
    `script-src 'sha256-${hash('sha256', script, 'base64')}' ${WORKERS}`,
    <Style />,
  );
}

/** Without a `token` it stores no run, and searches in the page as the one file does. */
export function workbenchPage(
  token: string | undefined,
  enclosed: Enclosed | undefined,
  { above, below }: { above?: ComponentChildren; below?: ComponentChildren },
): string {
  const head = [<Style />, <script type="module" src={WORKBENCH_SCRIPT} />];
  return htmlDocument(
    'Workbench',
    [above, ...mountPoint(enclosed, token), below],
    `connect-src 'self'; script-src 'self' ${WORKERS}`,
    head,
  );
}

function Style(): ComponentChildren {
  return <style dangerouslySetInnerHTML={{ __html: STYLE }} />;
}

function mountPoint(enclosed?: Enclosed, token?: string): ComponentChildren[] {
  return [
    <div id="workbench" data-token={token} data-enclosed={enclosed && JSON.stringify(enclosed)} />,
    <noscript>The workbench needs JavaScript.</noscript>,
  ];
}
