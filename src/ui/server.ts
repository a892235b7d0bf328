import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { describeError } from '../service/log.js';
import { InputError } from '../solver/errors.js';
import type { Db } from '../store/database.js';
import { type Reply, Routes } from './routes.js';

const HOST = '127.0.0.1';
const USUAL_PORT = 4780;

const HEADERS = {
  'Cache-Control': 'no-store',
  'Content-Security-Policy': "frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

export async function startUi(db: Db, wantedPort?: number): Promise<{ url: string; close(): Promise<void> }> {
  const routes = new Routes(db);
  const server = createServer(async (request, response) => {
    const gone = new AbortController();
    response.on('close', () => gone.abort());
    send(response, refusal(request) ?? (await answer(routes, request, gone.signal)));
  });
  const port = await listen(server, wantedPort).catch(async (error) => {
    await routes.close();
    throw error;
  });
  async function close(): Promise<void> {
    server.close().closeAllConnections();
    await routes.close();
  }
  return { url: `http://${HOST}:${port}/`, close };
}

async function listen(server: Server, port?: number): Promise<number> {
  try {
    await once(server.listen(port ?? USUAL_PORT, HOST), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (error) {
    if (port === undefined) return listen(server, 0);
    throw new InputError(
      `cannot listen on port ${port} (${(error as NodeJS.ErrnoException).code}); choose another with --port`,
    );
  }
}

/** A foreign Host is how a web page reaches a local server, by pointing its own name at this machine. */
function refusal({ headers, method, socket }: IncomingMessage): Reply | null {
  const [, port = '80'] = /^(?:127\.0\.0\.1|localhost)(?::(\d+))?$/i.exec(headers.host ?? '') ?? ['', ''];
  const foreign =
    /-site$/.test(String(headers['sec-fetch-site'])) && headers['sec-fetch-dest'] !== 'document';
  if (Number(port) !== socket.localPort || foreign)
    return { status: 403, type: 'text/plain', body: 'This page answers only at its own address.' };
  return method === 'GET' || method === 'HEAD'
    ? null
    : { status: 405, type: 'text/plain', body: 'This page changes nothing.' };
}

async function answer(routes: Routes, { url = '/' }: IncomingMessage, gone: AbortSignal): Promise<Reply> {
  try {
    return await routes.answer(new URL(`http://${HOST}${url}`), gone);
  } catch (error) {
    return {
      status: error instanceof InputError ? 404 : 500,
      type: 'text/plain',
      body: describeError(error),
    };
  }
}

function send(response: ServerResponse, { status = 200, type, body }: Reply): void {
  response
    .writeHead(status, { ...HEADERS, Allow: 'GET, HEAD', 'Content-Type': `${type}; charset=utf-8` })
    .end(body);
}
