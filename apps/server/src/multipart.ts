import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import { Busboy, type BusboyHeaders } from '@fastify/busboy';
import { MAX_ENCODED_BYTES } from '@tropsig/codec';
import { HASHES, type HashName } from '@tropsig/hash-to-poly';
import { type Digest, TropsigError, VerifyingKey } from '@tropsig/signer';
import { nativeHasher, withFileName } from '@tropsig/signer/node';
import { limitedBody } from './body.js';
import { badRequest } from './problem.js';

/** The parts of a verification. The route's schema demands all three. */
export class Form {
  key?: VerifyingKey;
  signature?: Uint8Array;
  message?: (hash: HashName) => Digest;
}

async function collect(name: string, part: Readable): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of part) {
    length += chunk.length;
    if (length > MAX_ENCODED_BYTES) throw new TropsigError('ERR_TOO_LARGE', `${name}: too large; the limit is 4 MiB`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function readPart(form: Form, name: string, part: Readable): Promise<void> {
  if (name === 'key') {
    const bytes = await collect(name, part);
    form.key = withFileName(name, () => VerifyingKey.decode(bytes));
  } else if (name === 'signature') {
    form.signature = await collect(name, part);
  } else {
    // The key names the hash. Until it has arrived, the message goes through both.
    const hashers = HASHES.map((hash) => nativeHasher(hash));
    for await (const chunk of part) {
      HASHES.forEach((hash, i) => {
        if (hash === (form.key?.params.hash ?? hash)) hashers[i].update(chunk);
      });
    }
    form.message = (hash) => ({ hash, digest: hashers[HASHES.indexOf(hash)].digest() });
  }
}

/** Reads the parts in any order. Each is bytes whether or not it has a file name, and the message is only hashed. */
export function readForm(request: IncomingMessage, limit: number): Promise<Form> {
  const body = Readable.from(limitedBody(request, limit), { objectMode: false });
  return new Promise<Form>((resolve, reject) => {
    const form = new Form();
    const expected = new Set(['key', 'signature', 'message']);
    const reading: Promise<void>[] = [];
    const parser = new Busboy({ headers: request.headers as BusboyHeaders, isPartAFile: () => true });
    parser.on('file', (name, part) => {
      part.on('error', reject);
      if (expected.delete(name)) reading.push(readPart(form, name, part).catch(reject));
      else reject(badRequest('the parts must be key, signature and message, once each'));
    });
    parser.on('finish', () => Promise.all(reading).then(() => resolve(form)));
    parser.on('error', reject);
    body.on('error', reject).pipe(parser);
  }).catch((error: unknown) => {
    body.destroy();
    throw error instanceof TropsigError
      ? error
      : badRequest('the multipart body is cut short, or has a wrong boundary or none');
  });
}
