import { once } from 'node:events';
import { request } from 'node:http';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { newFile } from '../support/files.js';
import { newInstallation, query } from '../support/servers.js';
import { callerOf, draftOf, startUi } from '../support/ui.js';

const PAIR = { stations: [1, 1].map((mean) => ({ mean, scv: 1 })), buffers: [2] };
const BODY = JSON.stringify(draftOf({ 'a.json': PAIR }));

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

test('an uploaded study cannot name a file of the server, by any key, but may name one that came with it', async () => {
  const times = 'time\n1234.5\n1234.5\n1234.5\n';
  const secret = newFile('times.csv', times);
  const table = newFile('table.csv', 'name,mean,scv\nsecret,1,1\n', dirname(secret));
  const { call } = await callerOf((await startUi(await newInstallation())).url);
  const station = { name: 'a', mean: 1, scv: 1 };
  const drafts = [
    ...[secret, { file: secret }, 'examples/wash-times.csv', '-'].map((samples) =>
      draftOf({ 'a.json': { stations: [{ samples }] } }),
    ),
    draftOf({ 'a.json': { stations: table } }),
    draftOf({ 'a.json': { stations: [{ ...station, stops: secret }] } }),
    draftOf({ 'a.json': { stations: [{ ...station, machines: [{ samples: secret }] }] } }),
    draftOf({ 'a.json': { stations: [{ ...station, stops: [{ mtbf: 9, samples: secret }] }] } }),
    draftOf({ 'a.json': { stations: [station], downtime: secret } }),
    draftOf({ 'a.json': { stations: [station], set: { 'a.samples': secret } } }),
    draftOf({ 'a.csv': `name,samples\na,${secret}\n` }),
    draftOf({ 'a.json': { stations: [station] } }, { answers: { 'a.samples': secret } }),
    draftOf({ 'a.json': { stations: [station] } }, { set: { 'a.samples': secret } }),
    draftOf({ 'a.json': { stations: [station] } }, { reading: { downtime: secret } }),
    draftOf({ [table]: '' }),
  ];
  for (const draft of drafts) {
    const [{ fault }, { error }] = [await call('read', draft), await call('study', draft)];
    for (const message of [fault?.message, error])
      expect(message, JSON.stringify(draft)).toContain('not among those that you opened');
  }
  const { rows } = await call(
    'read',
    draftOf({ 'a.json': { stations: [{ samples: 'data/times.csv' }] }, 'times.csv': times }),
  );
  expect(rows[0].cells.mean.text).toBe('1234.5');
  expect(await call('read', { files: 'a' })).toEqual({
    error: expect.stringContaining('no request of the workbench'),
  });
});
