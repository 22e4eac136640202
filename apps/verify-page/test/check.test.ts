import { describe, expect, test, vi } from 'vitest';
import { digestOf, KEYS, listOf, publicKeyOf, sign } from '../../../packages/checksums/test/adversary/world.mjs';
import { check } from '../src/check/check.js';

const bytes = (text) => Buffer.from(text);
const signed = (name, contents, signer = 'alice', comment = undefined) => ({
  [name]: contents,
  [`${name}.tsig`]: sign(signer, bytes(contents), comment),
});
const listed = (files, name = 'SUMS', hash = 'sha512', signer = 'alice', comment = 'v2') =>
  signed(name, listOf(new Map(Object.entries(files).map(([it, text]) => [it, bytes(text)])), hash), signer, comment);
const only = (files, ...names) => Object.fromEntries(names.map((name) => [name, files[name]]));
const chosenFrom = (files, folder) =>
  Object.entries(files).map(([name, it]) => ({ name, folder, file: it instanceof Blob ? it : new Blob([it]) }));

const [ALICE, MALLORY, SPARE] = ['alice', 'mallory', 'spare'].map(publicKeyOf);
const PIN = KEYS.alice.verifyingKey.fingerprint;
const APP = { 'app.zip': 'new' };
const LIST = listed({ ...APP, 'other.zip': 'other' });
const OLDER = listed({ 'app.zip': 'old', b: '', c: '' }, 'L');
const OLD_DIGEST = signed('app.zip.sha256', digestOf('old'));
const LICENCE = '# licence\n'.repeat(20_000);
const DOC = signed('doc', 'text');
const FOLDER = { ...APP, 'sub/lib': 'lib' };
const RELEASE = { ...FOLDER, ...listed(FOLDER) };
const inside = (place, files) => Object.fromEntries(Object.entries(files).map(([name, it]) => [place + name, it]));

/** The verdict, and all that the page says, as one text. */
async function outcomeOf(chosen, { keys = { 'alice.pub': ALICE }, keyText = '', fingerprint = '' } = {}, tools = {}) {
  const {
    verdict,
    headline,
    facts = [],
  } = await check({ keys: chosenFrom(keys), keyText, fingerprint }, chosen, tools);
  const said = facts.filter(([, lines]) => lines.length > 0).map(([label, lines]) => `${label}: ${lines.join(', ')};`);
  return [verdict, [headline, ...said].join(' ')];
}
const saying = (verdict, text) => [verdict, expect.stringContaining(text)];

