// Files, folders and Blobs that the user chose, against a list.
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { SigningKey, TrustPolicy } from '@tropsig/signer';
import { describe, expect, test } from 'vitest';
import { openList, verifyBlobs } from '../src/index.js';
import { verifyFolder, verifyList, verifyListed } from '../src/node/index.js';
import { expectVerdict, listOf, policy, release, sign, signed, stranger, sum } from './cases.js';

const [NFC, NFD] = ['\u00e9', 'e\u0301'];
const A = { a: '1' };
const D = { ...A, 'd/b': '2', 'd/c': '3' };
const NOT_ALONE = 'is not just a signature';
const ONLY_TEXT = 'the list covers the text of this link';

describe.runIf(process.platform === 'linux')('verifyListed', () => {
  // biome-ignore format: a table
  test.each([
    ['a base name', D, { '../b': '2' }, '../b', {}, 'valid 1', 'checked "../b" as the listed "d/b"'],
    ['a base name that is the whole name', A, { '../a': '1' }, '../a', {}, 'valid 1'],
    ['a base name in another form', { [`d/${NFC}`]: '2' }, { [`../${NFD}`]: '2' }, `../${NFD}`, {}, 'valid 1', 'checked'],
    ['a base name that is exact for one entry', { [`d/${NFC}`]: '2', [`e/${NFD}`]: '3' }, { [`../${NFD}`]: '3' }, `../${NFD}`, {}, 'valid 1', `"e/${NFD}"`],
    ['a path in another spelling', listOf({ 'd\\b': '2', 'e/b': '' }), { 'd/b': '2' }, 'd/b', {}, 'valid 1', 'as the listed "d\\b"'],
    ['a path that fits two entries', listOf({ 'b ': '2', 'b  ': '2' }), { b: '2' }, 'b', {}, 'invalid 0, unreadable b', 'fits "b " and "b  "'],
    ['a path through a recorded link', { ...D, 'e/b': '', l: '->d' }, {}, 'l/b', {}, 'valid 1'],
    ['a path through a recorded link that leads out', { ...A, l: '->../o' }, { '../o/x': '' }, 'l/x', {}, 'invalid 0, extra l/x'],
    ['a path through a link on the outside', { ...D, 'e/b': '' }, { '../l': '->r' }, '../l/d/b', {}, 'valid 1'],
    ['a renamed file', A, { b: '1' }, 'a b', {}, 'invalid 1, extra b', 'b has the contents of the listed a'],
    ['an unlisted file, even with allowExtra', A, { b: '' }, 'a b', { allowExtra: true }, 'invalid 1, extra b'],
    ['a file that is named like the list, elsewhere', A, { 'd/SHA256SUMS': 'x' }, 'a d/SHA256SUMS', {}, 'invalid 1, extra d/SHA256SUMS'],
    ['the list and its signature', A, {}, 'a SHA256SUMS SHA256SUMS.tsig', {}, 'valid 1'],
    ["a script around the list's signature", A, { 'SHA256SUMS.tsig': `sh\n${sign(listOf(A))}` }, 'a SHA256SUMS.tsig', {}, 'invalid 1, extra SHA256SUMS.tsig', NOT_ALONE],
    ['a recorded link to the list', { ...A, l: '->SHA256SUMS' }, {}, 'a l', {}, 'valid 1', 'l: is a link to the list'],
    ["a recorded link to the list's signature", { ...A, l: '->SHA256SUMS.tsig' }, {}, 'a l', {}, 'valid 1'],
    ['a recorded link that is led on to the list', { ...A, b: '2', l: '->b' }, { b: '->SHA256SUMS' }, 'a l', {}, 'invalid 2, changed l'],
    ['a recorded link that is turned aside from the list', { ...A, l: '->d/../SHA256SUMS' }, { 'x/SHA256SUMS': '', 'x/d': '/', d: '->x/d' }, 'a l', {}, 'invalid 1, extra l', ONLY_TEXT],
    ['a lone folder in the place of a listed file', A, { a: null, 'a/a': '1' }, 'a', {}, 'invalid 0, changed a'],
    ['an added link to the list', A, { l: '->SHA256SUMS' }, 'a l', {}, 'invalid 1, extra l'],
    ['a signature beside a file', A, signed('a', '1'), 'a a.tsig', {}, 'valid 1'],
    ['a stale signature', A, { 'a.tsig': sign('0') }, 'a a.tsig', {}, 'invalid 1, extra a.tsig', 'a.tsig: is no valid signature of a'],
    ["a stranger's signature", A, signed('a', '1', stranger), 'a a.tsig', {}, 'invalid 1, extra a.tsig', 'the key differs'],
    ['a script around a signature', A, { 'a.tsig': `sh\n${sign('1')}` }, 'a a.tsig', {}, 'invalid 1, extra a.tsig', NOT_ALONE],
    ['a signature through /proc', A, { s: sign('1'), 'a.tsig': '->/proc/self/rootROOT/s' }, 'a a.tsig', {}, 'invalid 1, unreadable a.tsig', 'who reads it'],
    ['a signature without its file', D, signed('a', '1'), 'd/b a.tsig', {}, 'invalid 1, extra a.tsig'],
    ['a listed signature', { ...A, 'a.tsig': 'any' }, {}, 'a a.tsig', {}, 'valid 2'],
    ['a signature whose name fits two entries', listOf({ ...A, 'a.tsig ': '', 'a.tsig  ': '' }), signed('a', '1'), 'a a.tsig', {}, 'invalid 1, unreadable a.tsig', 'ambiguous'],
    ['an old file with its old signature', A, signed('a', '0'), 'a a.tsig', {}, 'invalid 1, changed a'],
    ['an unlisted file with its signature', A, signed('b', '0'), 'a b b.tsig', {}, 'invalid 1, extra b'],
    ['a device with a signature', { ...A, b: '' }, { b: '->/dev/null', 'b.tsig': sign('') }, 'a b b.tsig', {}, 'invalid 1, unreadable b b.tsig', 'not a file', 'not a file'],
    ['an excluded file', A, { x: '' }, 'a x', { exclude: ['/x'] }, 'valid 1', 'x: is excluded'],
    ['a file that only a pattern for folders matches', A, { x: '' }, 'a x', { exclude: ['x/'] }, 'invalid 1, extra x', 'nothing matches'],
    ['an excluded file that is listed', A, { a: '0' }, 'a', { exclude: ['a'] }, 'invalid 1, changed a'],
    ['an excluded file for a recorded link', { ...A, l: '->/etc' }, { l: 'evil' }, 'a l', { exclude: ['l'] }, 'invalid 1, extra l'],
    ['an excluded folder for a recorded link', { ...A, l: '->/etc' }, { l: '/' }, 'a l', { exclude: ['l'] }, 'invalid 1, changed l', 'nothing matches'],
    ['an excluded link to a folder, for a file', { ...A, b: '' }, { b: '->.' }, 'a b', { exclude: ['b'] }, 'invalid 1, extra b', 'nothing matches'],
    ['a signature whose base name is listed elsewhere', { ...A, 'd/a.tsig': '' }, signed('a', '1'), 'a a.tsig', {}, 'valid 1'],
    ['an excluded folder', A, { 'x/y': '' }, 'a x', { exclude: ['/x/'] }, 'valid 1', 'x: is excluded'],
    ['an excluded folder that is listed', D, { 'd/b': '0' }, 'a d', { exclude: ['d'] }, 'invalid 3, changed d/b', 'nothing matches'],
    ['a folder', D, {}, 'a d/', {}, 'valid 3'],
    ['a folder by its base name', D, { '../d/b': '2', '../d/c': '3' }, 'a ../d', {}, 'valid 3'],
    ['a listed folder in the place of a listed file', { ...D, 'e/d': '' }, { 'e/d': null, 'e/d/b': '2', 'e/d/c': '3' }, 'a e/d', {}, 'invalid 1, changed e/d'],
    ['a base name that two folders have', { ...D, 'e/d/b': '4' }, { '../d/b': '2', '../d/c': '3' }, 'a ../d', {}, 'invalid 1, extra ../d', 'put it at its listed path'],
    ['the same, where it is excluded', { ...D, 'e/d/b': '4' }, { '../d/b': 'evil' }, 'a ../d', { exclude: ['d'] }, 'invalid 1, extra ../d', 'put it at', 'nothing matches'],
    ['an excluded folder beside the list, with the base name of another', { ...A, 'e/d/b': '' }, { 'd/x': '' }, 'a d', { exclude: ['/d'] }, 'valid 1', 'is excluded'],
    ['an excluded file whose base name is listed twice', { ...D, b: '' }, { '../b': 'evil' }, 'a ../b', { exclude: ['b'] }, 'invalid 1, extra ../b', 'several entries'],
    ['a folder of a list with both separators', listOf({ ...A, 'd\\b': '2', 'd/c': '3' }), { ...D, 'd/b': 'evil' }, 'a d', { allowExtra: true }, 'invalid 3, changed d/b'],
    ['a folder of a list whose names start with a dot', listOf({ '.\\a': '1', '.\\d\\b': '2' }), { ...A, 'd/b': '2' }, 'a d', {}, 'valid 2', 'checked'],
    ['a folder beside a file with a backslash', { 'd\\b': '2', 'd/c': '3' }, {}, 'd\\b d', {}, 'valid 2'],
    ['a name that is listed with either separator', { 'd\\b': '2', 'd/b': '3' }, {}, 'd\\b d', { allowExtra: true }, 'valid 2'],
    ['a decoy with a backslash, where its folder is excluded', { 'd\\b': '2' }, { 'd/b': 'evil' }, 'd\\b d', { exclude: ['d/'] }, 'invalid 2, changed d/b', 'nothing matches'],
    ['a decoy with a backslash, where extra files are allowed', { 'd\\b': '2', 'd/c': '3' }, { 'd/b': 'evil' }, 'd\\b d', { allowExtra: true }, 'invalid 3, changed d/b'],
    ['a folder in another form', listOf({ ...A, [`${NFD}/b`]: '2' }), { ...A, [`${NFC}/b`]: '2' }, `a ${NFC}`, {}, 'valid 2'],
    ['a folder of a list from Windows', listOf({ ...A, 'd\\e\\b': '2' }), { ...A, 'd/e/b': '2' }, 'a d/e', {}, 'valid 2'],
    ["the list's own folder", D, {}, 'a .', {}, 'valid 4'],
    ['a folder that lacks a file', D, { 'd/c': null }, 'a d/', {}, 'invalid 2, missing d/c'],
    ['the same, where that is allowed', D, { 'd/c': null }, 'a d', { ignoreMissing: true }, 'valid 2, missing d/c'],
    ['a folder that lacks every file', D, { 'd/b': null, 'd/c': null, d: '/' }, 'a d', { ignoreMissing: true }, 'invalid 1, missing d/b d/c'],
    ['a folder with one more file', D, { 'd/x': '' }, 'a d', {}, 'invalid 3, extra d/x'],
    ['an unlisted folder', A, { 'x/y': '' }, 'a x', {}, 'invalid 1, extra x/y'],
    ['an empty folder', A, { x: '/' }, 'a x', {}, 'valid 1', 'x: holds no file to check'],
    ['a link in a folder', { ...D, 'd/l': '->b' }, { 'd/l': '->c' }, 'a d', {}, 'invalid 3, changed d/l'],
    ...['l', 'm'].map((link) => [`the link ${link} of two in a folder, where extra files are allowed`, { ...D, 'd/l': '->b', 'd/m': '->b' }, { [`d/${link}`]: '->c' }, 'a d', { allowExtra: true }, `invalid 3, changed d/${link}`]),
    ['a lone folder for the whole list', A, { a: null, 'x/a': '1' }, 'x', {}, 'valid 1'],
    ['such a folder beside a file', A, { 'x/a': '1' }, 'a x', {}, 'invalid 1, extra x/a'],
    ['two such folders', A, { 'x/a': '1', 'y/a': '1' }, 'x y', {}, 'invalid 0, extra x/a y/a'],
    ['a recorded link to a folder', { ...D, l: '->d' }, {}, 'a l', {}, 'valid 3'],
    ['such a link, led elsewhere', { ...D, l: '->d' }, { 'o/b': '2', 'o/c': '3', l: '->o' }, 'a l', {}, 'invalid 1, extra l'],
    ['a link for a listed folder', listOf(D), { ...A, 'o/b': '2', 'o/c': '3', d: '->o' }, 'a d', {}, 'invalid 1, extra d'],
    ['the same, where links are followed', listOf(D), { ...A, 'o/b': '2', 'o/c': '3', d: '->o' }, 'a d', { followLinks: true }, 'valid 3'],
    ['a recorded link to an unlisted folder', { ...A, l: '->../o' }, { '../o/x': '' }, 'a l', {}, 'invalid 1, extra l', ONLY_TEXT],
    ['a recorded link to an unlisted file', { ...A, l: '->x' }, { x: '' }, 'a l', {}, 'invalid 1, extra l', ONLY_TEXT],
    ['recorded links to nothing', { ...D, l: '->gone', m: '->m' }, {}, 'a l m', {}, 'valid 1', 'l: is a link that leads to no file', 'm: is a link'],
    ['a recorded link whose files are gone', { ...D, l: '->d' }, { 'd/b': null, 'd/c': null }, 'a l', {}, 'invalid 1, unreadable l', 'no such file'],
    ['a recorded link whose file is gone', { ...D, l: '->d/b' }, { 'd/b': null }, 'a l', {}, 'invalid 1, unreadable l', 'no such file'],
    ...[['d\\b', 'd'], ['b ', 'b'], [`${NFD}/b`, NFC], [`${NFC}/b`, NFD]].map(([name, end]) => [`a recorded link to ${end}, whose file ${name} is gone`, listOf({ ...A, [name]: '2', l: `->${end}` }), { ...A, l: `->${end}` }, 'a l', {}, 'invalid 1, unreadable l', 'no such file']),
    ['a recorded link that is led on through /proc', { ...A, l: '->x' }, { x: '->/proc/self/cwd/gone' }, 'a l', {}, 'invalid 1, unreadable l', 'who reads it'],
    ['an excluded twin of a recorded link', { ...A, [NFD]: '->a' }, { [NFC]: 'evil' }, `a ${NFC}`, { exclude: [NFC] }, `invalid 1, extra ${NFC}`],
    ...['../gone', 'gone/x', 'Gone'].map((target) => [`a link to ${target} for a recorded one to gone`, { ...A, l: '->gone' }, { l: `->${target}` }, 'a l', {}, 'invalid 1, unreadable l', 'no such file']),
    ['a copy of a folder for a recorded link', { ...D, l: '->d' }, { l: null, 'l/b': '2', 'l/c': '3' }, 'a l', {}, 'invalid 1, changed l'],
    ['a recorded link that is led on to a copy', { ...D, l: '->d' }, { 'd/b': null, 'd/c': null, d: '->o/d', 'o/d/b': '2', 'o/d/c': '3' }, 'a l', {}, 'invalid 1, changed l'],
    ['a followed link to a copy, for a recorded one', { ...D, l: '->d' }, { 'o/b': '2', 'o/c': '3', l: '->o' }, 'a l', { followLinks: true }, 'invalid 1, changed l'],
    ['a followed link to a folder with recorded links', listOf({ ...A, 'd/b': '2', 'd/l': '->../a' }), { ...A, 'o/p/b': '2', 'o/p/l': '->../a', d: '->o/p' }, 'a d', { followLinks: true }, 'invalid 1, changed d'],
    ['a lone, followed link to a folder, for a listed file', A, { a: '->o', 'o/a': '1' }, 'a', { followLinks: true }, 'invalid 0, changed a'],
    ['a listed file that a link makes the list', listOf({ ...A, 'd/SHA256SUMS': '2' }), { ...A, d: '->.' }, 'a d/SHA256SUMS', {}, 'invalid 2, changed d/SHA256SUMS'],
    ["a listed file that a link makes the list's signature", listOf({ ...A, 'd/SHA256SUMS.tsig': '2' }), { ...A, d: '->.' }, 'a d/SHA256SUMS.tsig', {}, 'invalid 2, changed d/SHA256SUMS.tsig'],
    ['a file that only reads like the list', A, { l: '->d/e', 'd/e': '/', 'd/SHA256SUMS': 'evil' }, 'a l/../SHA256SUMS', {}, 'invalid 1, extra l/../SHA256SUMS'],
    ['a decoy that was not chosen', listOf({ ...A, '.\\d\\b': '2', 'd/c': '3' }), { ...A, '.\\d\\b': 'junk', 'd/c': '3' }, 'a d', {}, 'invalid 2, missing d/b'],
    ['a chosen decoy, for a folder that is elsewhere', { 'd\\b': '2', 'd/c': '3' }, { '../d/b': 'evil', '../d/c': '3' }, 'd\\b ../d', { allowExtra: true }, 'invalid 3, changed ../d/b'],
    ['a file with a backslash, and nothing in its place', { 'd\\b': '2', 'd/c': '3' }, {}, 'd\\b d', { allowExtra: true }, 'valid 2'],
    ['a link that is turned aside outside its folder', { ...A, 'e/x': '', 'd/b': '2', 'd/l': '->../e/../a' }, { 'e/x': null, e: '->o/e', 'o/e/x': '', 'o/a': 'evil' }, 'a d', {}, 'invalid 2, changed d/l', 'lead out'],
    ['a link, for a pattern of folders', A, { x: '->../o', '../o/y': '' }, 'a x', { exclude: ['x/'] }, 'invalid 1, extra x', 'nothing matches'],
    ['the same, where links are followed', A, { x: '->../o', '../o/y': '' }, 'a x', { exclude: ['x/'], followLinks: true }, 'valid 1', 'is excluded'],
    ['a spelling of one entry, with the base name and contents of another', { 'b\t': '2', 'o/b': '3' }, { b: '3' }, 'b b\t', {}, 'invalid 1, extra b', 'has the contents'],
    ['the same, through a recorded link', { [`d/${NFD}`]: '2', [`o/${NFC}`]: '3', l: '->d' }, { [`d/${NFC}`]: '3' }, `l/${NFC}`, {}, `invalid 0, extra l/${NFC}`, 'has the contents'],
    ['the same, for a link behind a link', { 'd/b': '->/opt', 'o/b': '3', l: '->d' }, { 'd/b': '3' }, 'l/b', {}, 'invalid 0, extra l/b', 'has the contents'],
    ['the same, for a link in another form', { [NFC]: '->/opt', [`o/${NFD}`]: '3' }, { [NFD]: '3' }, NFD, {}, `invalid 0, extra ${NFD}`, 'has the contents'],
    ['a base name behind a recorded link that leads out', { ...D, l: '->../o' }, { '../o/b': '2' }, 'l/b', {}, 'valid 1', 'checked'],
    ['a recorded link that is pointed at a copy', { ...A, l: '->a' }, { l: '->o/a', 'o/a': '1' }, 'l', {}, 'invalid 1, changed l', 'points elsewhere'],
    ['the same, behind another link', { ...D, 'd/m': '->b', l: '->d' }, { 'd/m': '->../o/b', 'o/b': '2' }, 'l/m', {}, 'invalid 1, changed l/m', 'points elsewhere'],
    ['a copy that was downloaded for a recorded link', { ...A, l: '->a' }, { l: '1' }, 'l', {}, 'valid 1'],
    ['a copy that was downloaded for a folder with a link', { ...D, 'd/m': '->b', l: '->d' }, { l: null, 'l/m': '2' }, 'l/m', {}, 'valid 1'],
    ['an excluded folder that is a spelling of a chosen file', { 'b\t': '2' }, { 'b/x': '' }, 'b\t b', { exclude: ['b'] }, 'invalid 1, changed b', 'nothing matches'],
    ['a recorded link to nothing, by way of a file', { ...A, l: '->a/x' }, {}, 'a l', {}, 'valid 1', 'leads to no file'],
    ['an excluded file for a link behind a link', { ...D, 'd/m': '->/opt', l: '->d' }, { 'd/m': 'evil' }, 'a l/m', { exclude: ['m'] }, 'invalid 1, extra l/m'],
    ['an excluded folder for such a link', { ...D, 'd/m': '->/opt', l: '->d' }, { 'd/m': '/' }, 'a l/m', { exclude: ['m/'] }, 'invalid 1, changed l/m', 'nothing matches'],
    ['links behind a link', { ...D, 'd/e/x': '', 'd/m': '->e', 'd/n': '->gone', l: '->d' }, {}, 'l/m l/n', {}, 'valid 1', 'leads to no file'],
    ['a dead link in a copy of its folder', { ...D, 'd/n': '->gone', l: '->d' }, { l: null, 'l/n': '->gone' }, 'a l/n', {}, 'invalid 1, unreadable l/n', 'no such file'],
    ["a pattern for a folder's true path", { ...D, l: '->d' }, { 'd/x': '' }, 'l', { exclude: ['/d/x'] }, 'valid 2'],
    ['a base name that a link to another file has too', { ...D, 'o/m': '4', m: '->a' }, { '../m': '4' }, '../m', {}, 'invalid 0, extra ../m', 'several entries', 'has the contents'],
    ['a base name that a link to this file has too', { ...D, b: '->d/b' }, { '../b': '2' }, '../b', {}, 'valid 1', 'checked'],
    ['a link on the outside that leads to another entry', { ...D, 'e/b': '4' }, { '../d': '->r/e' }, '../d/b', {}, 'invalid 0, unreadable ../d/b', 'fits "e/b" and "d/b"'],
    ['the same, to an entry at the top', { ...D, b: '4' }, { '../d': '->r' }, '../d/b', {}, 'invalid 0, unreadable ../d/b', 'ambiguous'],
    ['the same, to an excluded file', D, { '../d': '->r', b: 'evil' }, 'a ../d/b', { exclude: ['b'] }, 'invalid 1, unreadable ../d/b', 'ambiguous', 'nothing matches'],
    ['the same, to a folder', { 'd/x/b': '2', 'e/x/b': '3' }, { '../d': '->r/e' }, '../d/x', {}, 'invalid 0, unreadable ../d/x', 'ambiguous'],
    ['a link on the outside, to an entry whose name ends in another', { ...D, b: '4' }, { '../l': '->r' }, '../l/d/b', {}, 'valid 1'],
    ["an entry that starts with the name of the list's folder", { ...A, 'r/a': '2' }, {}, 'a', {}, 'valid 1'],
    ...['*b', ' b'].map((name) => [`a folder whose "${name}" is renamed`, { [`d/${name}`]: '2', 'd/c': '3' }, { [`d/${name}`]: null, 'd/b': '2' }, 'd', {}, `invalid 1, missing d/${name}, extra d/b`, 'has the contents']),
    ['a folder of links with one more file', { ...A, 'd/l': '->../a' }, { 'd/x': '' }, 'a d', { allowExtra: true }, 'invalid 1, extra d/x', 'lead out'],
    ['an unlisted folder, even with allowExtra', A, { 'x/y': '' }, 'a x', { allowExtra: true }, 'invalid 1, extra x/y'],
    ['a lone folder whose real name is listed', D, { '../l': '->o/d', '../o/d/a': '1', '../o/d/b': 'evil' }, '../l', { followLinks: true, exclude: ['b'], ignoreMissing: true }, 'invalid 1, missing ../l/d/b ../l/d/c, unreadable ../l/b', 'as a prefix', 'the whole list', 'could be taken'],
    ['a folder that holds a file of its own name', { 'd/d': '1' }, {}, 'd', {}, 'valid 1'],
    ['a folder with the base name of a listed file', { 'e/d/b': '2', 'x/d': '' }, {}, 'e/d', {}, 'valid 1'],
    ['a chosen decoy, for one of two folders', { 'd\\b': '2', 'd/c': '3' }, { '../d/b': 'evil', '../d/c': '3' }, 'd\\b d ../d', { allowExtra: true, ignoreMissing: true }, 'invalid 4, changed ../d/b, missing d/b'],
    ['an excluded folder with the base name of a folder of links', { ...A, 'e/d/l': '->../../a' }, { '../d/l': 'evil' }, 'a ../d', { exclude: ['d'] }, 'invalid 1, extra ../d', 'put it at', 'nothing matches'],
    ['a recorded link to a folder whose links are gone', { ...A, 'd/m': '->../a', l: '->d' }, { 'd/m': null }, 'a l', {}, 'invalid 1, unreadable l', 'no such file'],
    ['a recorded link that is led on by too many links', { ...A, l: '->0' }, { ...[...Array(40).keys()].map((i) => `->${i + 1}`), 40: 'evil' }, 'a l', {}, 'invalid 1, unreadable l', 'who reads it'],
    ['an excluded link to nothing, for a listed folder', listOf(D), { ...A, d: '->../later' }, 'a d', { exclude: ['d'] }, 'invalid 1, unreadable d', 'no such file', 'nothing matches'],
    ['an excluded file for a listed folder', listOf(D), { ...A, d: 'evil' }, 'a d', { exclude: ['d'] }, 'invalid 1, extra d'],
    ['an added link to nothing', { ...A, m: '->gone' }, { l: '->gone' }, 'a l', {}, 'invalid 1, unreadable l', 'no such file'],
    ['a list behind a link', A, { SHA256SUMS: '->L', L: listOf(A) }, 'a', {}, 'valid 1'],
    ['a digest alone', sum('1'), signed('a', '1'), 'a a.tsig', { hash: 'sha256' }, 'valid 1'],
    ['a digest for stdin', `${sum('1')}  -\n`, { a: '1', b: '1' }, 'a b', {}, 'invalid 0, extra a b', 'listed -', 'listed -'],
    ['a digest and no file', sum('1'), {}, 'SHA256SUMS', {}, 'invalid 0'],
  ])('%s', async (_, listed, changes, operands, options, ...expected) => {
    const at = release(listed, changes);
    expectVerdict(await verifyListed(at('SHA256SUMS'), operands.split(' ').map(at), policy, options), at, ...expected);
  });

  test('no excuse covers the twin of a listed file, in a folder whose name has another form', async () => {
    const forms = [NFC + NFC, NFD + NFD, NFC + NFD];
    for (const [listed, twin] of forms.flatMap((a) => forms.filter((b) => a !== b).map((b) => [a, b]))) {
      for (const own of [{}, { [`${twin}/c`]: '3' }]) {
        const files = { [`${listed}/b`]: '2', ...own };
        const isValid = async (changes, options) => {
          const at = release(files, changes);
          const folders = [listed, twin].filter((it) => existsSync(at(it))).map(at);
          return (await verifyListed(at('SHA256SUMS'), folders, policy, options)).valid;
        };
        for (const options of [{}, { allowExtra: true }, { exclude: ['b'] }])
          expect([await isValid({}, options), await isValid({ [`${twin}/b`]: 'evil' }, options)]).toEqual([
            true,
            false,
          ]);
      }
    }
  });

  test('each path gets its own verdict', async () => {
    const at = release(
      { ...D, e: '4' },
      { e: '0', 'd/x': '', copy: '1', new: '', 'a.tsig': sign('1'), 'e.tsig': sign('0') },
    );
    const paths = ['a', 'a.tsig', 'e', 'e.tsig', 'copy', 'new', 'gone', 'd'].map(at);
    const { each, reason } = await verifyListed(at('SHA256SUMS'), paths, policy);
    const saying = (text) => expect.stringContaining(text);
    const no = (why, more) => ({ valid: false, cause: 'files', reason: saying(why), ...more });
    expect(
      Object.fromEntries(each.map(({ file, sealed, scheme, fingerprint, ...rest }) => [basename(file), rest])),
    ).toStrictEqual({
      a: { valid: true },
      e: no('differs'),
      'e.tsig': no('could not be checked'),
      copy: no('these contents as a', { sameAs: 'a', warnings: [saying('the listed a')] }),
      new: no('not in the list'),
      gone: no('could not be checked', { warnings: [saying('no such file')] }),
      d: no('0 changed, 0 missing, 1 not in the list; 2 checked', {
        inside: { checked: 2, changed: [], missing: [], extra: ['x'], unreadable: [] },
      }),
    });
    expect(reason).toContain('1 changed, 0 missing, 3 not in the list, 1 unreadable');
  });

  test("a file's own signature need not have the list's comment, but must meet every other demand", async () => {
    const sealed = SigningKey.generate({ seed: 'sealed', d: 16 });
    const strict = new TrustPolicy({
      keys: [sealed.verifyingKey, stranger.verifyingKey],
      requireSeal: true,
      comment: 'v2',
    });
    const signature = sealed.sign(Buffer.from(listOf(A)), { comment: 'v2' });
    const check = async (signer) => {
      const at = release(A, signed('a', '1', signer));
      return (await verifyListed(at('SHA256SUMS'), ['a', 'a.tsig'].map(at), strict, { signature })).valid;
    };
    expect([await check(sealed), await check(stranger)]).toEqual([true, false]);
  });
});

