import { once } from 'node:events';
import { request } from 'node:http';
import { expect, test } from 'vitest';
import { loadStudy } from '../../src/study/load.js';
import { newFile } from '../support/files.js';
import { newInstallation, query } from '../support/servers.js';
import { callerOf, startUi } from '../support/ui.js';

const PAIR = { stations: [1, 1].map((mean) => ({ mean, scv: 1 })), buffers: [2] };
const STUDY = await loadStudy(PAIR);
const BODY = JSON.stringify({ study: STUDY, warnings: [] });

async function statusOf(url, headers, send = (posting) => posting.end(BODY)) {
  const posting = request(`${url}api/start`, { method: 'POST', headers });
  const responded = once(posting, 'response');
  send(posting);
  const [response] = await responded;
  posting.on('error', () => {}).destroy();
  return response.statusCode;
}
const runCount = async (env) => (await query(env.DATABASE_URL, 'SELECT 1 FROM run')).length;

test('a write needs the right Host, the right Origin and the token of this start, and has a limit', async () => {
  const env = await newInstallation();
  const [{ url }, other] = await Promise.all([startUi(env), startUi(env)]);
  const [{ headers }, ofOther] = await Promise.all([callerOf(url), callerOf(other.url)]);
  const { origin, 'x-tandemline-token': token } = headers;
  const foreign = `example.test:${new URL(url).port}`;
  const refused = {
    'no token': { origin },
    'the token of another start': { ...ofOther.headers, origin },
    'half of the token': { origin, 'x-tandemline-token': token.slice(0, 24) },
    'no Origin': { 'x-tandemline-token': token },
    'a foreign Origin': { ...headers, origin: 'http://example.test' },
    'another port': { ...headers, origin: ofOther.headers.origin },
    'a sandboxed frame': { ...headers, origin: 'null' },
    'a foreign Host that matches its Origin': { ...headers, host: foreign, origin: `http://${foreign}` },
    'another site': { ...headers, 'sec-fetch-site': 'cross-site' },
  };
  for (const [name, given] of Object.entries(refused)) expect(await statusOf(url, given), name).toBe(403);

  const declared = { ...headers, 'content-length': 2 ** 30 };
  expect(await statusOf(url, declared, (posting) => posting.flushHeaders())).toBe(413);
  // Without a length, the body is counted as it comes.
  expect(await statusOf(url, headers, (posting) => posting.write(Buffer.alloc(34 * 2 ** 20 + 1, ' ')))).toBe(
    413,
  );

  expect(await runCount(env)).toBe(0);
  expect(await statusOf(url, headers)).toBe(200);
  expect(await runCount(env)).toBe(1);
});

test('--read-only serves the runs without the workbench, and takes no write', async () => {
  const env = await newInstallation();
  const { url } = await startUi(env, '--read-only');
  const page = await (await fetch(url)).text();
  expect(page).toContain('<h1>Runs</h1>');
  expect(page).not.toMatch(/data-token|workbench\.js/);
  expect(await statusOf(url, { origin: new URL(url).origin })).toBe(405);
  expect(await runCount(env)).toBe(0);
});

test('the server reads no file that a request names, and stores nothing that is no checked study', async () => {
  const env = await newInstallation();
  const { url } = await startUi(env);
  const { headers } = await callerOf(url);
  const samples = newFile('times.csv', 'time\n1\n2\n3\n');
  const studies = [samples, PAIR, { ...STUDY, stations: [{ samples }, { samples }] }, { ...STUDY, name: {} }];
  for (const body of ['{', 'null', ...studies.map((study) => JSON.stringify({ study, warnings: [] }))])
    expect(await statusOf(url, headers, (posting) => posting.end(body)), body).toBe(400);
  expect(await runCount(env)).toBe(0);
});