describe('the first step', () => {
  const withKey = { ...DOC, 'alice.pub': ALICE };
  const theirs = listed({ x: '' }, 'L', 'sha512', 'mallory');
  const stranger = { ...signed('doc', 'evil', 'mallory'), 'alice.pub': MALLORY };
  test.each([
    ['a key file', {}, DOC, 'valid', `Key: alice.pub; Fingerprint: ${PIN}`],
    ['a pasted key', { keys: {}, keyText: `Hello,\n${ALICE}` }, DOC, 'valid', 'the pasted key'],
    ['a spare key', { keys: { a: SPARE, b: ALICE } }, { ...withKey, 'spare.pub': SPARE }, 'valid', 'Key: b;'],
    ['a pasted key beside a file', { keys: { a: SPARE }, keyText: `${ALICE}` }, DOC, 'valid', 'the pasted key'],
    ['a fingerprint', { keys: {}, fingerprint: ` ${PIN.toUpperCase()} ` }, withKey, 'valid', 'that you expected'],
    ['nothing', { keys: {}, keyText: ' \n', fingerprint: ' ' }, withKey, 'none', 'in step 1'],
    ['a fingerprint without its key', { keys: {}, fingerprint: PIN }, DOC, 'none', 'has this fingerprint'],
    [
      "a fingerprint, and a stranger's key",
      { keys: {}, fingerprint: PIN },
      stranger,
      'invalid',
      'not the one required',
    ],
    [
      'a fingerprint, and one key too many',
      { keys: {}, fingerprint: PIN },
      { ...withKey, 'm.pub': MALLORY },
      'none',
      'm.pub',
    ],
    ['a key and another fingerprint', { fingerprint: '0'.repeat(64) }, DOC, 'invalid', 'not the one required'],
    [
      'a key, and a fingerprint of a download',
      { keys: { s: SPARE }, fingerprint: PIN },
      withKey,
      'invalid',
      'the key differs',
    ],
    ['a short fingerprint', { fingerprint: 'ab' }, DOC, 'none', '32 to 64 hex digits'],
    ['a key that the download also has, by name', {}, stranger, 'invalid', 'the key differs'],
    [
      'a bare key',
      { keys: { s: publicKeyOf('study') } },
      signed('doc', 'text', 'study'),
      'invalid',
      'this key is bare',
    ],
    [
      'the fingerprint of a bare key',
      { keys: {}, fingerprint: KEYS.study.verifyingKey.fingerprint },
      { ...signed('doc', 'text', 'study'), 'study.pub': publicKeyOf('study') },
      'invalid',
      'this key is bare',
    ],
    [
      'a pasted bare key',
      { keys: {}, keyText: `${publicKeyOf('study')}` },
      signed('doc', 'text', 'study'),
      'invalid',
      'this key is bare',
    ],
    [
      'a fingerprint, and the key of a stranger whose list is listed',
      { keys: {}, fingerprint: PIN },
      { ...listed({ ...APP, ...theirs }), ...APP, ...theirs, 'alice.pub': ALICE, 'm.pub': MALLORY },
      'invalid',
      'm.pub',
    ],
    ['a secret key', { keys: { k: KEYS.alice.encode() } }, DOC, 'none', 'k: this is a secret key'],
    [
      'a key with other dashes',
      { keys: {}, keyText: `${ALICE}`.replaceAll('--', '–') },
      DOC,
      'none',
      'five plain hyphens',
    ],
  ])('%s', async (_, trust, files, ...expected) => {
    expect(await outcomeOf(chosenFrom(files), trust)).toEqual(saying(...expected));
  });
});

