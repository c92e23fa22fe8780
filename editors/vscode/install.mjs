// Builds the server, packs it with the extension into a .vsix, and installs that in VS Code.
//
//   node editors/vscode/install.mjs [--pack-only]
//
// With WHILE_LSP set to a server that is already built, that one is packed and Rust is not needed.

import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const here = path.dirname(fileURLToPath(import.meta.url));
const windows = process.platform === 'win32';
const VSIX = 'while-lsp.vsix';

const options = process.argv.slice(2);
const packOnly = options.includes('--pack-only');
if (options.some((option) => option !== '--pack-only')) fail('the only option is --pack-only');
if (parseInt(process.versions.node) < 20) fail(`this needs Node.js 20, not ${process.version}`);

const server = process.env.WHILE_LSP ? path.resolve(process.env.WHILE_LSP) : buildServer();
if (!fs.existsSync(server)) fail(`there is no server at ${server}`);

console.log('Packing the extension…');
if (!hasPackages()) {
  if (!isOnPath('npm')) fail('npm is not on PATH. It comes with Node.js.');
  run('npm', ['ci', '--prefix=..', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error']);
}
// Only now are the packages there that this module imports.
const { pack } = await import('./scripts/pack.mjs');
await pack(server, path.join(here, VSIX));

if (packOnly) {
  console.log(`\nThe extension is ${path.join(here, VSIX)}`);
} else if (isOnPath('code')) {
  run('code', ['--install-extension', VSIX, '--force']);
  console.log('\nInstalled. Reload any open VS Code window, then open a .while file.');
} else {
  console.log(`\nThe extension is ${path.join(here, VSIX)}`);
  console.log('`code` is not on PATH, so install it in VS Code: press F1, choose');
  console.log('"Extensions: Install from VSIX…" and pick that file.');
}

/** Returns the binary's path, which cargo's configuration may have moved. */
function buildServer() {
  if (!isOnPath('cargo')) fail('cargo is not on PATH. Install Rust from https://rustup.rs');
  console.log('Building the server…');
  const build = ['build', '--release', '--locked', '--bin', 'while-lsp'];
  const messages = run('cargo', [...build, '--message-format=json-render-diagnostics'], 'pipe');
  const lines = messages.split('\n').filter((line) => line.startsWith('{'));
  return lines.map((line) => JSON.parse(line).executable).findLast(Boolean);
}

/** npm writes its own copy of the lockfile last, when an installation has succeeded. */
function hasPackages() {
  const changed = (file) =>
    fs.statSync(path.join(here, '..', file), { throwIfNoEntry: false })?.mtimeMs;
  const isFresh = changed('node_modules/.package-lock.json') >= changed('package-lock.json');
  return isFresh && fs.existsSync(path.join(here, '../node_modules/@vscode/vsce'));
}

function run(command, args, stdout = 'inherit') {
  const line = [command, ...args].join(' ');
  // On Windows npm and code are batch files, which only a shell starts. No argument needs quoting.
  const result = spawnSync(line, {
    shell: true,
    cwd: here,
    stdio: ['ignore', stdout, 'inherit'],
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (result.status !== 0) fail(`\`${line}\` failed`);
  return result.stdout;
}

function isOnPath(command) {
  const names = windows ? [`${command}.exe`, `${command}.cmd`] : [command];
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  return folders.some((folder) => names.some((name) => fs.existsSync(path.join(folder, name))));
}

function fail(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}
