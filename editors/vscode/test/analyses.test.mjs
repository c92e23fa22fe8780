// Analyses that the extension knows only from the server's list, in a real VS Code.

import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { eventually } from '../../test/eventually.mjs';
import { Workbench } from './workbench.mjs';

const PROGRAM = `//@ inputs: s
read n;
m := n;
while m > 0 do
  s := s + m;
  read m;
print n`;

// What holds after `m := n`, which is block 2 on line 3.
const CASES = [
  { title: 'Strongly live variables', symbol: 'SLV', word: 'strongly live', set: '{m, n}' },
  { title: 'Available copies', symbol: 'COPY', word: 'copies', set: '{m=n}' },
  { title: 'Tainted variables', symbol: 'TAINT', word: 'tainted', set: '{m, n}' },
  { title: 'Dominators', symbol: 'DOM', word: 'dominators', set: '{1, 2}' },
];

let code;
before(async () => (code = await Workbench.start({ files: { 'sum.while': PROGRAM } })));
after(() => code?.stop());

const shows = (line, text) =>
  eventually(async () => assert.ok((await code.line(line)).includes(text), await code.line(line)));

test('a faint assignment is faded, and Ctrl+. removes it', async () => {
  await code.editor.locator('.squiggly-inline-unnecessary').first().waitFor();
  await code.goToLine(5);
  await code.press('Home');
  await code.quickFix('Remove faint assignment');
  await code.expectSaved('sum.while', PROGRAM.replace('  s := s + m;\n', ''));
});

test('an assertion is proved, and an impossible branch can be dropped', async () => {
  const loop = 'i := 0;\nwhile i < 100 do\n  i := i + 1;\nassert i = 100;\n';
  await code.replaceText(`${loop}if i > 5 then\n  print i`);
  await shows(4, 'proved');
  await code.editor.locator('.squiggly-info').first().waitFor();
  await code.goToLine(5);
  await code.quickFix('Drop the test that is always true');
  await code.expectSaved('sum.while', `${loop}print i`);
});

async function toggleHints(title) {
  await code.command('WHILE: Pick the Analyses Shown in Hints');
  await code.choice(title).getByRole('checkbox').click();
  await code.page.getByRole('button', { name: 'OK', exact: true }).click();
}

for (const { title, symbol, word, set } of CASES) {
  test(`${title} can be picked for the hints, and the hover follows`, async () => {
    await code.replaceText(PROGRAM);
    await toggleHints(title);
    await shows(3, `${word} ${set}`);
    const hover = await code.hover(code.piece('(2)'), symbol);
    assert.ok((await hover.locator('tr', { hasText: symbol }).innerText()).includes(set));
    await toggleHints(title);
    await eventually(async () => assert.ok(!(await code.line(3)).includes(word)));
  });

  test(`${title} can be claimed`, async () => {
    const errors = code.editor.locator('.squiggly-error');
    await code.replaceText(`${PROGRAM}\n//@ ${symbol}_exit(2) = {}`);
    await errors.first().waitFor();
    await code.replaceText(`${PROGRAM}\n//@ ${symbol}_exit(2) = ${set}`);
    await shows(8, '✓');
    await errors.waitFor({ state: 'detached' });
  });
}

test('each can be stepped to its fixpoint in the panel', async () => {
  await code.replaceText(PROGRAM);
  await code.openPanel();
  const { panel } = code;
  await panel.locator('#solver').selectOption('worklist');
  for (const { title, symbol, set } of CASES) {
    await panel.locator('#analysis').selectOption({ label: title });
    await panel.locator('#equations', { hasText: `${symbol}₂` }).waitFor();
    await eventually(async () => {
      await panel.locator('#unknowns').selectOption('exit');
      await panel.locator('[data-label="2"] .exit').waitFor({ timeout: 5000 });
    });
    await panel.locator('#forward').click();
    await panel.locator('.block.evaluated[data-label="1"]').waitFor();
    await panel.locator('#last').click();
    await panel.locator('#story', { hasText: 'Fixpoint reached' }).waitFor();
    assert.equal(await panel.locator('[data-label="2"] .exit .value').textContent(), set);
  }
});
