import { setImmediate } from 'node:timers/promises';
import { type GenerateOptions, SigningKey, TropsigError, type VerifyingKey } from '@tropsig/signer';
import type { FastifyInstance, onRequestAsyncHookHandler } from 'fastify';
import { type KeyFolder, NAME_RULE } from '../key-folder.js';
import { problems } from '../problem.js';
import { addWarning } from '../query.js';
import { armoured, jsonObject, PARAMS, SCHEME, SEALED, TEXT } from './schemas.js';

export interface KeyRouteOptions {
  readonly folder: KeyFolder;
  readonly authenticate: onRequestAsyncHookHandler;
}

export const NAME_PARAMS: object = jsonObject({ name: { ...TEXT, description: NAME_RULE } }, ['name']);

const KEY = { name: TEXT, scheme: SCHEME, params: jsonObject(PARAMS), sealed: SEALED, fingerprint: TEXT };
const ERROR = { description: 'Why the server cannot sign with this key', ...jsonObject({ code: TEXT, detail: TEXT }) };

const UNCHECKED = 'unchecked: this is the clear half of an encrypted key, which anyone can edit';

const SCHEMAS = {
  KeyRequest: jsonObject(
    {
      name: { ...TEXT, description: NAME_RULE },
      scheme: SCHEME,
      seal: { type: 'boolean', description: 'True by default. False makes a bare key, which anyone can forge' },
      ...PARAMS,
      ends: { ...TEXT, enum: ['zero', 'uniform'] },
    },
    ['name'],
  ),
  NewKey: jsonObject({ ...KEY, publicKey: TEXT }),
  KeyList: jsonObject({
    keys: {
      type: 'array',
      items: jsonObject({ ...KEY, unchecked: { type: 'boolean', description: UNCHECKED }, error: ERROR }),
    },
  }),
};

const create = {
  operationId: 'createKey',
  summary: 'Make a key pair',
  security: [{ token: [] }],
  body: { $ref: 'KeyRequest#' },
  response: { 201: { description: 'The new key', $ref: 'NewKey#' }, ...problems(400, 401, 409, 413, 415, 507) },
};

const list = {
  operationId: 'listKeys',
  summary: 'List the keys',
  response: { 200: { description: 'Every key in the folder', $ref: 'KeyList#' }, ...problems() },
};

const get = {
  operationId: 'getPublicKey',
  summary: 'Get a public key',
  params: NAME_PARAMS,
  response: { 200: armoured('The public key. A Warning header says if it is unchecked'), ...problems(400, 404, 422) },
};

function armourOf(key: VerifyingKey): string {
  return Buffer.from(key.encode({ format: 'armour' })).toString();
}

function attempt<Result>(read: () => Result): Result | TropsigError {
  try {
    return read();
  } catch (error) {
    if (error instanceof TropsigError) return error;
    throw error;
  }
}

/** A secret key is expanded once: one that opens gives its own public half. */
function entryFor(folder: KeyFolder, name: string): object {
  const signer = attempt(() => folder.signingKey(name));
  if (signer instanceof SigningKey) return { name, ...signer.verifyingKey };
  const hasHalf = ['ERR_NOT_FOUND', 'ERR_PASSPHRASE_REQUIRED'].includes(signer.code);
  const half = hasHalf ? attempt(() => folder.publicHalf(name)) : signer;
  if (half instanceof TropsigError) return { name, error: { code: half.code, detail: half.message } };
  return { name, ...half.key, unchecked: half.unchecked, error: { code: signer.code, detail: signer.message } };
}

export async function keyRoutes(app: FastifyInstance, { folder, authenticate }: KeyRouteOptions): Promise<void> {
  for (const [$id, schema] of Object.entries(SCHEMAS)) app.addSchema({ $id, ...schema });
  app.post<{ Body: GenerateOptions & { name: string } }>(
    '/v1/keys',
    { schema: create, onRequest: authenticate },
    async (request, reply) => {
      const { name, ...options } = request.body;
      const key = SigningKey.generate(options);
      folder.create(name, key);
      reply.status(201).header('location', `/v1/keys/${name}`);
      return { name, ...key.verifyingKey, publicKey: armourOf(key.verifyingKey) };
    },
  );

  app.get('/v1/keys', { schema: list }, async () => {
    const keys: object[] = [];
    for (const name of folder.names()) {
      keys.push(entryFor(folder, name));
      await setImmediate(); // a long list must not hold up other requests
    }
    return { keys };
  });

  app.get<{ Params: { name: string } }>('/v1/keys/:name', { schema: get }, async (request, reply) => {
    const { key, unchecked } = folder.publicHalf(request.params.name);
    if (unchecked) addWarning(reply, UNCHECKED);
    return armourOf(key);
  });
}