const blobs = (text, files, options) => verifyBlobs(text, sign(text), files, policy, options);
const both = `${sum('1')}  a\n${sum('1', 'sha512')}  a\n`;

// biome-ignore format: a table
test.each([
  ['a second hash, where one is demanded', both, 'not sha256', (at) => verifyFolder(at(''), policy, { hash: 'sha256' })],
  ['a digest of another hash', sum('1'), 'not sha512', (at) => verifyListed(at('SHA256SUMS'), [at('a')], policy, { hash: 'sha512' })],
  ['the same, by an inherited option', sum('1'), 'not sha512', (at) => verifyListed(at('SHA256SUMS'), [at('a')], policy, Object.create({ hash: 'sha512' }))],
  ['a digest for two files', sum('1'), 'checks one file', (at) => verifyListed(at('SHA256SUMS'), [at('a'), at('a')], policy)],
  ['a digest for a folder', sum('1'), 'only a digest', (at) => verifyFolder(at(''), policy)],
  ['a digest for all that it names', sum('1'), 'only a digest', (at) => verifyList(at('SHA256SUMS'), policy)],
  ['a digest for a folder of Blobs', sum('1'), 'name the file', () => blobs(sum('1'), [new File(['1'], 'a')], { whole: true })],
  ['a damaged list', `${both}junk`, 'SHA256SUMS: line 3', (at) => verifyFolder(at(''), policy)],
  ...['allowExtra', 'ignoreMissing', 'followLinks', 'explain'].map((flag) => [`${flag} as text`, both, 'true or false', (at) => verifyFolder(at(''), policy, { [flag]: 'false' })]),
  ['followLinks as text, for a list', both, 'true or false', (at) => verifyList(at('SHA256SUMS'), policy, { followLinks: 'false' })],
  ['whole as text', both, 'true or false', () => blobs(both, [], { whole: 'false' })],
  ...[1, [null], [{ contents: [] }]].map((files) => [`${JSON.stringify(files)} as Blobs`, both, 'must be a list of File', () => blobs(both, files)]),
])('refuses %s', (_, text, message, action) => expect(action(release(text, A))).rejects.toThrow(message));

