// The sorting of a module's bytes. The build checks it on the real modules.

import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { MODULE } from '../../scripts/wasm.mjs';
import { importStreams } from '../scripts/pack.mjs';

const { split, join } = await importStreams(path.dirname(MODULE));
const [PREAMBLE, END] = [[0, 0x61, 0x73, 0x6d, 1, 0, 0, 0], 0x0b];

/** A code section of functions without locals, and a section after it. */
function moduleOf(...bodies) {
  const code = [bodies.length, ...bodies.flatMap((body) => [body.length + 2, 0, ...body, END])];
  return Uint8Array.from([...PREAMBLE, 10, code.length, ...code, 11, 1, 0]);
}

test('opcodes come to stand together, and so do operands of one kind', () => {
  // local.get 7; i32.const 128; local.get 8; i32.const 5
  const sorted = Buffer.from(split(moduleOf([0x20, 7, 0x41, 0x80, 1, 0x20, 8, 0x41, 5])));
  for (const run of [
    [0x20, 0x41, 0x20, 0x41, END],
    [7, 8],
    [0x80, 1, 5],
  ]) {
    assert.ok(sorted.includes(Buffer.from(run)), String(run));
  }
});

test('a module comes back whole, whatever byte is taken for its last opcode', () => {
  for (let byte = 0; byte < 256; byte++) {
    const module = moduleOf([byte], [byte, 0xff], []);
    assert.deepEqual(join(split(module)), module);
  }
});
