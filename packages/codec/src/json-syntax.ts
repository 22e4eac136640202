import { malformed, truncated } from './errors.js';

export type JsonObject = Record<string, unknown>;

const MAX_DEPTH = 4;
/** A brace, or a string with the colon that makes it a name. */
const TOKEN = /[{}]|("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?/g;

/** Quotes a name from the input only if it is short and plain, since input may be secret or hostile. */
function quote(name: string): string {
  return /^[\w-]{1,20}$/.test(name) ? ` "${name}"` : '';
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!text.endsWith('}')) throw truncated('the JSON does not end with a closing brace');
    // The engine's own message quotes the input.
    const position = /position (\d+)/.exec(String(error));
    const line = position && text.slice(0, Number(position[1])).split('\n').length;
    throw malformed(`the JSON has a syntax error${line ? ` on line ${line}` : ''}`);
  }
}

/** For valid JSON: refuses an object with two fields of one name, of which JSON.parse silently keeps the last. */
export function checkUniqueNames(text: string): void {
  const open: Set<string>[] = [];
  for (const [token, string, colon] of text.matchAll(TOKEN)) {
    if (token === '{' && open.push(new Set()) > MAX_DEPTH) throw malformed('the JSON is nested too deeply');
    if (token === '}') open.pop();
    if (!colon) continue;
    const name: string = JSON.parse(string);
    const names = open[open.length - 1];
    if (names.has(name)) throw malformed(`the JSON field${quote(name)} appears twice`);
    names.add(name);
  }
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
