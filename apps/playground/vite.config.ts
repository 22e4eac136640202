import { defineConfig } from 'vite';

export default defineConfig({
  // Relative paths, so that the page works under any prefix. Nothing inline, which its policy would forbid.
  base: './',
  build: { assetsInlineLimit: 0, modulePreload: false, license: { fileName: 'third-party-licences.md' } },
  preview: { host: '127.0.0.1' },
});
