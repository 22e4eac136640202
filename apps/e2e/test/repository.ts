import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '../../..');
export const read = (path) => readFileSync(join(ROOT, path), 'utf8');

const children = (folder) => readdirSync(join(ROOT, folder)).map((name) => `${folder}/${name}`);
export const PACKAGES = children('packages');
export const WORKSPACES = [...PACKAGES, ...children('apps')];
export const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  'SECURITY.md',
  ...children('docs').filter((path) => path.endsWith('.md')),
  ...WORKSPACES.map((folder) => `${folder}/README.md`),
].filter((path) => existsSync(join(ROOT, path)));

export const sourcesOf = (folder) =>
  existsSync(join(ROOT, folder, 'src'))
    ? readdirSync(join(ROOT, folder, 'src'), { recursive: true })
        .filter((name) => name.endsWith('.ts'))
        .map((name) => `${folder}/src/${name}`)
    : [];

/** The fenced blocks of a page that are in this language. */
export const blocksOf = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map((match) => match[1]);
