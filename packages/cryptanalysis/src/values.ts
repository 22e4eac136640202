// Keys and signatures of any structure: numbers, lists, records, and objects such as Polynomial that `from` rebuilds.

import type { Sampler } from '@tropsig/scheme-core';

export type Parts = Readonly<Record<string, unknown>>;

export interface Listable {
  toArray(): unknown[];
  constructor: { from(list: unknown[]): Listable };
}

export function isListable(value: unknown): value is Listable {
  const { toArray, constructor: type } = Object(value);
  return typeof toArray === 'function' && typeof type?.from === 'function';
}

export function partOf(value: unknown, name: string): unknown {
  return Object(value)[name];
}

export function mapParts(parts: object, change: (part: unknown) => unknown): Parts {
  return Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, change(part)]));
}

function childrenOf(value: unknown): [string, unknown][] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(
    isListable(value) ? value.toArray() : value instanceof Map || value instanceof Set ? [...value] : value,
  );
}

export function isSame(a: unknown, b: unknown): boolean {
  if (a === b || typeof a !== 'object' || typeof b !== 'object') return a === b;
  if (isListable(a) && isListable(b)) return JSON.stringify(a.toArray()) === JSON.stringify(b.toArray());
  const [ours, theirs] = [childrenOf(a), new Map(childrenOf(b))];
  return ours.length === theirs.size && ours.every(([name, child]) => isSame(child, theirs.get(name)));
}

export function hasEntries(value: unknown): boolean {
  if (isListable(value)) return value.toArray().some(hasEntries);
  if (value instanceof Map || value instanceof Set) return false;
  return (
    typeof value === 'bigint' || Number.isFinite(value) || childrenOf(value).some(([, child]) => hasEntries(child))
  );
}

/** A copy, of a value that has entries, in which one is higher or lower by 1. */
export function withOneChanged(value: unknown, sampler: Sampler): unknown {
  if (typeof value === 'bigint') return value + BigInt(2 * sampler.integer(1) - 1);
  if (typeof value === 'number') return value + 2 * sampler.integer(1) - 1;
  if (isListable(value)) return value.constructor.from(withOneChanged(value.toArray(), sampler) as unknown[]);
  const children = childrenOf(value).filter(([, child]) => hasEntries(child));
  const [name, child] = children[sampler.integer(children.length - 1)];
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  const copy = isList
    ? Object(value).constructor.from(value)
    : Object.assign(Object.create(Object.getPrototypeOf(value)), value);
  return Object.assign(copy, { [name]: withOneChanged(child, sampler) });
}

/** By its code, since the error may come from another copy of our packages. */
export function isSigningFailure(error: unknown): error is Error {
  return partOf(error, 'code') === 'ERR_SIGNING_FAILED';
}
