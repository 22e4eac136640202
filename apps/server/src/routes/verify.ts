import { type HashName, type Message, TropsigError, type Verification, VerifyingKey } from '@tropsig/signer';
import { nativeHasher, withFileName } from '@tropsig/signer/node';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Config } from '../config.js';
import { Form, readForm } from '../multipart.js';
import { badRequest, PROBLEM_RESPONSE } from '../problem.js';
import { BYTES, jsonObject, SCHEME, SEALED, TEXT } from './schemas.js';

interface JsonBody {
  readonly key: string | object;
  readonly signature: string | object;
  readonly message?: string;
  readonly messageBase64?: string;
  readonly digest?: string;
}

const STORED = { anyOf: [TEXT, { type: 'object' }], description: 'Armour, or the JSON form as text or as an object' };
const JSON_BODY = {
  key: STORED,
  signature: STORED,
  message: { ...TEXT, description: 'Text, taken as UTF-8. Give exactly one of message, messageBase64 and digest' },
  messageBase64: { ...TEXT, description: 'Any bytes, in padded Base64' },
  digest: { ...TEXT, pattern: '^[0-9a-fA-F]{128}$', description: "The message's digest under the key's hash, in hex" },
};
const VERDICT = {
  valid: { type: 'boolean' },
  sealed: SEALED,
  scheme: SCHEME,
  fingerprint: TEXT,
  comment: TEXT,
  cause: { ...TEXT, enum: ['key', 'message', 'step', 'seal'] },
  step: TEXT,
  reason: TEXT,
};

const schema = {
  summary: 'Verify a signature',
  body: {
    content: {
      'application/json': { schema: jsonObject(JSON_BODY, ['key', 'signature']) },
      'multipart/form-data': {
        schema: jsonObject({ key: BYTES, signature: BYTES, message: BYTES }, ['key', 'signature', 'message']),
      },
    },
  },
  response: { 200: { description: 'The verdict', ...jsonObject(VERDICT, ['valid', 'sealed']) }, ...PROBLEM_RESPONSE },
};

function messageOf({ message, messageBase64, digest }: JsonBody, hash: HashName): Message {
  if ([message, messageBase64, digest].filter((field) => field !== undefined).length !== 1) {
    throw badRequest('give exactly one of message, messageBase64 and digest');
  }
  if (digest !== undefined) return { hash, digest: Buffer.from(digest, 'hex') };
  // Buffer forgives bad input, which would verify bytes that the client never meant.
  const [text = '', encoding] =
    message === undefined ? ([messageBase64, 'base64'] as const) : ([message, 'utf8'] as const);
  const bytes = Buffer.from(text, encoding);
  if (bytes.toString(encoding) !== text) throw badRequest(`the message is not valid ${encoding}`);
  const hasher = nativeHasher(hash);
  hasher.update(bytes);
  return { hash, digest: hasher.digest() };
}

function textOf(stored: string | object): string {
  return typeof stored === 'string' ? stored : JSON.stringify(stored);
}

function isForm(body: object): body is Required<Form> {
  return body instanceof Form;
}

function verify(body: JsonBody | Required<Form> | undefined): Verification {
  if (body === undefined) throw badRequest('the body must be JSON or multipart/form-data');
  if (isForm(body)) return body.key.verify(body.signature, body.message(body.key.params.hash));
  const key = withFileName('key', () => VerifyingKey.decode(textOf(body.key)));
  return key.verify(textOf(body.signature), messageOf(body, key.params.hash));
}

export async function verifyRoute(app: FastifyInstance, { config }: { config: Config }): Promise<void> {
  app.addContentTypeParser('multipart/form-data', async (request: FastifyRequest) =>
    readForm(request.raw, config.maxBodyBytes),
  );

  app.post<{ Body: JsonBody | Required<Form> | undefined }>('/v1/verify', { schema }, async (request) => {
    const verdict = verify(request.body);
    if (!verdict.valid && verdict.code) throw new TropsigError(verdict.code, `signature: ${verdict.reason}`);
    return verdict;
  });
}
