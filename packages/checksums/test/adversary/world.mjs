// An owner, all that the owner ever published, and a record of it that shares no code with the verdicts.
// A download is a Map from names to a file's bytes or, for a link, to its target as a string.
import { createHash } from 'node:crypto';
import { SigningKey } from '@tropsig/signer';

export const digestOf = (bytes, hash = 'sha256') => createHash(hash).update(bytes).digest('hex');
const keyFor = (seed, seal = true) => SigningKey.generate({ seed, seal, d: 32 });

/** The adversary holds `mallory`, and also the owner's bare key `study`, since anyone can recover that. */
export const KEYS = {
  alice: keyFor('alice'),
  spare: keyFor('spare'),
  study: keyFor('study', false),
  mallory: keyFor('mallory'),
};
export const publicKeyOf = (signer) => Buffer.from(KEYS[signer].verifyingKey.encode({ format: 'armour' }));

/** By the digest of a file that is nothing but a signature: who signed which digest, under which comment. */
export const SIGNATURES = new Map();
/** By the digest of a message: the same, for each of its signatures. */
export const SIGNED = new Map();
/** By the digest of a list: the download that it describes. */
export const LISTS = new Map();

export function sign(signer, message, wanted) {
  const [digest, comment] = [digestOf(message), signer === 'study' ? undefined : wanted];
  if (!SIGNED.has(digest)) SIGNED.set(digest, []);
  const earlier = SIGNED.get(digest).find((it) => it.signer === signer && it.comment === comment);
  if (earlier) return earlier.bytes;
  const bytes = Buffer.from(KEYS[signer].sign(message, { comment, format: 'armour' }));
  const record = { signer, comment, digest, bytes };
  SIGNED.get(digest).push(record);
  SIGNATURES.set(digestOf(bytes), record);
  return bytes;
}

export function listOf(download, hash, separator = '/') {
  const lineOf = ([name, it]) =>
    typeof it === 'string'
      ? `# tropsig-link ${JSON.stringify([name, it])}\n`
      : `${digestOf(it, hash)}  ${name.replaceAll('/', separator)}\n`;
  const bytes = Buffer.from([...download].map(lineOf).join(''));
  LISTS.set(digestOf(bytes), new Map(download));
  return bytes;
}

/** Each way to publish: which signatures and lists go with the files. */
function shapesOf(signer, comment, files) {
  const signed = (name, bytes) => [
    [name, bytes],
    [`${name}.tsig`, sign(signer, bytes, comment)],
  ];
  const list = (entries, hash, separator) => signed(`${hash.toUpperCase()}SUMS`, listOf(entries, hash, separator));
  const each = files.flatMap(([name, it]) => (typeof it === 'string' || name.includes('/') ? [] : signed(name, it)));
  const older = [...files, ...list(files, 'sha256')];
  const shapes = {
    each,
    list: [...files, ...list(files, 'sha512')],
    'list from Windows': [...files, ...list(files, 'sha512', '\\')],
    'list and each': [...files, ...list(files, 'sha512'), ...each],
    'list of each': [...files, ...each, ...list(new Map([...files, ...each]), 'sha512')],
    'two lists': [...older, ...list(files, 'sha512')],
    'list of a list': [...older, ...list(older, 'sha512')],
  };
  return Object.entries(shapes).map(([shape, entries]) => ({ signer, comment, shape, download: new Map(entries) }));
}

function filesOf(version) {
  const text = (name) => [name, Buffer.from(`${name} of release ${version}\n`)];
  return [
    ...['app.zip', 'install.sh', 'v1/tool', 'v2/tool'].map(text),
    ...(version === 1 ? [text('withdrawn.dll')] : [text('v2/doc/notes'), ['latest', 'v2']]),
    ...(version === 3 ? ['alice', 'spare'].map((signer) => [`${signer}.pub`, publicKeyOf(signer)]) : []),
  ];
}

export const RELEASES = ['alice', 'alice', 'spare'].flatMap((signer, i) =>
  shapesOf(signer, `release ${i + 1}`, filesOf(i + 1)),
);
