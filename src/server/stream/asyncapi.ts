import { CLIENT_MESSAGES, REPLIES } from '../../wire/schemas/stream.js';
import { WATCH_FRAMES } from '../../wire/schemas/watch.js';
import { StreamQuery, WatchQuery } from './routes.js';
import { VERSION } from '../version.js';

type Messages = Record<string, { payload: object }>;

function messages(schemas: Record<string, object>, suffix = ''): Messages {
  return Object.fromEntries(Object.entries(schemas).map(([type, payload]) => [type + suffix, { payload }]));
}

function channel(name: string, query: object, all: Messages): object {
  const parameters = { id: { description: "The mission's id." } };
  return {
    address: `/v1/missions/{id}/${name}`,
    parameters,
    messages: all,
    bindings: { ws: { method: 'GET', query } },
  };
}

function traffic(name: string, some: Messages): object {
  const refs = Object.keys(some).map((message) => ({ $ref: `#/channels/${name}/messages/${message}` }));
  return { channel: { $ref: `#/channels/${name}` }, messages: refs };
}

/** The two WebSockets in AsyncAPI 3, from the schemas that check their messages. */
export function asyncApiDocument(): object {
  const requests = messages(CLIENT_MESSAGES);
  const replies = messages(REPLIES, 'Reply');
  const frames = messages(WATCH_FRAMES);
  return {
    asyncapi: '3.0.0',
    info: { title: 'radar-scheduler', version: VERSION, license: { name: 'MIT' } },
    defaultContentType: 'application/json',
    servers: {
      local: { host: '127.0.0.1:8080', protocol: 'ws', security: [{ $ref: '#/components/securitySchemes/key' }] },
    },
    channels: {
      stream: channel('stream', StreamQuery, { ...requests, ...replies }),
      watch: channel('watch', WatchQuery, frames),
    },
    operations: {
      decide: {
        action: 'receive',
        summary: 'Each message gets exactly one reply, in order.',
        ...traffic('stream', requests),
        reply: traffic('stream', replies),
      },
      watch: {
        action: 'send',
        summary: 'At most ten frames a second. A slow viewer misses some.',
        ...traffic('watch', frames),
      },
    },
    components: {
      securitySchemes: {
        key: {
          type: 'http',
          scheme: 'bearer',
          description:
            'If the service has keys. A browser offers the subprotocols `bearer` and its percent-encoded key.',
        },
      },
    },
  };
}
