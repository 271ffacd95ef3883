import { once } from 'node:events';
import { json } from 'node:stream/consumers';
import { WebSocket } from 'ws';

/** A real WebSocket client. A refusal rejects with its `status` and problem. */
export async function connect(url, options = {}, protocols = []) {
  const socket = new WebSocket(url.replace(/^http/, 'ws'), protocols, options);
  const unread = [];
  const waiting = [];
  socket.on('message', (data) => {
    const message = JSON.parse(data.toString());
    if (waiting.length > 0) waiting.shift()(message);
    else unread.push(message);
  });
  const closed = new Promise((resolve) =>
    socket.on('close', (code, reason) => resolve({ code, reason: reason.toString() })),
  );
  await new Promise((resolve, reject) => {
    socket.on('error', reject);
    socket.on('unexpected-response', (_request, response) =>
      json(response).then((problem) => reject({ ...problem, status: response.statusCode }), reject),
    );
    once(socket, 'open').then(resolve, reject);
  });
  const next = () =>
    unread.length > 0 ? Promise.resolve(unread.shift()) : new Promise((resolve) => waiting.push(resolve));
  const ask = (message) => {
    socket.send(typeof message === 'string' ? message : JSON.stringify(message));
    return next();
  };
  return { socket, unread, closed, next, ask };
}
