// The site's files.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { ROOT } from '../../scripts/tools.mjs';
import { MODULE } from '../../scripts/wasm.mjs';
import { launchChromium } from '../../test/chromium.mjs';
import { DIST } from './playground.mjs';

const read = (name) => fs.readFileSync(path.join(DIST, name));

test('it is at most 1.5 MB gzipped', () => {
  const size = fs.readdirSync(DIST).reduce((sum, name) => sum + gzipSync(read(name)).length, 0);
  assert.ok(size <= 1_500_000, `${size} bytes`);
});

test('its notices have the crates, the packages and Graphviz', () => {
  const notices = read('THIRD-PARTY.txt').toString();
  for (const pattern of [
    /^ropey \S+ \(MIT.*\n\s+source: https:/m,
    /^Copyright \(c\) \d+ Nathan Vegdahl$/m,
    /^tower-lsp /m,
    /^@codemirror\/view /m,
    /^Graphviz [\d.]+ \(Eclipse Public License\)\n\s+source: https:/m,
  ]) {
    assert.match(notices, pattern);
  }
  assert.doesNotMatch(notices, /^clap |undefined/m);
});

test('it does not tell where it was built', () => {
  for (const name of fs.readdirSync(DIST)) {
    const content = name.startsWith('server') ? fs.readFileSync(MODULE) : read(name);
    for (const folder of [ROOT, path.join('.cargo', 'registry')]) {
      assert.ok(!content.includes(folder), `${name} has ${folder}`);
    }
  }
});

test('opened from a folder, it says that it needs a web server', async (t) => {
  const browser = await launchChromium();
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(pathToFileURL(path.join(DIST, 'index.html')).href);
  await page.locator('.notice', { hasText: 'web server' }).waitFor();
});
