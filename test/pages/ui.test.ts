import { once } from 'node:events';
import { request } from 'node:http';
import { expect, test } from 'vitest';
import { run, runJson } from '../support/command.js';
import { newInstallation } from '../support/servers.js';
import { startUi } from '../support/ui.js';

test('the server answers only at its own address, and its pages change nothing', async () => {
  const env = await newInstallation();
  const url = new URL((await startUi(env)).url);
  async function statusOf(path, options) {
    const [response] = await once(request(new URL(path, url), options).end(), 'response');
    return response.resume().statusCode;
  }
  const withHost = (host) => statusOf('/', { headers: { host } });
  expect(url.hostname).toBe('127.0.0.1');
  expect([await withHost(url.host), await withHost(`localhost:${url.port}`)]).toEqual([200, 200]);
  for (const host of [
    `example.test:${url.port}`,
    `localhost.example.test:${url.port}`,
    'localhost',
    '127.0.0.1:1',
  ])
    expect(await withHost(host), host).toBe(403);
  expect([
    await statusOf('/', { method: 'POST' }),
    await statusOf('/runs/nothing'),
    await statusOf('/%zz'),
  ]).toEqual([405, 404, 404]);
  expect(await run(['ui', '--port', url.port], env)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('EADDRINUSE'),
  });
});

test('a run is found by any name that the command takes', async () => {
  const env = await newInstallation();
  const name = 'Linie-2 / Süd 100%';
  const { run: id } = await runJson(
    ['optimize', 'examples/gearbox.yaml', '--budget', 1, '--name', name],
    env,
  );
  const { url } = await startUi(env);
  expect(await (await fetch(`${url}runs/${encodeURIComponent(name)}`)).text()).toContain(id);
  expect((await fetch(`${url}runs/%zz`)).status).toBe(404);
});
