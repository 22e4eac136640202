import { join } from 'node:path';
import fastifyStatic from '@fastify/static';
import type { FastifyInstance } from 'fastify';
import { jsonObject, TEXT } from './schemas.js';

/** Health, the OpenAPI document and the playground. */
export async function serviceRoutes(app: FastifyInstance): Promise<void> {
  const health = {
    summary: 'Health',
    response: { 200: { description: 'The server is up', ...jsonObject({ status: TEXT }) } },
  };
  app.get('/healthz', { schema: health }, async () => ({ status: 'ok' }));
  app.get('/openapi.json', { schema: { summary: 'This document' } }, async () => app.swagger());

  // The page carries its own Content-Security-Policy. Its worker takes its policy from this header.
  app.addHook('onRequest', async (_request, reply) => {
    reply.header(
      'content-security-policy',
      "script-src 'self' 'wasm-unsafe-eval'; connect-src 'none'; frame-ancestors 'none'",
    );
  });
  await app.register(fastifyStatic, { root: join(import.meta.dirname, '../playground'), wildcard: false });
}
