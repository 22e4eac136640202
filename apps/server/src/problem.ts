// Every error leaves as an RFC 9457 problem document.

import { STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import { TropsigError } from '@tropsig/signer';
import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';

const MEDIA_TYPE = 'application/problem+json';
/** How long the rest of a refused body is discarded, so that the client gets to read the answer. */
const LINGER_MS = 5000;

/** A library error is the client's fault, 400, unless it is listed here or thrown as an HttpError. */
const STATUS_OF: Record<string, number> = { ERR_TOO_LARGE: 413, ERR_SIGNING_FAILED: 422 };
const CODE_OF: Record<number, string> = {
  408: 'ERR_TIMEOUT',
  413: 'ERR_TOO_LARGE',
  415: 'ERR_MEDIA_TYPE',
  431: 'ERR_TOO_LARGE',
};

export class HttpError extends TropsigError {
  readonly status: number;

  constructor(status: number, code: TropsigError['code'], message: string) {
    super(code, message);
    this.status = status;
  }
}

export function badRequest(message: string): HttpError {
  return new HttpError(400, 'ERR_BAD_REQUEST', message);
}

interface Problem {
  readonly type: 'about:blank';
  readonly title: string | undefined;
  readonly status: number;
  readonly code: string;
  readonly detail: string;
}

function problem(status: number, detail: string, code: string = CODE_OF[status] ?? 'ERR_BAD_REQUEST'): Problem {
  return { type: 'about:blank', title: STATUS_CODES[status], status, code, detail };
}

function problemFor(error: unknown): Problem {
  if (error instanceof HttpError) return problem(error.status, error.message, error.code);
  if (error instanceof TropsigError) return problem(STATUS_OF[error.code] ?? 400, error.message, error.code);
  const { statusCode = 500, message, validation } = error as FastifyError;
  if (statusCode >= 500) return problem(500, 'the server failed; its log has the cause', 'ERR_INTERNAL');
  if ((error as FastifyError).code === 'FST_ERR_BAD_URL') return problem(400, 'the URL is not percent-encoded UTF-8');
  if (statusCode === 415)
    return problem(415, 'the Content-Type must be application/json or, to verify, multipart/form-data');
  const { additionalProperty, allowedValues } = validation?.[0].params ?? {};
  // A long name may be a key or a token, sent in the wrong place.
  const specifics = /^[\w-]{1,20}$/.test(String(additionalProperty ?? '')) ? additionalProperty : allowedValues;
  return problem(statusCode, specifics === undefined ? message : `${message}: ${specifics}`);
}

export function sendProblem(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const body = problemFor(error);
  if (body.status >= 500) request.log.error({ err: error }, 'request failed');
  const { raw } = request;
  if (!raw.complete) {
    // A listener, and not only `resume`, so that the body also flows once an abandoned reader lets go of it.
    raw.on('data', () => {}).resume();
    setTimeout(() => raw.complete || raw.socket.destroy(), LINGER_MS).unref();
  }
  reply.removeHeader('connection').status(body.status).type(MEDIA_TYPE).send(JSON.stringify(body));
}

/** For what Node refuses before Fastify sees a request. */
export function answerClientError(error: NodeJS.ErrnoException, socket: Socket): void {
  const known: Record<string, Problem> = {
    ERR_HTTP_REQUEST_TIMEOUT: problem(408, 'the request took too long to arrive'),
    HPE_HEADER_OVERFLOW: problem(431, 'the headers are too large'),
  };
  const answer = known[error.code ?? ''] ?? problem(400, 'the request is not valid HTTP');
  const body = JSON.stringify(answer);
  const headers = `Content-Type: ${MEDIA_TYPE}\r\nContent-Length: ${body.length}\r\nConnection: close`;
  if (socket.writable) socket.write(`HTTP/1.1 ${answer.status} ${answer.title}\r\n${headers}\r\n\r\n${body}`);
  socket.destroy();
}

const text = { type: 'string' } as const;
export const PROBLEM_SCHEMA = {
  $id: 'Problem',
  description: 'An RFC 9457 problem, with a stable code',
  type: 'object',
  properties: { type: text, title: text, status: { type: 'integer' }, code: text, detail: text },
} as const;

const MEANINGS = {
  400: 'The request does not fit the route, or holds something that cannot be read',
  401: 'The token is missing or wrong',
  404: 'There is no such key',
  409: 'The name is taken',
  413: 'The body, or a part of it, is past its limit',
  415: 'The Content-Type is not one that the route takes',
  422: 'The stored key is damaged, has a passphrase, or cannot sign this',
  429: 'The rate limit is reached',
  507: "The server's disk is full",
  default: 'Any other error',
} as const;

/** The error responses of a route's schema: these, and those that every route has. */
export function problems(...statuses: (keyof typeof MEANINGS)[]): object {
  const content = { [MEDIA_TYPE]: { schema: { $ref: 'Problem#' } } };
  return Object.fromEntries(
    [...statuses, 429 as const, 'default' as const].map((status) => [
      status,
      { description: MEANINGS[status], content },
    ]),
  );
}
