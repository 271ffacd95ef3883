import { fileURLToPath } from 'node:url';
import fastifyStatic from '@fastify/static';
import swagger from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import type { FastifyInstance } from 'fastify';
import { asyncApiDocument } from '../stream/asyncapi.js';
import { COMPONENTS } from './routes/schemas.js';
import { VERSION } from '../version.js';

/** The console may load from and talk to this service, and nothing else. */
const CONSOLE_POLICY =
  "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

const API_BROWSER_POLICY = `${CONSOLE_POLICY}; style-src 'self' 'unsafe-inline'`;

const ASYNC_API_PATH = '/docs/asyncapi.json';

const ICON = {
  filename: 'icon.svg',
  rel: 'icon',
  sizes: 'any',
  type: 'image/svg+xml',
  content:
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><circle cx="8" cy="8" r="8" fill="#141b24"/>' +
    '<path d="M8 8 12 2a7 7 0 0 1 3 5z" fill="#ffc857"/></svg>',
};

/** Serves the API browser at /docs. It describes the routes that are added after it. */
export async function serveApiBrowser(app: FastifyInstance): Promise<void> {
  for (const [$id, schema] of Object.entries(COMPONENTS)) app.addSchema({ $id, ...structuredClone(schema) });
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: {
        title: 'radar-scheduler',
        version: VERSION,
        description: 'Tells radars where to look next, to track what matters and find what is new. Metres and seconds.',
        license: { name: 'MIT', identifier: 'MIT' },
      },
      externalDocs: { description: 'The WebSocket messages, as an AsyncAPI document', url: ASYNC_API_PATH },
      servers: [{ url: '/' }],
      components: { securitySchemes: { key: { type: 'http', scheme: 'bearer' } } },
      security: [{ key: [] }, {}],
    },
    refResolver: { buildLocalReference: (json) => json.$id as string },
  });
  await app.register(swaggerUi, {
    routePrefix: '/docs',
    staticCSP: API_BROWSER_POLICY,
    theme: { title: 'radar-scheduler API', favicon: [ICON] },
    // Without the top bar, which carries Fastify's name.
    uiConfig: { layout: 'BaseLayout' },
  });
  app.get(ASYNC_API_PATH, { schema: { hide: true } }, asyncApiDocument);
}

export async function serveConsole(app: FastifyInstance): Promise<void> {
  await app.register(fastifyStatic, {
    root: fileURLToPath(new URL('../../../dist/console', import.meta.url)),
    wildcard: false,
    decorateReply: false,
    suppressWarning: true,
    setHeaders: (reply) =>
      void reply.headers({ 'content-security-policy': CONSOLE_POLICY, 'x-content-type-options': 'nosniff' }),
  });
}
