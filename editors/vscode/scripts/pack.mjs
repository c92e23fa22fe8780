// Bundles the extension into dist/, and packs that with the servers into a .vsix.

import fs from 'node:fs';
import path from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { withPanel } from '../../panel/include.mjs';
import { bundle } from '../../scripts/bundle.mjs';
import { examples } from '../../scripts/examples.mjs';
import { writeNotices } from '../../scripts/notices.mjs';
import { EDITORS, ROOT } from '../../scripts/tools.mjs';
import { MODULE } from '../../scripts/wasm.mjs';

const root = path.join(EDITORS, 'vscode');
const dist = path.join(root, 'dist');

/** `binaries` maps systems, such as `linux-x64`, to their native servers. */
export async function pack(vsix, binaries, hasWasm) {
  fs.rmSync(dist, { recursive: true, force: true });
  const bundles = await Promise.all([
    bundlePanel(),
    ...['node', 'browser'].flatMap((platform) => [
      bundleExtension(platform),
      ...(hasWasm ? [bundleWorker(platform)] : []),
    ]),
  ]);
  if (hasWasm) fs.copyFileSync(MODULE, path.join(dist, 'server.wasm'));

  for (const [system, binary] of Object.entries(binaries)) {
    const name = system.startsWith('win32') ? 'while-lsp.exe' : 'while-lsp';
    const packed = path.join(dist, 'native', system, name);
    fs.cpSync(binary, packed, { dereference: true });
    fs.chmodSync(packed, 0o755);
  }
  copyPictures();
  writeNotices(dist, ['native', 'wasm'], bundles);

  await createVSIX({
    cwd: root,
    packagePath: vsix,
    dependencies: false,
    allowMissingRepository: true,
    skipLicense: true,
  });
}

/** The walkthrough shows the manual's. */
function copyPictures() {
  const { contributes } = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
  for (const { media } of contributes.walkthroughs.flatMap(({ steps }) => steps)) {
    const picture = path.join(ROOT, 'docs/images', path.basename(media.image));
    fs.cpSync(picture, path.join(root, media.image));
  }
}

function bundlePanel() {
  const entries = {
    panel: 'vscode/webview/main.ts',
    style: 'vscode/webview/style.css',
    graphviz: 'panel/graphviz.ts',
  };
  return bundle(dist, entries, { format: 'esm' });
}

function bundleExtension(platform) {
  const define = {
    PANEL_PAGE: JSON.stringify(withPanel('vscode/webview/page.html')),
    EXAMPLES: JSON.stringify(examples()),
  };
  const options = { platform, format: 'cjs', external: ['vscode'], define };
  return bundle(path.join(dist, platform), { extension: `vscode/src/in-${platform}.ts` }, options);
}

function bundleWorker(platform) {
  return bundle(path.join(dist, platform), { worker: `worker/in-${platform}.ts` }, { platform });
}
