// Reads a sum of monomials. Sums are not multiplied out, so the work is linear in the text and the degree.
//
//   sum      = term { ("⊕" | "+") term }
//   term     = monomial | "(" monomial ")"
//   monomial = factor { ("⊗" | "*") factor }        the sign may be left out before x: 3x
//   factor   = integer | "(" integer ")" | ε | "x" [ "^" power | "^⊗" power | "^{⊗" power "}" | superscript ]

import { checkDegree, overflow } from './coefficients.js';
import { TropsigError } from './error.js';

const SPACE = /\s*/y;
const PLUS = /[⊕+]/y;
const TIMES = /[⊗*]|(?=x)/y;
const OPEN = /\((?!\s*[-−]?\d+\s*\))/y;
const CLOSE = /\)/y;
const INTEGER = /([-−]?\d+)|\(\s*([-−]?\d+)\s*\)/y;
const EPSILON = /[εϵ∞]|inf(?:inity)?|eps(?:ilon)?/iy;
const VARIABLE = /x/y;
const POWER = /\^\s*(?:⊗\s*)?(\d+)|\^\{\s*(?:⊗\s*)?(\d+)\s*\}/y;
const SUPERSCRIPT = /[⁰¹²³⁴⁵⁶⁷⁸⁹]+/y;
const END = /$/y;

class Scanner {
  readonly #text: string;
  #at = 0;

  constructor(text: string) {
    this.#text = text;
  }

  /** Skips white space, then consumes the token if it is next. Returns the group that matched, or else all of it. */
  take(token: RegExp): string | undefined {
    SPACE.lastIndex = this.#at;
    SPACE.test(this.#text);
    this.#at = token.lastIndex = SPACE.lastIndex;
    const match = token.exec(this.#text);
    if (!match) return undefined;
    this.#at = token.lastIndex;
    return match[1] ?? match[2] ?? match[0];
  }

  skip(token: RegExp): boolean {
    return this.take(token) !== undefined;
  }

  expected(what: string): TropsigError {
    const where = this.#at < this.#text.length ? `at character ${this.#at + 1}` : 'at the end';
    return new TropsigError('ERR_SYNTAX', `expected ${what} ${where}`);
  }
}

function safe(value: number): number {
  if (!Number.isSafeInteger(value)) throw overflow();
  return value;
}

function monomial(scanner: Scanner): { coefficient: number; degree: number } {
  let coefficient = 0;
  let degree = 0;
  let epsilon = false;
  do {
    const integer = scanner.take(INTEGER);
    if (integer !== undefined) coefficient = safe(coefficient + safe(Number(integer.replace('−', '-'))));
    else if (scanner.skip(EPSILON)) epsilon = true;
    else if (scanner.skip(VARIABLE))
      degree += Number(scanner.take(POWER) ?? scanner.take(SUPERSCRIPT)?.normalize('NFKC') ?? 1);
    else throw scanner.expected('an integer, x or ε');
  } while (scanner.skip(TIMES));
  checkDegree(degree);
  return { coefficient: epsilon ? Infinity : coefficient, degree };
}

export function parse(text: string): Float64Array {
  if (typeof text !== 'string') throw new TropsigError('ERR_INVALID_ARGUMENT', 'the text to parse must be a string');
  const scanner = new Scanner(text);
  const terms = new Map<number, number>();
  let length = 0;
  do {
    const bracketed = scanner.skip(OPEN);
    const { coefficient, degree } = monomial(scanner);
    if (bracketed && !scanner.skip(CLOSE)) throw scanner.expected('⊗ or a closing bracket');
    terms.set(degree, Math.min(coefficient, terms.get(degree) ?? Infinity));
    length = Math.max(length, degree + 1);
  } while (scanner.skip(PLUS));
  if (!scanner.skip(END)) throw scanner.expected('⊕ (or +) before the next term');

  const values = new Float64Array(length).fill(Infinity);
  for (const [degree, coefficient] of terms) values[degree] = coefficient;
  return values;
}
