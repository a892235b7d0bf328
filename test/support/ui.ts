import { start, until } from './command.js';

/** Returns the address of a `tandemline ui` that ends with the test, and its process. */
export async function startUi(env, ...flags) {
  const ui = start(['ui', ...(flags.includes('--port') ? [] : ['--port', 0]), ...flags], env);
  await until(() => ui.stdout.includes('\n'));
  return { url: ui.stdout.trim(), ui };
}

/** Calls the workbench as its page does. */
export async function callerOf(url) {
  const [, token] = /data-token="(\w+)"/.exec(await (await fetch(url)).text());
  const headers = { origin: new URL(url).origin, 'x-tandemline-token': token };
  const call = async (name, request) =>
    (await fetch(`${url}api/${name}`, { method: 'POST', headers, body: JSON.stringify(request) })).json();
  return { call, headers };
}
