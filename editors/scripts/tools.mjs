// What the build scripts share. It imports no package, as it is what installs them.

import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

export const EDITORS = fileURLToPath(new URL('..', import.meta.url));
export const ROOT = path.dirname(EDITORS);

const windows = process.platform === 'win32';

/** Reads the command line, as `parseArgs` describes it. */
export function readOptions(options) {
  if (parseInt(process.versions.node) < 20) fail(`this needs Node.js 20, not ${process.version}`);
  try {
    return parseArgs({ options }).values;
  } catch (error) {
    const known = Object.keys(options).map((name) => `--${name}`);
    fail(`${error.message}. The options are ${known.join(', ')}.`);
  }
}

export function installPackages() {
  const file = (name) => fs.statSync(path.join(EDITORS, name), { throwIfNoEntry: false });
  // npm writes its own copy of the lockfile last, when an installation has succeeded.
  const isFresh =
    file('node_modules/.package-lock.json')?.mtimeMs >= file('package-lock.json').mtimeMs;
  if (isFresh && file('node_modules/@vscode/vsce')) return;
  if (!isOnPath('npm')) fail('npm is not on PATH. It comes with Node.js.');
  const quietly = ['--no-audit', '--no-fund', '--loglevel=error'];
  run('npm', ['ci', '--include=dev', ...quietly], { cwd: EDITORS });
}

/** Returns what the command prints, or ends this script if it fails. */
export function run(command, args, options = {}) {
  const result = attempt(command, args, { stdio: ['ignore', 'pipe', 'inherit'], ...options });
  if (result.status !== 0) fail(`\`${command} ${args.join(' ')}\` failed\n${result.stdout ?? ''}`);
  return result.stdout;
}

export function attempt(command, args, options = {}) {
  const all = { cwd: ROOT, encoding: 'utf8', maxBuffer: Infinity, ...options };
  // On Windows these two are batch files, which only a shell starts. No argument of theirs needs quotes.
  return windows && ['npm', 'code'].includes(command)
    ? spawnSync([command, ...args].join(' '), { ...all, shell: true })
    : spawnSync(command, args, all);
}

/** Runs a cargo that builds, and returns its last product: the configuration may have moved it. */
export function runCargo(cargo, [command, ...args], options) {
  const json = '--message-format=json-render-diagnostics';
  const lines = run(cargo, [command, '--locked', json, ...args], options).split('\n');
  const messages = lines.filter((line) => line.startsWith('{')).map((line) => JSON.parse(line));
  const product = messages.findLast(({ reason }) => reason === 'compiler-artifact');
  return product.executable ?? product.filenames[0];
}

/** Builds and runs one of the tools in rust/. */
export function runRustTool(name, args) {
  const which = ['--package=while-lsp-build-tools', `--example=${name}`];
  run(runCargo('cargo', ['build', '--quiet', ...which]), args);
}

/** The environment that gives rustc these flags, for something that is to be handed out. */
export function rustFlags(flags) {
  // The messages of panics name files, and should not name the builder's folders.
  const home = process.env.CARGO_HOME ?? path.join(os.homedir(), '.cargo');
  return { CARGO_ENCODED_RUSTFLAGS: [...flags, `--remap-path-prefix=${home}=cargo`].join('\x1f') };
}

export function isOnPath(command) {
  const names = windows ? [`${command}.exe`, `${command}.cmd`] : [command];
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  return folders.some((folder) => names.some((name) => fs.existsSync(path.join(folder, name))));
}

export function fail(message) {
  console.error(`error: ${message.trimEnd()}`);
  process.exit(1);
}
