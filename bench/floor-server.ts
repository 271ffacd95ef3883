// The floor under a decision's time: a server that parses each message and sends a reply that it already has.
// Its first stream is passed on to the service, the second gets the same replies again, and so on by turns.
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocket, WebSocketServer } from 'ws';

const [service] = process.argv.slice(2);

const server = createServer((incoming, outgoing) => {
  const { url, method, headers } = incoming;
  const passedOn = request(service + url, { method, headers }, (answer) =>
    answer.pipe(outgoing.writeHead(answer.statusCode!, answer.headers)),
  );
  incoming.pipe(passedOn);
});

function record(socket: WebSocket, path: string): string[] {
  const replies: string[] = [];
  const upstream = new WebSocket(service.replace('http', 'ws') + path);
  const opened = once(upstream, 'open');
  socket.on('message', (frame: Buffer) => void opened.then(() => upstream.send(frame.toString())));
  socket.on('close', () => upstream.close());
  upstream.on('message', (reply: Buffer) => {
    replies.push(reply.toString());
    socket.send(reply.toString());
  });
  return replies;
}

function replay(socket: WebSocket, replies: string[]): undefined {
  socket.on('message', (frame: Buffer) => {
    JSON.parse(frame.toString());
    socket.send(replies.shift()!);
  });
}

let recorded: string[] | undefined;
new WebSocketServer({ server }).on('connection', (socket, { url }) => {
  recorded = recorded ? replay(socket, recorded) : record(socket, url!);
});

await once(server.listen(0, '127.0.0.1'), 'listening');
console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