test.each([
  ['a listed file', { ...LIST, ...APP }, 'valid', 'the file is exactly', 'As signed: app.zip; List: SUMS; Comment: v2'],
  ['a list and signatures', { ...LIST, ...signed('app.zip', 'new'), ...DOC }, 'valid', 'all 2 files', 'none (doc)'],
  ['two lists', { ...LIST, ...APP, ...listed(APP, 'SHA256SUMS', 'sha256') }, 'valid', 'SUMS, SHA256SUMS'],
  ['two lists of other files', { ...LIST, ...APP, b: 'b', ...listed({ b: 'b' }, 'L') }, 'valid', 'all 2 files'],
  [
    'a BSD list of a name without ASCII',
    { ...signed('L', `\ufeffSHA256 (报告) = ${digestOf('1')}\n`), 报告: '1' },
    'valid',
    '报告',
  ],
  [
    'a list that names a longer, older one',
    { ...listed({ ...APP, L: OLDER.L }), ...OLDER, ...APP },
    'valid',
    'the file is',
  ],
  [
    'a list that names an older digest',
    { ...listed({ ...APP, ...OLD_DIGEST }), ...OLD_DIGEST, ...APP },
    'valid',
    'the file is',
  ],
  ['more after .tsig', { doc: 'text', 'doc.tsig.exe': DOC['doc.tsig'] }, 'none', 'for doc and doc.tsig.exe'],
  ['a file called undefined.txt', { 'undefined.txt': 'text', x: DOC['doc.tsig'] }, 'none', 'for undefined.txt and x'],
  ['a trusted key under any name', { ...DOC, key: ALICE }, 'valid', 'the file is'],
  [
    'the list in place of a file',
    { 'app.zip': LIST.SUMS, 'app.zip.tsig': LIST['SUMS.tsig'], 'other.zip': 'other' },
    'none',
    'names itself',
  ],
  ['a signed file that is one digest', { ...signed('id.txt', digestOf('x')), ...DOC }, 'valid', 'doc'],
  [
    'a list whose name is listed in a folder',
    { ...listed({ ...APP, 'old/SUMS': '', 'old/SUMS.tsig': '' }), ...APP },
    'valid',
    'app.zip',
  ],
  ['a list of a list', { ...listed(LIST, 'ALL'), ...LIST, ...APP }, 'valid', 'the file is'],
  ['a digest by its name', { ...signed('app.zip.sha256', digestOf('new')), ...APP, ...DOC }, 'valid', 'all 2'],
  ['a digest for the only file', { ...signed('SUM', digestOf('new')), ...APP, 'alice.pub': ALICE }, 'valid', 'app.zip'],
  [
    'a digest for one of two files',
    { ...signed('SUM', digestOf('new')), ...APP, b: 'new' },
    'invalid',
    'not in the list',
  ],
  [
    'one digest for two files, of which one is old',
    {
      ...signed('app.zip.sha256', digestOf('new')),
      ...APP,
      ...signed('b.sha256', digestOf('new')),
      ...signed('b', 'old'),
    },
    'invalid',
    'Changed: b',
  ],
  ['a wrong digest', { ...signed('SUM', digestOf('old')), ...APP }, 'invalid', 'Changed: app.zip'],
  ['notes that end in a checksum', signed('notes', `Hello\n${digestOf('x')}  x\n`), 'valid', 'As signed: notes'],
  ['notes around a checksum', signed('notes', `${digestOf('x')}  x\nBye\n`), 'valid', 'no sound list'],
  ['.txt after a signature', { doc: 'text', 'doc.tsig.txt': DOC['doc.tsig'] }, 'valid', 'doc'],
  ['.txt after a list', { ...APP, 'SUMS.txt': LIST.SUMS, 'SUMS.tsig': LIST['SUMS.tsig'] }, 'valid', 'app.zip'],
  [
    "another's signature that is listed",
    { ...listed(signed('x', '1', 'mallory')), ...signed('x', '1', 'mallory') },
    'valid',
    'x',
  ],
  ['nothing', {}, 'none', 'in step 2'],
  ['only the key', { 'alice.pub': ALICE }, 'none', 'in step 2'],
  ['only a list', LIST, 'none', 'at least one of the files that SUMS lists'],
  ['only two lists', { ...listed(LIST, 'ALL'), ...LIST }, 'none', 'at least one of the files'],
  ['no signature', APP, 'none', 'a signature (.tsig) for app.zip'],
  ['a signature under another name', { doc: 'text', 'x.tsig': DOC['doc.tsig'] }, 'none', 'for doc and x.tsig'],
  ['a signature of what is not there', { ...DOC, 'x.tsig': DOC['doc.tsig'] }, 'none', 'the file x,'],
  [
    'a signature that is cut short',
    { doc: 'text', 'doc.tsig': DOC['doc.tsig'].subarray(0, 200) },
    'none',
    'doc.tsig: truncated',
  ],
  ['a secret key', { ...DOC, k: KEYS.alice.encode() }, 'none', 'k is a secret key'],
  ['a changed file', { ...DOC, doc: 'evil' }, 'invalid', 'doc differs'],
  ['a changed listed file', { ...LIST, 'app.zip': 'evil' }, 'invalid', 'Changed: app.zip; List: SUMS; Comment: v2;'],
  [
    'an old file beside a list that starts with a licence',
    { ...signed('SUMS', `${LICENCE}${digestOf('new')}  app.zip\n`), ...signed('app.zip', 'old') },
    'invalid',
    '1 changed',
  ],
  [
    'an old list that starts like the new',
    {
      ...APP,
      ...signed('SUMS', `${LICENCE}${digestOf('new')}  app.zip\n`),
      ...signed('L', `${LICENCE}${digestOf('old')}  app.zip\n`),
    },
    'invalid',
    '1 changed',
  ],
  [
    'an old file whose name fits two entries',
    { ...signed('SUMS', `${digestOf('1')}  b \n${digestOf('2')}  b  \n`), ...signed('b', 'old') },
    'invalid',
    'ambiguous',
  ],
  ['a changed list', { ...LIST, ...APP, SUMS: `${LIST.SUMS}\n` }, 'invalid', 'SUMS differs'],
  ['an old file with its old signature', { ...LIST, ...signed('app.zip', 'old') }, 'invalid', '1 changed'],
  ['an old list beside the new', { ...LIST, ...APP, ...listed({ 'app.zip': 'old' }, 'L') }, 'invalid', '1 changed'],
  [
    'a stale signature of a listed file',
    { ...LIST, ...signed('app.zip', 'old'), ...APP },
    'invalid',
    'app.zip differs',
  ],
  ['an unlisted file', { ...LIST, ...APP, x: '' }, 'invalid', 'x is not in the list'],
  ["a stranger's list", { ...APP, ...listed(APP, 'SUMS', 'sha512', 'mallory') }, 'invalid', 'the key differs'],
  [
    'a script that quotes the signature',
    { ...LIST, ...APP, 'install.sh': `sh\n${LIST['SUMS.tsig']}` },
    'invalid',
    'install.sh',
  ],
  [
    'a script in place of the signature',
    { ...APP, SUMS: LIST.SUMS, 'install.sh': `sh\n${LIST['SUMS.tsig']}` },
    'none',
    'a signature',
  ],
  ['a script that quotes the key', { ...DOC, 'install.sh': `sh\n${ALICE}` }, 'none', 'install.sh'],
  [
    'a script named like the signature',
    { ...DOC, 'doc.tsig': `sh\n${DOC['doc.tsig']}` },
    'invalid',
    'more than a signature',
  ],
  [
    'a renamed file',
    { ...LIST, 'app (1).zip': 'new' },
    'none',
    'yet: app (1).zip has the contents of the listed app.zip',
  ],
  ['a renamed file and an unknown one', { ...LIST, 'app (1).zip': 'new', x: '' }, 'invalid', 'the listed app.zip'],
])('files: %s', async (_, files, verdict, ...texts) => {
  const outcome = await outcomeOf(chosenFrom(files));
  for (const text of texts) expect(outcome).toEqual(saying(verdict, text));
  expect((await outcomeOf(chosenFrom(files).reverse()))[0], 'in the other order').toBe(verdict);
});

