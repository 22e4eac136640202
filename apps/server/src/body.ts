import type { IncomingMessage } from 'node:http';
import { badRequest, HttpError } from './problem.js';

/** The chunks of a request's body, up to a limit. Stopping early leaves the connection able to carry the answer. */
export async function* limitedBody(request: IncomingMessage, limit: number): AsyncGenerator<Buffer> {
  const tooLarge = (): HttpError =>
    new HttpError(413, 'ERR_TOO_LARGE', `the body is above the limit of ${limit} bytes`);
  if (Number(request.headers['content-length']) > limit) throw tooLarge();
  let length = 0;
  try {
    for await (const chunk of request.iterator({ destroyOnReturn: false })) {
      length += chunk.length;
      if (length > limit) break;
      yield chunk;
    }
  } catch {
    throw badRequest('the connection ended before the body did');
  }
  if (length > limit) throw tooLarge();
}
