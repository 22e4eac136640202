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

function textOf(value: unknown): string {
  return JSON.stringify(value, (_, part: unknown) => {
    if (typeof part === 'bigint') return String(part);
    if (isListable(part)) return part.toArray();
    if (part instanceof Map || part instanceof Set || ArrayBuffer.isView(part))
      return Array.from(part as Iterable<unknown>);
    const isRecord = typeof part === 'object' && part !== null && !Array.isArray(part);
    return isRecord ? Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)) : part;
  });
}

export function isSame(a: unknown, b: unknown): boolean {
  return textOf(a) === textOf(b);
}

function childrenOf(value: unknown): [string, unknown][] {
  return typeof value === 'object' && value !== null ? Object.entries(isListable(value) ? value.toArray() : value) : [];
}

export function hasEntries(value: unknown): boolean {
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
