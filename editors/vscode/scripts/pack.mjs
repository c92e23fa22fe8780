// Bundles the extension into dist/, and packs that with a server binary into a .vsix.

import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { createVSIX } from '@vscode/vsce';
import { build } from 'esbuild';
import { withPanel } from '../../panel/include.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = path.join(root, 'dist');

export async function pack(server, vsix) {
  fs.rmSync(dist, { recursive: true, force: true });
  const bundles = await Promise.all([
    bundle(
      { extension: 'src/extension.ts' },
      {
        platform: 'node',
        external: ['vscode'],
        define: { PANEL_PAGE: JSON.stringify(withPanel('vscode/webview/page.html')) },
      },
    ),
    bundle(
      { panel: 'webview/main.ts', graphviz: '../panel/graphviz.ts', style: 'webview/style.css' },
      { format: 'esm' },
    ),
  ]);

  const binary = path.join(dist, process.platform === 'win32' ? 'while-lsp.exe' : 'while-lsp');
  fs.copyFileSync(server, binary);
  fs.chmodSync(binary, 0o755);

  for (const licence of ['LICENSE-MIT', 'LICENSE-APACHE']) {
    fs.copyFileSync(path.join(root, '../..', licence), path.join(dist, licence));
  }
  fs.writeFileSync(path.join(dist, 'THIRD-PARTY.txt'), notices(bundles));

  await createVSIX({
    cwd: root,
    packagePath: vsix,
    dependencies: false,
    allowMissingRepository: true,
    skipLicense: true,
  });
}

function bundle(entryPoints, options) {
  return build({
    absWorkingDir: root,
    entryPoints,
    outdir: dist,
    bundle: true,
    target: 'es2022',
    metafile: true,
    ...options,
  });
}

/** The licences of the npm packages whose code is in the bundles. */
function notices(bundles) {
  const inputs = bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(
    inputs.flatMap((file) => file.match(/.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []),
  );
  const notice = (folder) => {
    const read = (file) => fs.readFileSync(path.join(root, folder, file), 'utf8');
    const { name, version, license } = JSON.parse(read('package.json'));
    const texts = fs
      .readdirSync(path.join(root, folder))
      .filter((file) => /^licen[cs]e/i.test(file));
    return [`==== ${name} ${version} (${license})`, ...texts.map(read)].join('\n\n');
  };
  return [...folders].sort().map(notice).join('\n\n');
}
