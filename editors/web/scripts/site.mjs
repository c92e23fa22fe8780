// Writes the site's files. Their names hold a hash, so that a browser never mixes two releases.

import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { parse } from 'jsonc-parser';
import { withPanel } from '../../panel/include.mjs';
import { bundle } from '../../scripts/bundle.mjs';
import { examples } from '../../scripts/examples.mjs';
import { writeNotices } from '../../scripts/notices.mjs';
import { EDITORS } from '../../scripts/tools.mjs';
import { MODULE } from '../../scripts/wasm.mjs';
import { movingGraphvizTo, pack } from './pack.mjs';

const OPTIONS = {
  minify: true,
  entryNames: '[name]-[hash]',
  loader: { '.bin': 'copy', '.svg': 'copy' },
};

/** Returns the size of all the files, each gzipped. */
export async function writeSite(dist) {
  fs.rmSync(dist, { recursive: true, force: true });
  const graphviz = path.join(path.dirname(MODULE), 'graphviz.wasm');
  const plugins = [movingGraphvizTo(graphviz)];
  const layout = await bundle(dist, { layout: 'panel/graphviz.ts' }, { ...OPTIONS, plugins });
  const assets = await bundle(
    dist,
    {
      server: await pack(MODULE),
      graphviz: await pack(graphviz),
      worker: 'worker/in-browser.ts',
      style: 'web/src/style/index.css',
      icon: 'web/src/icon.svg',
    },
    OPTIONS,
  );
  const built = {
    files: { ...names(layout), ...names(assets) },
    examples: examples(),
    ...enterRules(),
  };
  const define = { BUILT: JSON.stringify(built) };
  const script = await bundle(dist, { main: 'web/src/main.ts' }, { ...OPTIONS, define });

  const files = { ...built.files, ...names(script) };
  const page = withPanel('web/src/index.html').replace(/%(\w+)%/g, (_, name) => files[name]);
  fs.writeFileSync(path.join(dist, 'index.html'), page);
  writeNotices(dist, ['wasm'], [layout, assets, script]);

  const size = (name) => gzipSync(fs.readFileSync(path.join(dist, name))).length;
  return fs.readdirSync(dist).reduce((sum, name) => sum + size(name), 0);
}

/** `{main: 'main-HASH.js'}`. */
function names({ outputs }) {
  const files = Object.keys(outputs).map((file) => path.basename(file));
  return Object.fromEntries(files.map((file) => [file.split('-')[0], file]));
}

/** What Enter does in VS Code. */
function enterRules() {
  const text = fs.readFileSync(path.join(EDITORS, 'vscode/language-configuration.json'), 'utf8');
  const [body, rule] = parse(text).onEnterRules;
  return { opensBody: body.beforeText, isRule: rule.beforeText };
}
