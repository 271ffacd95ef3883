import websocket from '@fastify/websocket';
import Fastify, { LogController, type FastifyInstance, type FastifyServerOptions } from 'fastify';
import { pino, type DestinationStream } from 'pino';
import { Catalog } from '../store/catalog.js';
import { Store } from '../store/store.js';
import { TrainingPool } from '../training/training-pool.js';
import { LIMITS } from '../wire/limits.js';
import { Problem } from '../wire/problem.js';
import { guardAccess } from './access/access.js';
import { Connections } from './stream/connections.js';
import { explanationRoute } from './stream/explanation.js';
import { Journals } from './stream/journals.js';
import { sendProblem } from './http/errors.js';
import { KEY_PROTOCOL, WITHOUT_QUERIES } from './access/keys.js';
import { Metrics } from './metrics.js';
import { serveApiBrowser, serveConsole } from './http/pages.js';
import { protocolOptions } from './http/protocol.js';
import { readRequestsStrictly } from './http/requests.js';
import { healthRoutes } from './http/routes/health.js';
import { loadNamedMissions, missionRoutes } from './http/routes/missions.js';
import { policyRoutes } from './http/routes/policy.js';
import { scheduleRoute } from './http/routes/schedule.js';
import { viewRoutes } from './http/routes/views.js';
import { socketRoutes } from './stream/routes.js';
import type { Services } from './services.js';
import type { Settings } from './settings.js';
import { WatchHub } from './watch/hub.js';
import { Gauge } from './threads/gauge.js';
import { StreamThreads } from './threads/stream-threads.js';
import { TaskRunner } from './threads/task-runner.js';

/** Connections allowed beyond the WebSockets. */
const HTTP_CONNECTIONS = 4000;

/** Requests under way at shutdown have this long to finish. */
const DRAIN_MS = 2500;

const SHUTTING_DOWN = new Problem('shutting-down', 'The service is shutting down.');

function createServer(settings: Settings, logTo: DestinationStream): FastifyInstance {
  const options: FastifyServerOptions = {
    loggerInstance: pino({ level: settings.logLevel, redact: WITHOUT_QUERIES }, logTo),
    // A tracker may ask ten times a second.
    logController: new LogController({ disableRequestLogging: !['debug', 'trace'].includes(settings.logLevel) }),
    bodyLimit: LIMITS.bodyBytes,
    requestTimeout: 120_000,
    // The store has deadlines of its own, whose errors name the cause.
    pluginTimeout: 0,
    // Only the nearest proxy: what a client itself puts in X-Forwarded-For is not believed.
    trustProxy: settings.trustProxy && ((_address, hop) => hop === 0),
    return503OnClosing: false,
    routerOptions: { maxParamLength: 1024 },
    frameworkErrors: sendProblem,
  };
  const app = Fastify({ ...options, ...protocolOptions(settings.tls) });
  app.server.maxConnections = settings.maxStreams + HTTP_CONNECTIONS;
  app.setErrorHandler(sendProblem);
  app.setNotFoundHandler((request, reply) => {
    sendProblem(
      new Problem('not-found', `There is no such ${request.method} route. /docs lists them.`),
      request,
      reply,
    );
  });
  return app;
}

function createServices(app: FastifyInstance, settings: Settings): Services {
  const keepWarm = settings.spareThreads > 0;
  const metrics = new Metrics();
  const journals = settings.record && new Journals(settings.record, metrics);
  const gauge = new Gauge(keepWarm, app.log);
  const taskRunner = new TaskRunner(gauge, keepWarm);
  const connections = new Connections(settings.maxStreams, settings.heartbeatSeconds);
  const catalog = new Catalog({
    store: new Store(settings.store),
    pool: new TrainingPool(settings.trainingThreads),
    log: app.log,
    read: (config, bytes) => taskRunner.readStoredMission(config, bytes),
    readSurveyed: (survey) => taskRunner.readSurveyed(survey),
  });
  const watchers = new WatchHub(app.log);
  const streamThreads = new StreamThreads(settings.streamThreads, settings.spareThreads, metrics);
  catalog.on('removed', (id) => connections.closeMission(id));
  catalog.on('trained', (family, seconds) => metrics.trainingSeconds.observe({ family }, seconds));
  return { catalog, gauge, taskRunner, connections, metrics, streamThreads, watchers, journals, closing: false };
}

/** Shutdown in phases: refuse new work, close the streams, let requests finish, then stop the threads. */
function addLifecycle(app: FastifyInstance, services: Services, keepWarm: boolean): void {
  // A stream needs a thread to read its mission, one to time its first message, and perhaps one to live on. So the
  // service listens only once those are up. They start now, while this thread builds the routes.
  const started = Promise.all([
    services.taskRunner.start(),
    keepWarm && services.gauge.start(),
    services.streamThreads.startSpares(),
  ]);
  app.addHook('onReady', () => services.catalog.open().finally(() => started));
  app.addHook('onRequest', (request, reply, done) => {
    if (!services.closing || request.url === '/healthz') return done();
    reply.header('connection', 'close');
    done(SHUTTING_DOWN);
  });
  app.addHook('preClose', async () => {
    services.closing = true;
    services.catalog.emit('interrupted', SHUTTING_DOWN);
    setTimeout(() => app.server.closeAllConnections(), DRAIN_MS).unref();
    await services.connections.closeAll();
  });
  app.addHook('onClose', async () => {
    const { catalog, gauge, taskRunner, streamThreads, journals } = services;
    await Promise.all([catalog, gauge, taskRunner, streamThreads, journals].map(async (part) => part?.close()));
  });
}

/** Builds the service. It opens its store when it is made ready, and listens when told to. */
export async function buildApp(settings: Settings, logTo: DestinationStream): Promise<FastifyInstance> {
  const app = createServer(settings, logTo);
  const services = createServices(app, settings);
  await app.register(websocket, {
    options: {
      // Up to twice the limit a frame gets an error that names it. Past that the connection closes with 1009.
      maxPayload: 2 * LIMITS.frameBytes,
      autoPong: false,
      // The decoder checks, and answers with an error instead of closing.
      skipUTF8Validation: true,
      // Never echo the other subprotocol, which is the key.
      handleProtocols: (offered) => offered.has(KEY_PROTOCOL) && KEY_PROTOCOL,
    },
    // ws has already begun to close with the code that says why.
    errorHandler: (error, socket) => {
      app.log.warn({ cause: error.message }, 'WebSocket error');
      setTimeout(() => socket.terminate(), 1000).unref();
    },
    preClose: (done) => done(),
  });
  addLifecycle(app, services, settings.spareThreads > 0);
  readRequestsStrictly(app);
  await guardAccess(app, settings);
  loadNamedMissions(app, services);
  await serveApiBrowser(app);
  await serveConsole(app);
  for (const routes of [
    missionRoutes,
    policyRoutes,
    scheduleRoute,
    viewRoutes,
    explanationRoute,
    socketRoutes,
    healthRoutes,
  ])
    routes(app, services);
  return app;
}