test.each([
  ['a whole folder', RELEASE, 'valid', 'cannot see links'],
  [
    'signatures beside the listed files',
    { ...RELEASE, ...signed('sub/lib', 'lib'), 'alice.pub': ALICE },
    'valid',
    'all 2',
  ],
  ['signed files and no list', { ...DOC, ...signed('sub/x', '1') }, 'valid', 'all 2'],
  ['a list in each of two folders', { ...inside('a/', RELEASE), ...inside('b/', RELEASE), ...DOC }, 'valid', 'all 5'],
  ['an old list that is listed', { ...listed({ ...APP, ...LIST }, 'ALL'), ...APP, ...LIST }, 'valid', 'the file is'],
  [
    'a file that only such a list has',
    { ...listed({ ...APP, ...LIST }, 'ALL'), ...APP, ...LIST, 'other.zip': 'other' },
    'invalid',
    'other.zip',
  ],
  ['a missing file', { ...only(RELEASE, 'SUMS', 'SUMS.tsig'), ...APP }, 'invalid', 'Missing: sub/lib'],
  ['a missing file further down', { ...inside('a/', { ...LIST, ...APP }) }, 'invalid', 'Missing: a/other.zip'],
  ['an added file that was once signed', { ...RELEASE, ...DOC }, 'invalid', 'doc is not in the list'],
  [
    'an added release that was once signed',
    { ...RELEASE, ...inside('plugins/', { x: '', ...listed({ x: '' }) }) },
    'invalid',
    'not in the list',
  ],
  [
    'a file that only an old list has',
    { ...RELEASE, x: '', ...listed({ x: '' }, 'L', 'sha512', 'alice', 'v1') },
    'invalid',
    'x and L are not',
  ],
  [
    'two lists without comments',
    {
      ...FOLDER,
      x: '',
      ...listed(FOLDER, 'A', 'sha512', 'alice', ''),
      ...listed({ x: '' }, 'L', 'sha512', 'alice', ''),
    },
    'invalid',
    'x is not',
  ],
  ['a shorter list of the same files', { ...listed(APP, 'L', 'sha512', 'alice', ''), ...RELEASE }, 'valid', 'all 2'],
  [
    'more of the same release',
    { ...RELEASE, x: '', ...listed({ x: '' }, 'L'), ...signed('y', '1', 'alice', 'v2') },
    'valid',
    'all 4',
  ],
  ...['v', 'v2.1', 'V2', 'v2 '].flatMap((comment) => [
    [
      `an added file of the release "${comment}"`,
      { ...RELEASE, ...signed('y', '1', 'alice', comment) },
      'invalid',
      'y is not',
    ],
    [
      `all of the longer release "${comment}"`,
      { ...FOLDER, ...listed(APP), ...listed(FOLDER, '.old', 'sha512', 'alice', comment) },
      'invalid',
      'SUMS is not',
    ],
  ]),
  ['a shorter list of the same release', { ...RELEASE, ...listed(APP, 'L') }, 'valid', 'all 2'],
  ['a file with an old digest', { ...RELEASE, x: '1', ...signed('x.sha256', digestOf('1')) }, 'invalid', 'x is not'],
  [
    'old notes that end in a checksum',
    { ...RELEASE, ...signed('n', `Hello\n${digestOf('new')}  app.zip\n`) },
    'invalid',
    'n is not',
  ],
  [
    'the list in place of a file',
    { 'sub/lib': 'lib', 'app.zip': RELEASE.SUMS, 'app.zip.tsig': RELEASE['SUMS.tsig'] },
    'none',
    'names itself or its signature',
  ],
  [
    'an old digest of nothing here',
    { ...RELEASE, ...signed('setup.cfg', digestOf('1')) },
    'invalid',
    'setup.cfg is not',
  ],
  ['a digest of a listed file', { ...RELEASE, ...signed('app.zip.sha256', digestOf('new')) }, 'valid', 'all 2'],
  [
    'a longer release further down',
    { ...inside('a/', { ...RELEASE, x: '', ...listed({ ...FOLDER, x: '' }, 'L') }), ...APP, ...listed(APP) },
    'invalid',
    'a/x',
  ],
  ['a key with .txt', { ...RELEASE, 'alice.pub.txt': ALICE }, 'valid', 'all 2'],
  [
    'the list in place of a file, further down',
    inside('a/', { 'sub/lib': 'lib', 'app.zip': RELEASE.SUMS, 'app.zip.tsig': RELEASE['SUMS.tsig'] }),
    'none',
    'names itself or its signature',
  ],
  [
    'a signature in place of a file',
    {
      ...signed(
        'x',
        listOf(
          new Map([
            ['x.tsig', bytes('1')],
            ['app.zip', bytes('new')],
          ]),
          'sha512',
        ),
      ),
      ...APP,
    },
    'none',
    'names itself or its signature',
  ],
  [
    'an old digest above the list, for an added file',
    {
      ...inside('a/', { ...signed('app.zip', 'new'), ...listed(signed('app.zip', 'new')), 'setup.exe': 'old' }),
      ...signed('old.sha256', digestOf('old'), 'alice', 'v1'),
    },
    'invalid',
    'a/setup.exe',
  ],
  ['a list of files that are all gone', { ...inside('a/', listed(APP)), ...DOC }, 'invalid', 'Missing: a/app.zip'],
  [
    'a copy of the list',
    { ...RELEASE, ...listed(FOLDER, 'setup.exe', 'sha512', 'alice', '') },
    'invalid',
    'not in the list',
  ],
  [
    'all of an older, longer release',
    { ...FOLDER, ...listed(APP), ...listed(FOLDER, '.old', 'sha512', 'alice', 'v1') },
    'invalid',
    'SUMS is not',
  ],
  [
    'a list with another comment, of all the files',
    { ...RELEASE, ...listed(FOLDER, 'L', 'sha256', 'alice', 'again') },
    'valid',
    'all 2',
  ],
  ['a moved file', { ...only(RELEASE, 'SUMS', 'SUMS.tsig'), ...APP, lib: 'lib' }, 'none', 'the listed sub/lib'],
  [
    "a stranger's folder that signs the key",
    { ...signed('alice.pub', ALICE, 'mallory'), 'm.pub': MALLORY },
    'invalid',
    'the key differs',
  ],
])('a folder: %s', async (_, files, ...expected) => {
  expect(await outcomeOf(chosenFrom(files, 'download'))).toEqual(saying(...expected));
  expect((await outcomeOf(chosenFrom(files, 'download').reverse()))[0], 'in the other order').toBe(expected[0]);
});

