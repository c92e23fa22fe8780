// Builds the server as WebAssembly.

import fs from 'node:fs';
import path from 'node:path';
import {
  attempt,
  EDITORS,
  isOnPath,
  ROOT,
  run,
  runCargo,
  runRustTool,
  rustFlags,
} from './tools.mjs';

const TARGET = 'wasm32-unknown-unknown';
const BUILT = path.join(EDITORS, 'worker/dist');

/** The usual 1 MiB is too little for a program at the limits of nesting. */
const STACK = `-Clink-arg=-zstack-size=${16 << 20}`;

export const MODULE = path.join(BUILT, 'while_lsp_bg.wasm');
/** The JavaScript that calls the module. */
export const GLUE = path.join(BUILT, 'while_lsp.js');

export const HOW_TO_GET_THE_TARGET =
  `It needs Rust with the target ${TARGET}: install rustup from https://rustup.rs, ` +
  'or on Debian 12 the packages rustc-web, cargo-web and rust-web-src.';

/** Writes MODULE and GLUE, or returns false if there is no Rust here that can. */
export function buildWasm() {
  const toolchain = isOnPath('cargo') && (withTarget() ?? debian());
  if (!toolchain) return false;
  console.log('Building the server as WebAssembly…');
  const { cargo, flags, env } = toolchain;
  const what = ['--lib', '--crate-type=cdylib', '--no-default-features', '--features=wasm'];
  const how = ['--profile=wasm', `--target=${TARGET}`, ...flags];
  const module = runCargo(cargo, ['rustc', ...what, ...how], {
    env: { ...process.env, ...env, ...rustFlags([STACK]) },
  });
  runRustTool('bindgen', [module, BUILT]);
  return true;
}

/** The usual way: Rust has the target, or rustup fetches it. */
function withTarget() {
  const hasTarget = () => fs.existsSync(print('target-libdir', `--target=${TARGET}`));
  if (!hasTarget() && isOnPath('rustup')) {
    attempt('rustup', ['target', 'add', TARGET], { stdio: 'inherit' });
  }
  return hasTarget() ? { cargo: 'cargo', flags: [], env: {} } : undefined;
}

/** Debian's Rust has no such target, but can compile the standard library for it. */
function debian() {
  const linker = path.join(print('target-libdir'), '../bin/rust-lld');
  const needs = ['/usr/bin/cargo', '/usr/bin/rustc', '/usr/lib/rustlib/src/rust/library', linker];
  if (!needs.every((file) => fs.existsSync(file))) return undefined;
  return {
    cargo: '/usr/bin/cargo',
    // In one folder, two compilers would each throw away the other's work.
    flags: ['-Zbuild-std=std,panic_abort', `--target-dir=${path.join(ROOT, 'target/debian')}`],
    env: {
      RUSTC: '/usr/bin/rustc',
      RUSTC_BOOTSTRAP: '1',
      CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: linker,
    },
  };
}

function print(...args) {
  return run('rustc', ['--print', ...args]).trim();
}
