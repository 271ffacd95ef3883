import rateLimit from '@fastify/rate-limit';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { Problem } from '../../wire/problem.js';
import { VIEWS_ROUTE } from '../http/routes/views.js';
import { checkHostAndOrigin } from './hosts.js';
import { Keyring, presentedKey } from './keys.js';
import type { Settings } from '../settings.js';

const FAILED_KEYS_PER_MINUTE = 20;
const SHORT_KEY = 16;

const TRACKER_RIGHTS =
  'A tracker key may schedule, stream and read. It may not change missions, and gives orders only on its own stream.';
const KEY_NEEDED = 'A key is needed. Send "Authorization: Bearer <key>"; a key in the URL is not read.';

type Limiter = (request: FastifyRequest, reply: FastifyReply) => Promise<void>;

function limiter(app: FastifyInstance, max: number, what: string): Limiter {
  const count = app.createRateLimit({ max, timeWindow: 60_000 });
  return async (request, reply) => {
    const limit = await count(request);
    if (limit.isAllowed || !limit.isExceeded) return;
    reply.header('retry-after', limit.ttlInSeconds);
    throw new Problem('rate-limited', `The limit on ${what} is ${max} a minute. Try again in ${limit.ttlInSeconds} s.`);
  };
}

/** Decides who may do what, before a body is read or a WebSocket is accepted. */
export async function guardAccess(app: FastifyInstance, settings: Settings): Promise<void> {
  await app.register(rateLimit, { global: false });
  const keyring = new Keyring(settings.apiKeys, settings.trackerKeys);
  const limitFailures = limiter(app, FAILED_KEYS_PER_MINUTE, 'failed keys');
  const limitWrites = limiter(app, settings.writesPerMinute, 'mission writes (WRITES_PER_MINUTE)');
  if ([...settings.apiKeys, ...settings.trackerKeys].some((key) => key.length < SHORT_KEY)) {
    app.log.warn(`a key is shorter than ${SHORT_KEY} characters and could be guessed`);
  }

  async function requireKey(request: FastifyRequest, reply: FastifyReply, writes: boolean): Promise<void> {
    const key = presentedKey(request.headers);
    const role = key === undefined ? undefined : keyring.roleOf(key);
    if (role === 'tracker' && writes) throw new Problem('forbidden', TRACKER_RIGHTS);
    if (role) return;
    // Only failures count: a misconfigured neighbour behind the same address must not lock a tracker out.
    reply.header('www-authenticate', 'Bearer');
    await limitFailures(request, reply);
    if (key === undefined) throw new Problem('unauthorized', KEY_NEEDED);
    request.log.warn({ address: request.ip }, 'a wrong key was refused');
    throw new Problem('unauthorized', 'The key is not one of API_KEYS or TRACKER_KEYS.');
  }

  app.addHook('onRequest', async (request, reply) => {
    // The matched route, not the URL, which can be spelt in many ways.
    const isApi = request.routeOptions.url?.startsWith('/v1/') ?? false;
    const writes = isApi && (request.method === 'PUT' || request.method === 'DELETE');
    if (keyring.empty) checkHostAndOrigin(request.headers, settings);
    else if (isApi) await requireKey(request, reply, writes || request.routeOptions.url === VIEWS_ROUTE);
    if (writes) await limitWrites(request, reply);
  });

  // For the console, which shows a tracker's key no means to change anything.
  app.get('/v1/access', { schema: { hide: true } }, ({ headers }) => ({
    role: keyring.empty ? 'operator' : keyring.roleOf(presentedKey(headers)!),
    keyed: !keyring.empty,
  }));
}