test('an old release does not pass beside the current list, which lacks one of its files', async () => {
  const files = { ...APP, 'plugin.so': 'old' };
  const old = { ...files, ...listed(files, 'NOTES', 'sha512', 'alice', 'v1') };
  const padded = { ...old, 'alice.pub': ALICE, ...listed({ ...APP, 'alice.pub': ALICE }) };
  for (const chosen of [chosenFrom(padded, 'r'), [...chosenFrom(old, 'r'), ...chosenFrom(listed(APP))]])
    expect((await outcomeOf(chosen))[0]).toBe('invalid');
});

test('a list may be chosen apart from its folder, which no loose file completes', async () => {
  const list = chosenFrom(listed(FOLDER));
  expect(await outcomeOf([...list, ...chosenFrom(FOLDER, 'r')])).toEqual(saying('valid', 'all 2'));
  const split = [...list, ...chosenFrom(APP, 'r'), ...chosenFrom({ lib: 'lib' })];
  expect(await outcomeOf(split)).toEqual(saying('invalid', '1 missing'));
  expect(await outcomeOf([...chosenFrom(RELEASE, 'a'), ...chosenFrom(RELEASE, 'b')])).toEqual(
    saying('none', 'one folder'),
  );
});

test.each([
  ['a signature', DOC, 'doc'],
  ['a list', { ...LIST, ...APP }, 'app.zip'],
])('of two files with one name, %s vouches only for the right one', async (_, files, name) => {
  const [honest, twin] = [files, { [name]: 'evil' }].map((it) => chosenFrom(it));
  for (const chosen of [honest.concat(twin), twin.concat(honest)]) expect((await outcomeOf(chosen))[0]).toBe('invalid');
});

