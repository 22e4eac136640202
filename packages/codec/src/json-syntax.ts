import { TropsigError } from '@tropsig/scheme-core';
import { malformed, truncated } from './errors.js';

export type JsonObject = Record<string, unknown>;

/** Far above what any key or signature has. Parsing a million empty objects would take most of a second. */
const MAX_TOKENS = 1000;
const MAX_COMMAS = 200_000;
/** A bracket that opens, a brace that closes, or a string with the colon that makes it a name. */
const TOKEN = /[{[}]|("[^"\\]*(?:\\.[^"\\]*)*"?)(\s*:)?/gs;

/** Quotes a name from the input only if it is short and plain, since input may be secret or hostile. */
function quote(name: string): string {
  return /^[\w-]{1,20}$/.test(name) ? ` "${name}"` : '';
}

function tokensOf(text: string): RegExpExecArray[] {
  const tokens: RegExpExecArray[] = [];
  let commas = 0;
  let at = 0;
  const countUpTo = (end: number): void => {
    for (; at < end; at++) if (text[at] === ',') commas++;
  };
  for (const token of text.matchAll(TOKEN)) {
    if (tokens.push(token) > MAX_TOKENS) break;
    countUpTo(token.index);
    at += token[0].length;
  }
  countUpTo(text.length);
  if (tokens.length > MAX_TOKENS || commas > MAX_COMMAS) {
    const quoted = tokens.length > MAX_TOKENS && tokens.slice(-10).every(([token]) => /^"-?\d+"$/.test(token));
    if (quoted) throw malformed('the JSON has numbers in quotes; a coefficient must be a plain integer');
    throw new TropsigError('ERR_TOO_LARGE', 'the JSON has far more parts than a key or signature');
  }
  return tokens;
}

function syntaxError(text: string, error: unknown): TropsigError {
  if (!text.trimEnd().endsWith('}')) return truncated('the JSON does not end with a closing brace');
  // Python's json module writes these.
  if (/[:,[]\s*(?:-?Infinity|NaN)\b/.test(text)) return malformed('JSON has no Infinity or NaN; write null for ε');
  // The engine's own message quotes the input.
  const position = /position (\d+)/.exec(String(error));
  const line = position && text.slice(0, Number(position[1])).split('\n').length;
  return malformed(`the JSON has a syntax error${line ? ` on line ${line}` : ''}`);
}

function checkUniqueNames(tokens: readonly RegExpExecArray[]): void {
  const open: Set<string>[] = [];
  for (const [token, string, colon] of tokens) {
    if (token === '{') open.push(new Set());
    if (token === '}') open.pop();
    if (!colon) continue;
    const name: string = JSON.parse(string);
    const names = open[open.length - 1];
    if (names.has(name)) throw malformed(`the JSON field${quote(name)} appears twice`);
    names.add(name);
  }
}

/**
 * JSON.parse, for untrusted text that holds keys or signatures. It bounds the number of values before it parses,
 * refuses a repeated field instead of keeping the last, and quotes no value in its errors.
 */
export function parseJson(text: string): unknown {
  const tokens = tokensOf(text);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw syntaxError(text, error);
  }
  checkUniqueNames(tokens);
  return value;
}

/** Returns the value as an object whose fields are all among `known`. */
export function objectWith(value: unknown, known: readonly string[], what: string): JsonObject {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw malformed(`${what} must be a JSON object with the fields ${known.join(', ')}`);
  }
  const unknown = Object.keys(value).find((name) => !known.includes(name));
  if (unknown !== undefined) throw malformed(`${what} has an unknown field${quote(unknown)}`);
  return value as JsonObject;
}
