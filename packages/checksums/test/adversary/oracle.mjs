// Whether a yes was deserved, by the record of what the owner signed.
import { digestOf, KEYS, LISTS, publicKeyOf, SIGNATURES, SIGNED } from './world.mjs';

const base = (name) => name.split('/').at(-1);
const isSame = (a, b) => (typeof a === 'string' || typeof b === 'string' ? a === b : a.equals(b));
/** In a list from Windows, a name means a file of either spelling. */
const meantBy = (list, name) => (list.includes('\\') ? name.replaceAll('\\', '/') : name);

/** A user is `{ keys, requireSeal, fingerprint, comment }`, where each key and the fingerprint are a signer's name. */
const trusts = ({ keys, requireSeal, fingerprint }, signer) =>
  keys.includes(signer) && (fingerprint ?? signer) === signer && (KEYS[signer].verifyingKey.sealed || !requireSeal);

export const accepts = (user, { signer, comment }) => trusts(user, signer) && (user.comment ?? comment) === comment;

/**
 * The first file that a yes did not deserve. `handed` has `{ name, contents, isLoose }` for each file handed in, where
 * a loose file was named by itself, and so may be found by its base name. With `list`, the user demanded that list.
 * `excuses` says which names the user lets pass unlisted. It never excuses a listed one.
 */
export function undeserved({ handed, list, isWhole, mayUseLists, excuses }, user) {
  const files = handed.filter(({ contents }) => typeof contents !== 'string').map(({ contents }) => contents);
  const digests = new Set([...files, ...(list ? [list] : [])].map((it) => digestOf(it)));
  const isSigned = (bytes) => SIGNED.get(digestOf(bytes))?.some((it) => accepts(user, it));
  const isUsedSignature = (bytes) => {
    const signature = SIGNATURES.get(digestOf(bytes));
    return signature && trusts(user, signature.signer) && digests.has(signature.digest);
  };
  if (files.length === 0) return 'no file at all';

  if (!list) {
    const lists = mayUseLists ? files.filter(isSigned).flatMap((it) => LISTS.get(digestOf(it)) ?? []) : [];
    const isListed = (bytes) => lists.some((entries) => [...entries.values()].some((it) => isSame(it, bytes)));
    // A trusted key with other line ends is still nothing but that key.
    const isKey = (bytes) =>
      mayUseLists && user.keys.some((it) => `${publicKeyOf(it)}` === `${bytes}`.replaceAll('\r', ''));
    const isFine = (it) =>
      isListed(it) || (typeof it !== 'string' && (isSigned(it) || isUsedSignature(it) || isKey(it)));
    // In a folder, a list at the top must find all its files.
    const tops = handed.filter(({ name, contents }) => isWhole && !name.includes('/') && isSigned(contents));
    const byName = new Map(handed.map(({ name, contents }) => [name, contents]));
    const hasSignature = ({ name, contents }) =>
      SIGNATURES.get(digestOf(byName.get(`${name}.tsig`) ?? ''))?.digest === digestOf(contents);
    const lacks = (list, [name, it]) =>
      typeof it !== 'string' && !handed.some((file) => meantBy(list, file.name) === name && isSame(file.contents, it));
    const [lacking] = tops
      .filter(hasSignature)
      .flatMap(({ contents }) => [...(LISTS.get(digestOf(contents)) ?? [])].filter((it) => lacks(contents, it)));
    return handed.find(({ contents }) => !isFine(contents))?.name ?? lacking?.[0];
  }

  const entries = isSigned(list) && LISTS.get(digestOf(list));
  if (!entries) return 'the list';
  const isFine = ({ name: written, contents, isLoose }) => {
    const name = meantBy(list, written);
    const [first, ...rest] = name.split('/');
    const target = entries.get(first);
    const path = typeof target === 'string' && rest.length > 0 ? [target, ...rest].join('/') : name;
    const alike = isLoose ? [...entries.keys()].filter((it) => base(it) === base(name)) : [];
    const wanted = entries.get(path) ?? (alike.length === 1 ? entries.get(alike[0]) : undefined);
    if (wanted !== undefined) return isSame(wanted, contents);
    if (excuses?.(written, isLoose)) return true;
    return typeof contents !== 'string' && (contents.equals(list) || isUsedSignature(contents));
  };
  const isAbsent = ([name, it]) =>
    (isWhole === true || (isWhole === 'files' && typeof it !== 'string')) &&
    !handed.some((it) => meantBy(list, it.name) === name);
  return handed.find((it) => !isFine(it))?.name ?? [...entries].find(isAbsent)?.[0];
}
