// Checks a file's seal without any of tropsig's code, by docs/format.md. It needs the ML-DSA of Node 24.
// It exits with 0 only if the seal holds. It skips the tropical steps, which add no security.
import { createHash, createPublicKey, verify } from 'node:crypto';
import { createReadStream, readFileSync } from 'node:fs';

const [VERSION, TYPE, HASH, POLYNOMIALS, FINGERPRINT, COMMENT, SEAL] = [0, 1, 5, 6, 8, 9, 10];

/** The format's CBOR has numbers, bytes, text, arrays and maps. Each starts with its kind and a number. */
function head(major, n) {
  if (n < 24) return Buffer.of(32 * major + n);
  const size = n < 256 ? 1 : n < 65536 ? 2 : 4;
  return Buffer.of(32 * major + 24 + Math.log2(size), ...[n >> 24, n >> 16, n >> 8, n].slice(-size));
}

function encode(value) {
  if (typeof value === 'number') return head(0, value);
  if (Buffer.isBuffer(value)) return Buffer.concat([head(2, value.length), value]);
  if (typeof value === 'string') return Buffer.concat([head(3, value.length), Buffer.from(value)]);
  if (Array.isArray(value)) return Buffer.concat([head(4, value.length), ...value.map(encode)]);
  return Buffer.concat([head(5, value.size), ...[...value].flat().map(encode)]);
}

function decode(bytes) {
  let at = 0;
  const take = (count) => bytes.subarray(at, (at += count));
  const item = () => {
    const first = take(1).readUInt8();
    const [major, size] = [first >> 5, 2 ** ((first & 31) - 24)];
    const n = size < 1 ? first & 31 : take(size).readUIntBE(0, size);
    if (major === 0) return n;
    if (major === 2 || major === 3) return major === 2 ? take(n) : take(n).toString();
    return major === 4 ? Array.from({ length: n }, item) : new Map(Array.from({ length: n }, () => [item(), item()]));
  };
  return item();
}

/** Reads armour or binary. An object has one encoding, so encoding it again must give the same bytes. */
function read(path, type) {
  const file = readFileSync(path);
  const armour = /^\s*-----BEGIN TROPSIG [A-Z ]+-----([^-]+)-----END/.exec(file.toString());
  const bytes = armour ? Buffer.from(armour[1], 'base64') : file;
  const fields = bytes[0] >> 5 === 5 && decode(bytes);
  if (fields && encode(fields).equals(bytes) && fields.get(VERSION) === 1 && fields.get(TYPE) === type) return fields;
  throw new Error(`${path} is not a ${type === 1 ? 'public key' : 'signature'} in armour or binary`);
}

const [file, signaturePath, keyPath, extra] = process.argv.slice(2);
try {
  if (!keyPath || extra) throw new Error('usage: node verify-seal.mjs FILE FILE.tsig KEY.pub');
  const [key, signature] = [read(keyPath, 1), read(signaturePath, 3)];
  if (!key.has(SEAL)) throw new Error('the key is bare: it has no seal, and anyone can forge for it');
  const fingerprint = createHash('sha256').update(encode(key)).digest();
  if (!signature.has(SEAL) || !signature.get(FINGERPRINT)?.equals(fingerprint))
    throw new Error('this key did not seal it');

  const hash = createHash(key.get(HASH));
  for await (const chunk of createReadStream(file)) hash.update(chunk);
  const bare = encode(new Map([...signature].filter(([field]) => field <= POLYNOMIALS)));
  const sealed = encode(['tropsig seal', 1, fingerprint, hash.digest(), signature.get(COMMENT) ?? Buffer.of(), bare]);
  const jwk = { kty: 'AKP', alg: 'ML-DSA-65', pub: key.get(SEAL).toString('base64url') };
  if (!verify(null, sealed, createPublicKey({ format: 'jwk', key: jwk }), signature.get(SEAL)))
    throw new Error('the seal does not hold');
  console.log(`The seal holds, under key ${fingerprint.toString('hex')}.`);
  console.log('The tropical steps were skipped. They add no security.');
} catch (error) {
  console.error(`Not verified: ${error.message}`);
  process.exitCode = 1;
}
