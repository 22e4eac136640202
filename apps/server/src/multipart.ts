// A streaming reader of multipart/form-data (RFC 7578). The libraries for this skip what they cannot place, and a
// verdict must cover every byte that was sent, so this one refuses it.

import { MIMEType } from 'node:util';
import { badRequest, type HttpError } from './problem.js';

const MAX_HEADER_BYTES = 16384;
const MAX_PADDING = 64;
const PARAMETER = /;[ \t]*([\w*-]+)[ \t]*=[ \t]*(?:"((?:[^"\\]|\\.)*)"|([^\s;"]*))[ \t]*/gsy;

export interface Part {
  readonly name: string;
  /** It must be read to its end before the next part is asked for. */
  readonly bytes: AsyncIterable<Buffer>;
}

function cutShort(): HttpError {
  return badRequest('the multipart body is cut short, or has a wrong boundary or none');
}

class Scanner {
  readonly #chunks: AsyncIterator<Buffer>;
  /** The first delimiter has no line end before it, so one is supplied. */
  #held: Buffer = Buffer.from('\r\n');

  constructor(chunks: AsyncIterable<Buffer>) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  async #fill(): Promise<boolean> {
    const { done, value } = await this.#chunks.next();
    if (!done) this.#held = this.#held.length === 0 ? value : Buffer.concat([this.#held, value]);
    return !done;
  }

  #take(count: number, skipped: number = 0): Buffer {
    const taken = this.#held.subarray(0, count);
    this.#held = this.#held.subarray(count + skipped);
    return taken;
  }

  /** The bytes before a marker, which is consumed too. Without a marker, all that is left. */
  async *until(marker?: string): AsyncGenerator<Buffer> {
    do {
      const at = marker ? this.#held.indexOf(marker, 0, 'latin1') : -1;
      if (marker && at >= 0) return yield this.#take(at, marker.length);
      // A marker that is not found at once starts with CR, and may go on in the next chunk.
      const start = marker ? this.#held.indexOf(13, Math.max(0, this.#held.length - marker.length)) : -1;
      yield this.#take(start < 0 ? this.#held.length : start);
    } while (await this.#fill());
    if (marker) throw cutShort();
  }

  async textUntil(marker?: string): Promise<string> {
    let text = '';
    for await (const chunk of this.until(marker)) {
      text += chunk.toString('latin1');
      if (text.length > MAX_HEADER_BYTES) throw badRequest('the multipart body has over 16 KiB outside its parts');
    }
    return text;
  }

  async startsWith(text: string): Promise<boolean> {
    while (this.#held.length < text.length) if (!(await this.#fill())) throw cutShort();
    return this.#held.toString('latin1', 0, text.length) === text;
  }
}

function boundaryIn(contentType: string): string {
  let boundary: string | null = null;
  try {
    boundary = new MIMEType(contentType).params.get('boundary');
  } catch {
    // It has no boundary that can be read.
  }
  if (!boundary) throw cutShort();
  return boundary;
}

/** `lines` are a part's headers. */
function nameIn(lines: readonly string[]): string {
  if (!lines.every((line) => /^\w[\w-]*:[^\r\n]*$/.test(line))) throw badRequest('a part has a malformed header');
  const [disposition, second] = lines.filter((line) => /^content-disposition:/i.test(line));
  const rest = /^[^:]*:[ \t]*form-data[ \t]*(;.*)$/is.exec(disposition ?? '')?.[1] ?? '';
  const parameters = [...rest.matchAll(PARAMETER)];
  const names = parameters.filter(([, parameter]) => parameter.toLowerCase() === 'name');
  // Some clients leave the quotes and backslashes of a file's name unescaped, so what follows one is not parsed.
  const unparsed = rest.slice(parameters.map(([text]) => text).join('').length);
  if (second !== undefined || names.length !== 1 || /;\s*name\s*=/i.test(unparsed)) {
    throw badRequest('every part must have one Content-Disposition: form-data, with one name');
  }
  return names[0][2] ?? names[0][3];
}

function inContent(): HttpError {
  return badRequest(
    'a part contains the boundary, or bytes follow the last; end each part with CRLF, or choose another boundary',
  );
}

/**
 * Refuses a boundary that starts or ends a line within a part. Its sender meant a new part there, as after a bare LF, and
 * a demand in that part would go unheeded.
 */
async function* withoutBoundary(bytes: AsyncIterable<Buffer>, boundary: string): AsyncGenerator<Buffer> {
  let tail: Buffer = Buffer.alloc(0);
  for await (const chunk of bytes) {
    const window = Buffer.concat([tail, chunk]);
    for (let at = window.indexOf(boundary, 0, 'latin1'); at >= 0; at = window.indexOf(boundary, at + 1, 'latin1')) {
      const after = window.toString('latin1', at + boundary.length, at + boundary.length + MAX_PADDING);
      if (window[at - 1] === 10 || window[at - 1] === 13 || /^[ \t]*[\r\n]/.test(after)) throw inContent();
    }
    tail = window.subarray(-(boundary.length + MAX_PADDING + 1));
    yield chunk;
  }
}

/** `onPreamble` is told of text before the first part, which the standard allows and gives no meaning. */
export async function* partsOf(
  chunks: AsyncIterable<Buffer>,
  contentType: string,
  onPreamble: () => void,
): AsyncGenerator<Part> {
  const boundary = `--${boundaryIn(contentType)}`;
  const scanner = new Scanner(chunks);
  const preamble = await scanner.textUntil(`\r\n${boundary}`);
  if (preamble.includes(boundary) || /content-disposition/i.test(preamble)) throw cutShort();
  if (preamble.trim() !== '') onPreamble();

  while (!(await scanner.startsWith('--'))) {
    const [padding, ...headers] = (await scanner.textUntil('\r\n\r\n')).split(/\r\n(?![ \t])/);
    if (!/^[ \t]*$/.test(padding)) throw inContent();
    const name = nameIn(headers.map((line) => line.replaceAll('\r\n', '')));
    // RFC 2046 lets a part have no body, and then the line end after its headers is the delimiter's own.
    const delimiter = (await scanner.startsWith(boundary)) ? boundary : `\r\n${boundary}`;
    yield { name, bytes: withoutBoundary(scanner.until(delimiter), boundary) };
  }
  if (!/^--[ \t\r\n]*$/.test(await scanner.textUntil())) throw inContent();
}
