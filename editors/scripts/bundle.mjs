// Bundles TypeScript with the packages that it imports.

import path from 'node:path';
import { build } from 'esbuild';
import { EDITORS } from './tools.mjs';
import { GLUE } from './wasm.mjs';

/** `entryPoints` maps names in `outdir` to files in editors/. Returns esbuild's metafile. */
export async function bundle(outdir, entryPoints, options = {}) {
  const { metafile } = await build({
    absWorkingDir: EDITORS,
    entryPoints,
    outdir,
    bundle: true,
    target: 'es2022',
    metafile: true,
    alias: { 'while-lsp-server': GLUE, 'while-lsp-host': path.join(EDITORS, 'worker/host.ts') },
    // The glue looks at `import.meta` only where it would fetch the module itself.
    logOverride: { 'empty-import-meta': 'silent' },
    ...options,
  });
  return metafile;
}
