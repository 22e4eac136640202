// Says what is wrong with text that did not read as armour, in a user's words and by line. None quotes the text.

import { TropsigError } from '@tropsig/scheme-core';
import { malformed, truncated } from './errors.js';
import { isWhiteSpace } from './text.js';

const LINE_END = /\r\n?|\n/;
const AGAIN = 'copy it again, whole';

/** Twice the longest armour. Only text up to here is unquoted or studied line by line, so that megabytes stay quick. */
export const MAX_STUDIED: number = 2 ** 19;

/** The numbers, from 1, of the lines on which these positions fall, when white space is not counted. */
function linesAt(text: string, ...positions: number[]): number[] {
  const lines = positions.map(() => 0);
  for (let i = 0, line = 1, seen = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === 10 || (code === 13 && text.charCodeAt(i + 1) !== 10)) line++;
    if (isWhiteSpace(code)) continue;
    for (let k = 0; k < positions.length; k++) if (positions[k] === seen) lines[k] = line;
    seen++;
  }
  return lines;
}

export function noEnd(text: string, begin: number): TropsigError {
  return truncated(`the armour has no END line to match its BEGIN on line ${linesAt(text, begin)}; ${AGAIN}`);
}

export function twoObjects(text: string, ...starts: number[]): TropsigError {
  const [first, second] = linesAt(text, ...starts).sort((a, b) => a - b);
  const message = `there is more than one key or signature, on lines ${first} and ${second}; keep only one`;
  return new TropsigError('ERR_AMBIGUOUS', message);
}

/** The first line of a body that is not as long as its neighbours, if the lines are otherwise regular. */
function oddLine(text: string, begin: number, end: number): number | undefined {
  const lengths = text
    .split(LINE_END, end - 1)
    .map((line, index) => ({ number: index + 1, length: line.replace(/\s+/g, '').length }))
    .filter(({ number, length }) => number > begin && length > 0);
  const usual = lengths[(lengths.length >> 1) - 1]?.length;
  const odd = lengths.filter(({ length }, i) => (i === lengths.length - 1 ? length > usual : length !== usual));
  return lengths.length >= 4 && odd.length === 1 ? odd[0].number : undefined;
}

/** For a body that starts at `start`. `cause` is the binary reader's error, if the Base64 itself was sound. */
export function damagedBody(text: string, body: string, start: number, cause?: TropsigError): TropsigError {
  const stray = body.search(/[^A-Za-z0-9+/=]|=[^=]/);
  const [begin, end, strayLine] = linesAt(text, start - 1, start + body.length, start + stray);
  if (stray >= 0)
    return malformed(`the armour is damaged: line ${strayLine} has a character that is no part of its Base64`);
  const odd = text.length <= MAX_STUDIED && oddLine(text, begin, end);
  const where = begin === end ? `on line ${begin}` : `between lines ${begin} and ${end}`;
  const fault = odd
    ? `line ${odd} has lost or gained Base64 characters`
    : cause
      ? `a line is missing, repeated or changed ${where}`
      : `the Base64 ${where} has lost, gained or changed a character`;
  return new TropsigError(cause?.code ?? 'ERR_MALFORMED', `the armour is damaged: ${fault}; ${AGAIN}`);
}

/** What a text without a BEGIN line is instead, where that can be told. */
export function whyNoArmour(whole: string): string | undefined {
  const text = whole.slice(0, MAX_STUDIED);
  const lineOf = (pattern: RegExp): number => {
    const at = text.search(pattern);
    return at < 0 ? 0 : text.slice(0, at).split(LINE_END).length;
  };
  const start = text.trimStart().replace(/^["']/, '');
  if (/^(?:LS0tLS1CRUdJTi|77u\/LS0tLS1CRUdJTi|\/\/4tAC0ALQAtAC0A|ewogICJ0cm9wc2ln|eyJ0cm9wc2ln)/.test(start)) {
    return 'the whole file is wrapped in Base64, from line 1; decode it first, as with base64 -d';
  }
  const mangled = lineOf(/BEGIN.{0,6}TROPSIG/i);
  if (mangled) return `the BEGIN on line ${mangled} is altered; it must be in capitals, between five plain hyphens`;
  const end = lineOf(/END.{0,6}TROPSIG/i);
  if (end) return `the armour that ends on line ${end} has lost its BEGIN line; ${AGAIN}`;
  if (/^[pqr][AQgw]ABAQ[A-Q]C/.test(start)) {
    return 'it is Base64 without BEGIN and END lines, from line 1; put them back, or decode it, as with base64 -d';
  }
  return text.includes('-----BEGIN ') ? "it holds another program's armour" : undefined;
}
