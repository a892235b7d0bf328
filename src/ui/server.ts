import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { describeError } from '../connection/errors.js';
import { InputError } from '../solver/errors.js';
import type { Database } from '../store/database.js';
import { Api } from './api.js';
import { checkAddress, checkWriter, Refusal, readBody } from './guards.js';
import type { Enclosed } from './protocol.js';
import { type Reply, Routes } from './routes.js';

const HOST = '127.0.0.1';
const USUAL_PORT = 4780;
const API = '/api/';

const HEADERS = {
  'Cache-Control': 'no-store',
  'Content-Security-Policy': "frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

export interface UiOptions {
  port?: number;
  /** Leaves the workbench out, and with it all that writes. */
  readOnly?: boolean;
  enclosed?: Enclosed;
}

export async function startUi(
  db: Database['prisma'],
  { port: wantedPort, readOnly, enclosed }: UiOptions,
): Promise<{ url: string; close(): Promise<void> }> {
  const workbench = readOnly ? null : new Api(db);
  const routes = new Routes(db, workbench?.token ?? null, enclosed);

  async function answer(request: IncomingMessage): Promise<Reply> {
    checkAddress(request);
    const url = new URL(`http://${HOST}${request.url}`);
    if (request.method === 'GET' || request.method === 'HEAD') return routes.answer(url);
    if (!workbench || request.method !== 'POST' || !url.pathname.startsWith(API))
      throw new Refusal(405, 'This page changes nothing.');
    checkWriter(request, workbench.token);
    const body = await workbench.answer(url.pathname.slice(API.length), await readBody(request));
    return { type: 'application/json', body };
  }

  const server = createServer(async (request, response) => {
    send(response, await answer(request).catch(toReply));
  });
  const port = await listen(server, wantedPort).catch(async (error) => {
    await workbench?.close();
    throw error;
  });
  async function close(): Promise<void> {
    server.close().closeAllConnections();
    await workbench?.close();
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

function statusOf(error: unknown): number {
  if (error instanceof Refusal) return error.status;
  return error instanceof InputError ? 404 : 500;
}

function toReply(error: unknown): Reply {
  return { status: statusOf(error), type: 'text/plain', body: describeError(error) };
}

function send(response: ServerResponse, { status = 200, type, body }: Reply): void {
  response
    .writeHead(status, {
      ...HEADERS,
      Allow: 'GET, HEAD',
      'Content-Type': typeof body === 'string' ? `${type}; charset=utf-8` : type,
      // The rest of an upload that is too large is not waited for.
      ...(status === 413 && { Connection: 'close' }),
    })
    .end(body);
}
