// Builds the server, packs it with the extension into a .vsix, and installs that in VS Code.
//
//   node editors/vscode/install.mjs [--pack-only] [--servers FOLDER]
//
// The .vsix holds the server as WebAssembly, for every system, and a native one for this system.
// With WHILE_LSP set to a native server that is already built, that one is packed and Rust is not
// needed. With --servers, those in FOLDER are, as in FOLDER/linux-x64/while-lsp.

import fs from 'node:fs';
import path from 'node:path';
import {
  EDITORS,
  fail,
  installPackages,
  isOnPath,
  readOptions,
  run,
  runCargo,
} from '../scripts/tools.mjs';
import { buildWasm, HOW_TO_GET_THE_TARGET } from '../scripts/wasm.mjs';

const options = readOptions({ 'pack-only': { type: 'boolean' }, servers: { type: 'string' } });
const vsix = path.join(EDITORS, 'vscode', 'while-lsp.vsix');

const binaries = options.servers ? serversIn(options.servers) : ownServer();
const hasWasm = buildWasm();
const lack = `the server could not be built as WebAssembly. ${HOW_TO_GET_THE_TARGET}`;
// That option makes a file to hand out.
if (!hasWasm && options.servers) fail(lack);

console.log('Packing the extension…');
installPackages();
// Only now are the packages there that this module imports.
const { pack } = await import('./scripts/pack.mjs');
await pack(vsix, binaries, hasWasm);

if (options['pack-only']) {
  console.log(`\nThe extension is ${vsix}`);
} else if (isOnPath('code')) {
  const install = ['--install-extension', path.basename(vsix), '--force'];
  run('code', install, { cwd: path.dirname(vsix), stdio: 'inherit' });
  console.log('\nInstalled. Reload any open VS Code window, then open a .while file.');
} else {
  console.log(`\nThe extension is ${vsix}`);
  console.log('`code` is not on PATH, so install it in VS Code: press F1, choose');
  console.log('"Extensions: Install from VSIX…" and pick that file.');
}
if (!hasWasm) console.warn(`\nwarning: it works only on this kind of system, as ${lack}`);

function ownServer() {
  const server = process.env.WHILE_LSP ? path.resolve(process.env.WHILE_LSP) : buildServer();
  if (!fs.existsSync(server)) fail(`there is no server at ${server}`);
  return { [`${process.platform}-${process.arch}`]: server };
}

function buildServer() {
  if (!isOnPath('cargo')) fail('cargo is not on PATH. Install Rust from https://rustup.rs');
  console.log('Building the server…');
  return runCargo('cargo', ['build', '--release', '--bin=while-lsp']);
}

function serversIn(folder) {
  if (!fs.existsSync(folder)) fail(`there is no folder ${folder}`);
  const binary = (system) => {
    const files = ['while-lsp', 'while-lsp.exe'].map((name) => path.resolve(folder, system, name));
    const found = files.find((file) => fs.existsSync(file));
    if (found && /^(linux|darwin|win32)-\w+$/.test(system)) return found;
    fail(`${path.join(folder, system)} is not a folder such as linux-x64 with a while-lsp in it`);
  };
  return Object.fromEntries(fs.readdirSync(folder).map((system) => [system, binary(system)]));
}
