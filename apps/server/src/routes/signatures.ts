import type { FastifyInstance } from 'fastify';
import { limitedBody } from '../body.js';
import type { Config } from '../config.js';
import { problems } from '../problem.js';
import { checkQueryText } from '../query.js';
import { type KeyRouteOptions, NAME_PARAMS } from './keys.js';
import { armoured, BYTES, jsonObject, TEXT } from './schemas.js';

const schema = {
  operationId: 'sign',
  summary: 'Sign the body, byte for byte',
  security: [{ token: [] }],
  params: NAME_PARAMS,
  querystring: jsonObject({ comment: { ...TEXT, description: 'Text for the seal to cover, up to 1024 bytes' } }),
  body: { content: { '*/*': { schema: BYTES } } },
  response: { 200: armoured('The signature'), ...problems(400, 401, 404, 413, 422) },
};

interface Route {
  Params: { name: string };
  Querystring: { comment?: string };
}

export async function signatureRoute(
  app: FastifyInstance,
  { folder, authenticate, config }: KeyRouteOptions & { config: Config },
): Promise<void> {
  // No content type, however malformed, may stand between the body and the hash.
  app.addHook('onRequest', async (request) => {
    request.raw.headers['content-type'] = 'application/octet-stream';
  });
  app.addContentTypeParser('application/octet-stream', (_request, _body, done) => done(null));

  app.post<Route>('/v1/keys/:name/signatures', { schema, onRequest: authenticate }, async (request) => {
    checkQueryText(request);
    const key = folder.signingKey(request.params.name);
    const options = { comment: request.query.comment, format: 'armour' } as const;
    return Buffer.from(await key.signStream(limitedBody(request.raw, config.maxBodyBytes), options)).toString();
  });
}
