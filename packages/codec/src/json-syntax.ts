import { TropsigError } from '@tropsig/scheme-core';
import { malformed, truncated } from './errors.js';

export type JsonObject = Record<string, unknown>;

/** Far above what any key or signature has. Parsing a million empty objects would take most of a second. */
const MAX_TOKENS = 1000;
const MAX_COMMAS = 200_000;

/** Quotes a name from the input only if it is short and plain, since input may be secret or hostile. */
function quote(name: string): string {
  return /^[\w-]{1,20}$/.test(name) ? ` "${name}"` : '';
}

/** Just past the quote that closes the string. A regular expression is far slower on megabytes of escapes. */
function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let backslashes = 0;
    while (text[end - 1 - backslashes] === '\\') backslashes++;
    if (backslashes % 2 === 0) return end + 1;
  }
  return text.length;
}

function tooManyParts(tokens: readonly string[]): TropsigError {
  const quoted = tokens.length > MAX_TOKENS && tokens.slice(-10).every((token) => /^"-?\d+"$/.test(token));
  if (quoted) return malformed('the JSON has numbers in quotes; a coefficient must be a plain integer');
  return new TropsigError('ERR_TOO_LARGE', 'the JSON has far more parts than a key or signature');
}

/** The strings, colons, braces and opening brackets, in order. */
function tokensOf(text: string): string[] {
  const tokens: string[] = [];
  let commas = 0;
  for (let at = 0; at < text.length; ) {
    const char = text[at];
    const end = char === '"' ? endOfString(text, at) : at + 1;
    if (char === ',') commas++;
    if (char === '"' || char === ':' || char === '{' || char === '}' || char === '[') tokens.push(text.slice(at, end));
    if (tokens.length > MAX_TOKENS || commas > MAX_COMMAS) throw tooManyParts(tokens);
    at = end;
  }
  return tokens;
}

/** Whether more follows the brace that closes the first object. */
function hasSecondObject(tokens: readonly string[]): boolean {
  let depth = 0;
  const close = tokens.findIndex((token) => {
    depth += Number(token === '{') - Number(token === '}');
    return depth === 0;
  });
  return tokens[0] === '{' && close > 0 && tokens.includes('"tropsig"', close);
}

function syntaxError(text: string, tokens: readonly string[], error: unknown): TropsigError {
  if (hasSecondObject(tokens)) {
    return new TropsigError('ERR_AMBIGUOUS', 'there is more than one key or signature in JSON; keep only one');
  }
  if (!text.trimEnd().endsWith('}')) return truncated('the JSON does not end with a closing brace');
  // Python's json module writes these.
  if (/[:,[]\s*(?:-?Infinity|NaN)\b/.test(text)) return malformed('JSON has no Infinity or NaN; write null for ε');
  // The engine's own message quotes the input.
  const position = /position (\d+)/.exec(String(error));
  const line = position && text.slice(0, Number(position[1])).split('\n').length;
  return malformed(`the JSON has a syntax error${line ? ` on line ${line}` : ''}`);
}

function checkUniqueNames(tokens: readonly string[]): void {
  const open: Set<string>[] = [];
  for (const [i, token] of tokens.entries()) {
    if (token === '{') open.push(new Set());
    if (token === '}') open.pop();
    if (tokens[i + 1] !== ':') continue;
    const name: string = JSON.parse(token);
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
    throw syntaxError(text, tokens, error);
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
