// Fastify passes on a query that does not decode as it stands, and a route without a schema for one ignores it.

import type { FastifyReply, FastifyRequest } from 'fastify';
import { badRequest } from './problem.js';

function queryOf({ url }: FastifyRequest): string {
  return /[?#](.*)/s.exec(url)?.[1] ?? '';
}

function decoded(text: string): string | undefined {
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}

/** Refuses a query whose text would not be what its sender wrote. */
export function checkQueryText(request: FastifyRequest): void {
  const text = decoded(queryOf(request));
  if (text === undefined || /[^!-~]|#/.test(request.url) || text.includes('\ufffd')) {
    throw badRequest('the query must be percent-encoded UTF-8 that is not damaged; write % as %25');
  }
}

/** `text` is our own, and plain ASCII. */
export function addWarning(reply: FastifyReply, text: string): void {
  reply.header('warning', [reply.getHeader('warning'), `199 - "${text}"`].filter(Boolean).join(', '));
}

export function warnOfUnusedQuery(request: FastifyRequest, reply: FastifyReply): void {
  const { url = '', schema } = request.routeOptions;
  if (url.startsWith('/v1/') && !schema?.querystring && queryOf(request) !== '')
    addWarning(reply, 'this route does not use the query');
}
