// What is in the .vsix, beside what the other tests run.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';

test('the notices have the crates of both servers, the packages and Graphviz', () => {
  const notices = fs.readFileSync(new URL('../dist/THIRD-PARTY.txt', import.meta.url), 'utf8');
  for (const work of ['ropey', 'clap', 'wasm-bindgen', 'vscode-languageclient', 'Graphviz']) {
    assert.match(notices, new RegExp(`^${work} \\d`, 'm'));
  }
});
