// A link and a browser's storage, as the playground of format version 2 wrote them.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { ROOT } from '../../scripts/tools.mjs';
import { usePlayground } from './playground.mjs';

const open = usePlayground();

const file = path.join(ROOT, 'tests/binary/released/2/playground.json');
const released = JSON.parse(fs.readFileSync(file, 'utf8'));
const stored = (name) => released.localStorage[`while-lsp/program/${name}`];

test('a released link opens its program, at its step', async () => {
  const site = await open(released.link);
  await site.expectText(stored('Größe.while'));
  await site.expectAll('#position', ['Step 3 of 11']);
  await site.expectValue('#analysis', 'cp');
  await site.expectValue('#solver', 'worklist');
  await site.expectValue('#order', 'flow');
  await site.expectAll('#context option:checked', ['inc in [6]']);
});

test('released storage opens with its quiz, and every program is whole', async () => {
  const site = await open();
  await site.at('.block').first().waitFor();
  await site.page.evaluate((released) => {
    for (const storage of ['localStorage', 'sessionStorage']) {
      globalThis[storage].clear();
      Object.assign(globalThis[storage], released[storage]);
    }
  }, released);
  await site.page.reload();
  await site.expectValue('[name="LV_exit(1)"]', '{x}');
  await site.expectAll('#count', ['0 of 12 right, 1 wrong']);
  const names = ['Größe.while', 'my 02-live-branches.while', 'week 4.while'];
  await site.expectOwnPrograms(names);
  for (const name of names) {
    await site.at('#programs').selectOption(`own/${name}`);
    assert.equal((await site.download('Save')).text, stored(name));
  }
});
