// Packs the site's two WebAssembly modules, for src/unpack.ts to unpack.

import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { bundle } from '../../scripts/bundle.mjs';
import { runRustTool } from '../../scripts/tools.mjs';

/** A string in single quotes that starts as a module does. */
const MODULE_IN_STRING = /'\0asm[^'\\]*(?:\\.[^'\\]*)*'/s;

/** Returns the packed file. It is far smaller than with gzip, which not every web server would apply. */
export async function pack(file) {
  const { split, join } = await importStreams(path.dirname(file));
  const module = fs.readFileSync(file);
  const sorted = split(module);
  if (!module.equals(join(sorted))) throw new Error(`${file} would not unpack to what it is`);
  // The ending .bin is one that every web server hands out as it is.
  const [streams, packed] = [`${file}.streams`, `${file}.xz.bin`];
  fs.writeFileSync(streams, sorted);
  runRustTool('xz', [streams, packed]);
  return packed;
}

/** The page's own code for `split` and `join`, by way of a file in `folder`. */
export async function importStreams(folder) {
  const options = { format: 'esm', outExtension: { '.js': '.mjs' } };
  await bundle(folder, { streams: 'web/src/streams.ts' }, options);
  return import(pathToFileURL(path.join(folder, 'streams.mjs')));
}

/** A plugin for esbuild. Viz.js holds Graphviz as a string, which this moves to `file`. */
export function movingGraphvizTo(file) {
  const load = ({ path: script }) => {
    const text = fs.readFileSync(script, 'utf8');
    const [literal = "''"] = text.match(MODULE_IN_STRING) ?? [];
    const module = Buffer.from(runInNewContext(literal), 'latin1');
    if (!WebAssembly.validate(module)) throw new Error(`${script} holds no module in a string`);
    fs.writeFileSync(file, module);
    return { contents: text.replace(MODULE_IN_STRING, 'GRAPHVIZ_MODULE') };
  };
  return { name: 'graphviz', setup: (build) => build.onLoad({ filter: /[/\\]viz\.js$/ }, load) };
}
