import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fastifyStatic from '@fastify/static';
import type { FastifyInstance } from 'fastify';
import { jsonObject, TEXT } from './schemas.js';

/** Health, the OpenAPI document and the two pages. */
export async function serviceRoutes(app: FastifyInstance): Promise<void> {
  const health = {
    operationId: 'getHealth',
    summary: 'Health',
    response: { 200: { description: 'The server is up', ...jsonObject({ status: TEXT }) } },
  };
  app.get('/healthz', { schema: health }, async () => ({ status: 'ok' }));
  app.get('/openapi.json', { schema: { operationId: 'getOpenApi', summary: 'This document' } }, async () =>
    app.swagger(),
  );

  const root = join(import.meta.dirname, '../playground');
  // Each page carries its own Content-Security-Policy. The playground's workers take theirs from this header. The page
  // for downloads has its script inside it, which only its own policy can allow, by the script's hash.
  const own = /Content-Security-Policy" content="([^"]+)"/.exec(readFileSync(join(root, 'verify.html'), 'utf8'))?.[1];
  app.addHook('onRequest', async (request, reply) => {
    const policy = (request.routeOptions.url === '/verify.html' && own) || "script-src 'self' 'wasm-unsafe-eval'";
    reply.header('content-security-policy', `${policy}; connect-src 'none'; frame-ancestors 'none'`);
  });
  await app.register(fastifyStatic, { root, wildcard: false });
}