// biome-ignore format: a table
test.each([
  ['a digest alone', sum('1'), { x: '1' }, {}, 'valid 1'],
  ['a digest for stdin, in a whole folder', `${sum('1')}  -\n`, { x: '1' }, { whole: true }, 'invalid 0, missing -, extra x', 'x has the contents'],
  ['a prefix', listOf({ 'r/a': '1' }), { a: '2' }, { whole: true }, 'invalid 0, missing r/a, extra a', 'as a prefix: r/a'],
  ...['/a', 'x/../a'].map((name) => [`${name} for a`, listOf(A), { [name]: '1' }, { whole: true }, `invalid 0, missing a, extra ${name}`, 'has the contents']),
  ['a link', listOf({ ...A, l: '->a' }), A, { whole: true }, 'valid 1', 'cannot be seen from here: l'],
  ['another spelling', listOf({ [NFC]: '1' }), { [NFD]: '1' }, { whole: true }, 'valid 1', 'checked'],
])('Blobs: %s', async (_, text, files, options, ...expected) => {
  const chosen = Object.entries(files).map(([name, it]) => new File([it], name));
  expectVerdict(await blobs(text, chosen, options), () => '\0', ...expected);
});

test('steps come on request, for a signature that can be read', async () => {
  const stepsOf = async (signature, options) => (await verifyBlobs(both, signature, [], policy, options)).steps?.length;
  const explain = { explain: true };
  expect([await stepsOf(sign(both), explain), await stepsOf(sign(both)), await stepsOf('junk', explain)]).toEqual([
    7,
    undefined,
    undefined,
  ]);
});

test('openList gives entries only under a valid signature', () => {
  const text = `Sums\n${listOf({ ...A, l: '->a' })}`;
  const opened = (list, signer) => {
    const { valid, files, links, warnings, nameless } = openList(list, sign(list, signer), policy, 0);
    return [valid, files, links, warnings.length, nameless];
  };
  const checksum = { hash: 'sha256', digest: sum('1') };
  expect(opened(text)).toEqual([true, [{ name: 'a', ...checksum }], [{ name: 'l', target: 'a' }], 1, undefined]);
  expect(opened(text, stranger)).toEqual([false, [], [], 0, undefined]);
  expect(opened(sum('1'))).toEqual([true, [], [], 0, checksum]);
  expect(() => openList(text, sign(text), policy, 'v2')).toThrow('takes no options');
});
