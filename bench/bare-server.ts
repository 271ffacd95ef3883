// The floor: Fastify and ws doing nothing but parse what they are sent and answer.
import websocket from '@fastify/websocket';
import Fastify from 'fastify';

const app = Fastify({ bodyLimit: 2 ** 25, logger: { level: 'silent' } });
await app.register(websocket);

app.get('/v1/missions/:id/stream', { websocket: true }, (socket) => {
  socket.on('message', (frame: Buffer) => {
    const { seq, tracks } = JSON.parse(frame.toString());
    socket.send(JSON.stringify({ type: 'decision', seq, action: 'continue', next: tracks[0].id }));
  });
});
app.post<{ Body: { tracks: unknown[] } }>('/v1/missions/:id/schedule', (request) => ({
  count: request.body.tracks.length,
}));

console.log(JSON.stringify({ msg: `listening at ${await app.listen({ host: '127.0.0.1', port: 0 })}` }));
