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
