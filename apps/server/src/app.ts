import rateLimit from '@fastify/rate-limit';
import swagger from '@fastify/swagger';
import { decodeText, parseJson } from '@tropsig/codec';
import fastify, { type FastifyInstance, LogController } from 'fastify';
import { requireToken } from './auth.js';
import { type Config, VERSION } from './config.js';
import { KeyFolder } from './key-folder.js';
import { answerClientError, HttpError, PROBLEM_SCHEMA, sendProblem } from './problem.js';
import { warnOfUnusedQuery } from './query.js';
import { keyRoutes } from './routes/keys.js';
import { serviceRoutes } from './routes/service.js';
import { signatureRoute } from './routes/signatures.js';
import { verifyRoute } from './routes/verify.js';
import { drainOnClose } from './shutdown.js';

function createServer(config: Config): FastifyInstance {
  const requestTimeout = config.requestTimeout * 1000;
  const idleTimeout = config.idleTimeout * 1000;
  return fastify({
    logger: { level: config.logLevel },
    logController: new LogController({ disableRequestLogging: true }),
    trustProxy: config.trustProxy,
    bodyLimit: config.maxJsonBytes,
    requestTimeout,
    connectionTimeout: idleTimeout,
    keepAliveTimeout: idleTimeout,
    http: { requestTimeout, headersTimeout: Math.min(idleTimeout, requestTimeout), connectionsCheckingInterval: 1000 },
    return503OnClosing: false,
    // A long key name should meet the rule for names, and not look like a missing route.
    routerOptions: { maxParamLength: 16384 },
    // A mistyped field or a "false" in quotes is refused, not dropped or guessed at.
    ajv: { customOptions: { coerceTypes: false, removeAdditional: false } },
    frameworkErrors: sendProblem,
    clientErrorHandler: answerClientError,
  });
}

export async function createApp(config: Config, token: string): Promise<FastifyInstance> {
  const app = createServer(config);
  drainOnClose(app, config.shutdownTimeout);
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('application/json', { parseAs: 'buffer' }, async (_: unknown, body: Buffer) =>
    parseJson(decodeText(body)),
  );
  app.setErrorHandler(sendProblem);
  app.setNotFoundHandler(() => {
    throw new HttpError(404, 'ERR_NOT_FOUND', 'no such route; /openapi.json lists them');
  });

  app.addHook('onRequest', (request, reply, done) => {
    reply.header('x-content-type-options', 'nosniff');
    warnOfUnusedQuery(request, reply);
    done();
  });
  // The route's pattern and not the URL, so that nothing a client typed reaches the log.
  app.addHook('onResponse', ({ log, method, routeOptions, ip }, { statusCode, elapsedTime }, done) => {
    log.info(
      { method, route: routeOptions.url, status: statusCode, ms: Math.round(elapsedTime * 10) / 10, ip },
      'request',
    );
    done();
  });

  await app.register(rateLimit, {
    global: false,
    max: config.rateLimit,
    timeWindow: 60_000,
    allowList: (request) => request.routeOptions.url === '/healthz',
    errorResponseBuilder: () =>
      new HttpError(429, 'ERR_RATE_LIMITED', `the limit is ${config.rateLimit} requests a minute`),
  });
  // For the whole app, so that it also counts wrong tokens and unknown routes.
  app.addHook('onRequest', app.rateLimit());

  app.addSchema(PROBLEM_SCHEMA);
  await app.register(swagger, {
    // Or the schemas would be called def-0, def-1 and so on.
    refResolver: { buildLocalReference: ({ $id }) => String($id) },
    openapi: {
      openapi: '3.1.0',
      info: {
        title: 'tropsig',
        version: VERSION,
        description: 'Bare keys can be forged. Trust only valid and sealed.',
      },
      components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
    },
  });
  const options = {
    config,
    folder: new KeyFolder(config.keys, (text) => app.log.warn(text)),
    authenticate: requireToken(token),
  };
  for (const routes of [verifyRoute, keyRoutes, signatureRoute, serviceRoutes]) await app.register(routes, options);
  return app;
}
