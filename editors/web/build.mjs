// Builds the playground as a static site in editors/web/dist.
//
//   node editors/web/build.mjs [--serve] [--port NUMBER]

import path from 'node:path';
import { EDITORS, fail, installPackages, readOptions } from '../scripts/tools.mjs';
import { buildWasm, HOW_TO_GET_THE_TARGET } from '../scripts/wasm.mjs';
import { serve } from './scripts/serve.mjs';

const { serve: isServed, port } = readOptions({
  serve: { type: 'boolean' },
  port: { type: 'string', default: '8137' },
});
if (!/^\d+$/.test(port) || port > 65535) fail(`--port takes a number up to 65535, not ${port}`);
const dist = path.join(EDITORS, 'web', 'dist');

if (!buildWasm()) fail(`the server cannot be built as WebAssembly. ${HOW_TO_GET_THE_TARGET}`);
installPackages();
// Only now are the packages there that this module imports.
const { writeSite } = await import('./scripts/site.mjs');
const gzipped = await writeSite(dist);
console.log(`The playground is in ${dist}: ${Math.round(gzipped / 1000)} KB gzipped.`);

if (isServed) {
  const { url } = await serve(dist, Number(port)).catch((error) =>
    fail(`cannot serve on port ${port} (${error.code}). Pick another with --port.`),
  );
  console.log(`Open ${url} in a browser. Ctrl+C stops serving it.`);
}
