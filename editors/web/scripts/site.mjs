// Writes the site's files. Their names hold a hash, so that a browser never mixes two releases.

import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { parse } from 'jsonc-parser';
import { withPanel } from '../../panel/include.mjs';
import { bundle } from '../../scripts/bundle.mjs';
import { writeNotices } from '../../scripts/notices.mjs';
import { EDITORS, ROOT, runRustTool } from '../../scripts/tools.mjs';
import { MODULE } from '../../scripts/wasm.mjs';

/** Graphviz is bytes in a string, which escapes would make larger. */
const SMALL = { minify: true, charset: 'utf8' };
const OPTIONS = {
  minify: true,
  entryNames: '[name]-[hash]',
  loader: { '.bin': 'copy', '.svg': 'copy' },
};

/** Returns the size of all the files, each gzipped. */
export async function writeSite(dist) {
  fs.rmSync(dist, { recursive: true, force: true });
  const scratch = path.dirname(MODULE);
  const graphviz = await bundle(scratch, { graphviz: 'panel/graphviz.ts' }, SMALL);
  const assets = await bundle(
    dist,
    {
      server: compress(MODULE),
      graphviz: compress(inLatin1(path.join(scratch, 'graphviz.js'))),
      worker: 'worker/in-browser.ts',
      style: 'web/src/style/index.css',
      icon: 'web/src/icon.svg',
    },
    OPTIONS,
  );
  const built = { files: names(assets), examples: examples(), opensBody: opensBody() };
  const define = { BUILT: JSON.stringify(built) };
  const script = await bundle(dist, { main: 'web/src/main.ts' }, { ...OPTIONS, define });

  const files = { ...built.files, ...names(script) };
  const page = withPanel('web/src/index.html').replace(/%(\w+)%/g, (_, name) => files[name]);
  fs.writeFileSync(path.join(dist, 'index.html'), page);
  writeNotices(dist, ['wasm'], [graphviz, assets, script]);

  const size = (name) => gzipSync(fs.readFileSync(path.join(dist, name))).length;
  return fs.readdirSync(dist).reduce((sum, name) => sum + size(name), 0);
}

/** In UTF-8, each of Graphviz's bytes from 128 on would take two. */
function inLatin1(file) {
  const text = fs.readFileSync(file, 'utf8');
  const bytes = Buffer.from(text, 'latin1');
  if (bytes.toString('latin1') !== text) throw new Error(`${file} cannot be written in Latin-1`);
  fs.writeFileSync(file, bytes);
  return file;
}

/** With xz it is a quarter smaller than with gzip, and not every web server would even gzip it. */
function compress(file) {
  // This ending is one that every web server hands out as it is.
  const compressed = `${file}.xz.bin`;
  runRustTool('xz', [file, compressed]);
  return compressed;
}

/** `{main: 'main-HASH.js'}`. */
function names({ outputs }) {
  const files = Object.keys(outputs).map((file) => path.basename(file));
  return Object.fromEntries(files.map((file) => [file.split('-')[0], file]));
}

/** By their paths in examples/, those at the top first. */
function examples() {
  const folder = path.join(ROOT, 'examples');
  const files = fs.readdirSync(folder, { recursive: true }).map((f) => f.replaceAll('\\', '/'));
  const programs = files.filter((file) => file.endsWith('.while')).sort();
  programs.sort((a, b) => a.includes('/') - b.includes('/'));
  const read = (file) => fs.readFileSync(path.join(folder, file), 'utf8').replaceAll('\r\n', '\n');
  return Object.fromEntries(programs.map((file) => [file, read(file)]));
}

/** The rule by which Enter indents in VS Code. */
function opensBody() {
  const text = fs.readFileSync(path.join(EDITORS, 'vscode/language-configuration.json'), 'utf8');
  return parse(text).onEnterRules[0].beforeText;
}