test.each([
  ['app.zip', { ...LIST, ...APP }],
  ['SUMS', { ...LIST, ...APP }],
  ['SUMS.tsig', { ...LIST, ...APP }],
  ['doc', DOC],
  ['a/app.zip', inside('a/', { ...RELEASE, ...listed(FOLDER, 'SUMS', 'sha512', 'alice', 'v2') }), 'r'],
])('a file that the browser no longer gives is named: %s', async (name, files, folder) => {
  const refuse = () => {
    throw new DOMException('changed', 'NotReadableError');
  };
  const lost = Object.assign(new Blob(['x']), { stream: refuse, ...(name !== 'doc' && { slice: refuse }) });
  const others = folder ? { 'a/copy': 'lib' } : {};
  expect(await outcomeOf(chosenFrom({ ...files, ...others, [name]: lost }, folder))).toEqual(
    saying('none', `: ${name} could not be read. It may have changed or moved since you chose it, so choose it again`),
  );
});

test('a fault of the page itself is no verdict', async () => {
  const createHasher = () => ({ update() {}, digest: () => null.length });
  await expect(outcomeOf(chosenFrom({ ...LIST, ...APP }), {}, { createHasher })).rejects.toThrow(TypeError);
});

/** A file that counts how often it is read whole, and how often its start is. */
function watched(contents) {
  const file = new Blob([contents]);
  const spies = ['stream', 'slice'].map((method) => vi.spyOn(file, method));
  return { file, reads: () => spies.map(({ mock }) => mock.calls.length) };
}

