// What is in the .vsix, beside what the other tests run.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { test } from 'node:test';
import { parse } from 'jsonc-parser';

test('the notices have the crates of both servers, the packages and Graphviz', () => {
  const notices = fs.readFileSync(new URL('../dist/THIRD-PARTY.txt', import.meta.url), 'utf8');
  for (const work of ['ropey', 'clap', 'wasm-bindgen', 'vscode-languageclient', 'Graphviz']) {
    assert.match(notices, new RegExp(`^${work} \\d`, 'm'));
  }
});

const read = (name) => parse(fs.readFileSync(new URL(`../${name}`, import.meta.url), 'utf8'));

test('the settings suggest built-in analyses, and take any that a file could write', () => {
  const { properties } = read('package.json').contributes.configuration;
  for (const setting of ['while.inlayHints.analyses', 'while.hover.analyses']) {
    const { pattern, examples } = properties[setting].items;
    const refused = [...examples, 'da', 'MY_LV2', '2x', 'a b'].filter((key) => !key.match(pattern));
    assert.deepEqual(refused, ['2x', 'a b']);
    for (const key of examples) {
      const args = ['analyze', '--analysis', key, '-'];
      assert.match(execFileSync(process.env.WHILE_LSP, args, { input: 'skip' }).toString(), /skip/);
    }
  }
});

test('Enter goes on with //@ after the lines of a written analysis, and after no others', () => {
  const { pattern, flags } = read('language-configuration.json').onEnterRules[1].beforeText;
  const own = ['analysis A: forward', 'x := a -> S', 'Z is n = 0', 'Z - N = N;', '_ * Z = top'];
  const others = ['', 'quiz // a -> b', 'LV_exit(1) = {}', 'rd-entry = empty', 'live-at-exit = x'];
  const goesOn = (line) => new RegExp(pattern, flags).test(`//@   ${line}`);
  assert.deepEqual([...own, ...others].filter(goesOn), own);
});
