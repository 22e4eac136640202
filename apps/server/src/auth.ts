import { createHash, timingSafeEqual } from 'node:crypto';
import type { onRequestAsyncHookHandler } from 'fastify';
import { HttpError } from './problem.js';

/** Hashing first gives the comparison inputs of one length, so the token's length does not show either. */
function digest(token: string): Buffer {
  return createHash('sha256').update(token).digest();
}

/** A hook for `onRequest`, which runs before any of the body is read. */
export function requireToken(token: string): onRequestAsyncHookHandler {
  const expected = digest(token);
  return async (request, reply) => {
    const given = /^Bearer +(.+)$/i.exec(request.headers.authorization ?? '')?.[1] ?? '';
    if (timingSafeEqual(digest(given), expected)) return;
    reply.header('www-authenticate', 'Bearer');
    throw new HttpError(
      401,
      'ERR_UNAUTHORIZED',
      "this route needs the header Authorization: Bearer, with the server's token",
    );
  };
}
