import { fuzz, random } from '../../../packages/codec/test/fuzzing.js';
import { partsOf } from '../src/multipart.js';

const head = (name) => `--XY\r\nContent-Disposition: form-data; name="${name}"\r\n`;
const FORMS = [
  `${head('message')}\r\nsome text\r\n${head('requireSeal')}\r\ntrue\r\n--XY--\r\n`,
  `before\r\n${head('a')}Content-Type: text/plain\r\n\r\n1\r\n${head('b')}\r\n${head('c')}\r\n\r\n--XY--`,
].map((text) => [Buffer.from(text)]);
const TOKENS = [...'\r\n\t -;:"=', '\r\n', '--XY', '\r\n--XY', head('d')].map((text) => Buffer.from(text));

async function read(input) {
  async function* chunks() {
    for (let at = 0, size = 1 + random.integer(80); at < input.length; at += size) yield input.subarray(at, at + size);
  }
  const parts = [];
  for await (const { bytes } of partsOf(chunks(), 'multipart/form-data; boundary=XY', () => {})) {
    let text = '';
    for await (const chunk of bytes) text += chunk.toString('latin1');
    parts.push(text);
  }
  return parts;
}

/** Whatever a more forgiving reader would take for a part is one for us too, and each part is bytes of the input. */
function losesNoPart(parts, input) {
  const text = input.toString('latin1');
  const starts = text.match(/(?:^|\s)--XY[ \t]*[\r\n]+Content-Disposition:/g) ?? [];
  return parts.length >= starts.length && parts.every((part) => text.includes(part));
}

fuzz('forms', FORMS, TOKENS, read, losesNoPart);
