// What is settled in Node's HTTP server, before a request reaches a route.
import { IncomingMessage, maxHeaderSize, type ServerResponse } from 'node:http';
import type { ServerOptions } from 'node:https';
import type { Socket } from 'node:net';
import type { ConnectionError, FastifyServerOptions } from 'fastify';
import { Problem } from '../../wire/problem.js';
import { PROBLEM_TYPE, problemDetails } from './errors.js';

/** A client that is still sending has this long to read its refusal. */
const LINGER_MS = 1000;

/**
 * Node hands every request with an `Upgrade` header to the WebSocket server, unread. Java and curl offer `h2c` that way,
 * and an offer may be ignored (RFC 9110, 7.8). Node 20 has no option for that, but decides by this property.
 */
class UpgradingOnlyToWebSocket extends IncomingMessage {
  declare private offersUpgrade: boolean;

  get upgrade(): boolean {
    if (!this.offersUpgrade) return false;
    return this.method === 'CONNECT' || (this.method === 'GET' && this.headers.upgrade?.toLowerCase() === 'websocket');
  }

  set upgrade(offered: boolean) {
    this.offersUpgrade = offered;
  }
}

function problemOf({ code, message }: ConnectionError): Problem {
  if (code === 'HPE_HEADER_OVERFLOW')
    return new Problem('headers-too-large', `The limit on a request's URL and headers is ${maxHeaderSize} bytes.`);
  if (code === 'ERR_HTTP_REQUEST_TIMEOUT')
    return new Problem('request-timeout', 'The request took too long to arrive.');
  return new Problem('invalid-request', `The request is not valid HTTP/1.1 (${message}).`);
}

function refuseUnreadable(error: ConnectionError, socket: Socket & { _httpMessage?: ServerResponse }): void {
  // Each further chunk from the client raises the error again.
  if (socket.writableEnded) return;
  if (!socket.writable || socket._httpMessage?.headersSent) return void socket.destroy();
  const details = problemDetails(problemOf(error));
  const body = JSON.stringify(details);
  const head = [
    `HTTP/1.1 ${details.status} ${details.title}`,
    `Content-Type: ${PROBLEM_TYPE}`,
    `Content-Length: ${Buffer.byteLength(body)}`,
    'Connection: close',
  ];
  socket.end(`${head.join('\r\n')}\r\n\r\n${body}`);
  // The rest of a request that has timed out must not be read and carried out after all.
  if (error.code === 'ERR_HTTP_REQUEST_TIMEOUT') socket.destroySoon();
  else setTimeout(() => socket.destroy(), LINGER_MS).unref();
}

/** Fastify's options for HTTP, or for HTTPS when there is a certificate. */
export function protocolOptions(tls: ServerOptions | undefined): FastifyServerOptions {
  const server = { IncomingMessage: UpgradingOnlyToWebSocket };
  return { clientErrorHandler: refuseUnreadable, ...(tls ? { https: { ...tls, ...server } } : { http: server }) };
}