test('a file is read only as often as its checks need', async () => {
  const [app, key, extra] = ['new', ALICE, ALICE].map(watched);
  const files = { ...signed('app.zip', 'new'), 'alice.pub': ALICE };
  const release = { ...files, ...listed(files), 'app.zip': app.file, 'alice.pub': key.file, 'a.pub.exe': extra.file };
  expect(await outcomeOf(chosenFrom(release, 'r'))).toEqual(saying('none', 'Not in the list: a.pub.exe'));
  expect([app, key, extra].map(({ reads }) => reads())).toEqual([
    [1, 1],
    [1, 0],
    [1, 0],
  ]);
});

test('a list or signature past its limit is not read as one', async () => {
  const huge = Object.defineProperty(new Blob([LIST.SUMS]), 'size', { value: 2 ** 29 + 1 });
  expect(await outcomeOf(chosenFrom({ ...LIST, ...APP, SUMS: huge }))).toEqual(saying('none', 'for app.zip'));
  const padded = Buffer.concat([DOC['doc.tsig'], Buffer.alloc(2 ** 22, ' '), bytes('evil')]);
  expect(await outcomeOf(chosenFrom({ ...DOC, 'doc.tsig': padded }))).toEqual(saying('none', 'too large'));
});

test('each file is told what it turned out to be', async () => {
  const files = {
    ...listed(DOC),
    ...DOC,
    ...signed('b', '1'),
    'alice.pub': ALICE,
    'b.tsig.tsig': sign('alice', sign('alice', bytes('1'))),
  };
  const { roles } = await check({ keys: [], keyText: `${ALICE}`, fingerprint: '' }, chosenFrom(files));
  expect(roles.join(' ')).toBe('list signature content content content signature key signature');
});

test('a list further down says nothing of loose files', async () => {
  const chosen = [...chosenFrom(inside('a/', RELEASE), 'r'), ...chosenFrom(APP)];
  expect(await outcomeOf(chosen)).toEqual(saying('invalid', 'app.zip is not in the list'));
});

test('each pass tells of its progress', async () => {
  const onProgress = vi.fn();
  await outcomeOf(chosenFrom({ ...DOC, ...signed('b', 'more') }), {}, { onProgress });
  expect(onProgress).toHaveBeenLastCalledWith(8, 8);
});

test('copies of a list do not have the files read again', async () => {
  const copies = Array.from({ length: 5 }, (_, i) => listed(APP, `L${i}`));
  const file = new Blob(['new']);
  const stream = vi.spyOn(file, 'stream');
  const [verdict] = await outcomeOf(chosenFrom(Object.assign({ 'app.zip': file }, ...copies)));
  expect([verdict, stream.mock.calls.length]).toEqual(['valid', 1]);
});

test('a key past its limit is not taken for nothing but a key', async () => {
  const padded = `${ALICE}`.padEnd(2 ** 22);
  const verdictWith = async (it) => (await outcomeOf(chosenFrom({ ...DOC, 'alice.pub': it })))[0];
  expect([await verdictWith(padded), await verdictWith(`${padded}evil`)]).toEqual(['valid', 'none']);
});

test.each([
  ['mallory', 'text'],
  ['alice', 'other text'],
])('a signature that holds does not excuse a second, by %s of "%s"', async (signer, text) => {
  const chosen = chosenFrom({ ...DOC, 'doc.tsig.txt': sign(signer, bytes(text)) });
  for (const order of [chosen, chosen.toReversed()]) expect((await outcomeOf(order))[0]).toBe('invalid');
});

test.each(['.x', 'sub/.x', '.git/x', 'sub/.DS_Store', 'Thumbs.db'])("a folder's list governs %s too", async (name) => {
  const files = { ...RELEASE, ...signed(name, 'old', 'alice', 'v1') };
  expect((await outcomeOf(chosenFrom(files, 'r')))[0]).toBe('invalid');
});
