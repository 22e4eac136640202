import fc from 'fast-check';
import { expect, test } from 'vitest';
import { partsOf } from '../src/multipart.js';

async function read(chunks, type = 'multipart/form-data; boundary="XY"') {
  const source = (async function* () {
    for (const chunk of chunks) yield Buffer.from(chunk, 'latin1');
  })();
  const parts = [];
  for await (const { name, bytes } of partsOf(source, type, () => parts.push('preamble'))) {
    let text = '';
    for await (const chunk of bytes) text += chunk.toString('latin1');
    parts.push([name, text]);
  }
  return parts;
}

test('parts come back whole, wherever the chunks end', async () => {
  const content = fc.string({ unit: fc.constantFrom('\r', '\n', '-', 'X', '\r\n--X', '\xff') });
  const property = fc.asyncProperty(fc.array(content), fc.integer({ min: 1, max: 40 }), async (values, size) => {
    const parts = values.map((value, i) => [`p${i}`, value]);
    const body = parts.map(
      ([name, value]) => `--XY\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`,
    );
    expect(await read(`${body.join('')}--XY--`.match(new RegExp(`.{1,${size}}`, 'gs')))).toEqual(parts);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each([
  'content-disposition:FORM-DATA;name=a',
  'Content-Type: text/plain\r\nContent-Disposition: form-data;\r\n filename="name=b"; name="a"',
  'Content-Disposition: form-data; name="a"; filename="C:\\dir\\"',
  "Content-Disposition: form-data; name=a; filename=x; filename*=utf-8''x",
])('the headers %j name a part', async (headers) => {
  expect(await read([`hello\r\n--XY \r\n${headers}\r\n\r\n1\r\n--XY--\r\n`])).toEqual(['preamble', ['a', '1']]);
});

const part = (name) => `--XY\r\nContent-Disposition: form-data; name="${name}"\r\n`;
const inPieces = (text) => [1, 3, 1000].map((size) => text.match(new RegExp(`.{1,${size}}`, 'gs')));

test.each(['\n', '\r', '', '\r\n ', '\n\n'])('a part that ends in %j does not swallow the next', async (end) => {
  for (const chunks of inPieces(`${part('signature')}\r\nS${end}${part('requireSeal')}\r\ntrue\r\n--XY--`))
    await expect(read(chunks)).rejects.toMatchObject({ status: 400 });
});

test('a part may have no body, and may have the boundary in the middle of a line', async () => {
  for (const chunks of inPieces(`${part('a')}\r\n${part('b')}\r\n1--XY2\r\n${part('c')}\r\n--XY--`))
    expect(await read(chunks)).toEqual([
      ['a', ''],
      ['b', '1--XY2'],
      ['c', ''],
    ]);
});
