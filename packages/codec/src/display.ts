// What may be shown to a person, in a terminal, a log or a page.

/**
 * Escapes whatever could move the cursor, start a line or reorder text. The escapes are JSON's, so JSON stays valid.
 *
 * @example
 * printable('a\nb'); // 'a\\u000ab'
 */
export function printable(text: string): string {
  const escapeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replace(/[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu, escapeUnit);
}

/** How a stored object starts in each form, also once it is wrapped in Base64 or hex, or has lost its zero bytes. */
const KEY_TEXT = [
  /--\s*(?:BEGIN|END)\s*[A-Z ]*(?:KEY|SIGNATURE)/,
  /^[^{]*\{.*\b(?:tropsig|polynomials|seal)\\*["']?\s*:/s,
  /(?:^|[\s"'=])(?:[pqr][AQgw]ABAQ[A-Q]C|LS0tLS1CRUdJTi|ewogICJ0cm9wc2ln|eyJ0cm9wc2ln|[aA].0001010[1-4]02)/,
  // biome-ignore lint/suspicious/noControlCharactersInRegex: the binary form's header
  /\x01\x01[\x01-\x04]\x02/,
];

/** Whether text that should be a name holds the contents of a key or the like, and so must not be shown. */
export function looksLikeKey(text: string): boolean {
  // No system takes a path this long, and the patterns are slow on megabytes.
  return text.length > 32768 || KEY_TEXT.some((pattern) => pattern.test(text));
}
