// The main job, in a real VS Code: type a program, see its dataflow, and fix it.

import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { eventually } from '../../test/eventually.mjs';
import { Workbench } from './workbench.mjs';

let code;
before(async () => (code = await Workbench.start({ files: { 'größe [1].while': '' } })));
after(() => code?.stop());

const PROGRAM = 'x := 1;\nx := a + b;\nprint x';

test('a dead assignment is marked as it is typed, and Ctrl+. removes it', async () => {
  await code.focusEditor();
  await code.type(PROGRAM);
  await code.expectLine(3, /print x/);
  await code.editor.locator('.squiggly-inline-unnecessary').first().waitFor();
  await eventually(async () => assert.equal(await code.warnings.count(), 1));

  await code.goToLine(1);
  await code.quickFix('Remove dead assignment');
  await code.warnings.waitFor({ state: 'detached' });
  await code.expectSaved('größe [1].while', 'x := a + b;\nprint x');
});

test('the status bar shows the notation, and follows the text', async () => {
  const item = (title) => code.page.locator('.statusbar-item', { hasText: `Notation: ${title}` });
  await code.replaceText('x = 1; if (x > 0) printf("%d", x);');
  await item('C').waitFor();
  await code.replaceText(PROGRAM);
  await item('Textbook').waitFor();
});

test('hints show each label, and what is live and available', async () => {
  await code.replaceText(PROGRAM);
  await code.expectLine(1, /x := 1.*\{a, b\}/);
  await code.expectLine(2, /x := a \+ b.*\{x\}.*\{a ?\+ ?b\}/);
  await code.expectLine(3, /[3³]/);
});

test('hovering a label shows the sets of its block', async () => {
  await code.replaceText('[x := a + b]^7;\n[print x]^8');
  const hover = await code.hover(code.piece('7'), 'entry');
  const row = hover.locator('tr', { hasText: /live|LV/i }).first();
  assert.match(await row.innerText(), /\{a, b\}\s+\{x\}\s+\{x\}\s+\{a, b\}/);
});

test("hovering a label's hint shows the same table", async () => {
  await code.replaceText('y := c * d;\nprint y');
  await code.expectLine(1, /y := c \* d ?\(1\)/);
  const hover = await code.hover(code.piece('(1)'), '[y := c * d]');
  const row = hover.locator('tr', { hasText: /live|LV/i }).first();
  assert.match(await row.innerText(), /\{c, d\}\s+\{y\}\s+\{y\}\s+\{c, d\}/);
});

test('a command picks the analyses that the hints show', async () => {
  await code.replaceText(PROGRAM);
  await code.command('WHILE: Pick the Analyses Shown in Hints');
  await code.choice('Reaching definitions').getByRole('checkbox').click();
  await code.page.getByRole('button', { name: 'OK', exact: true }).click();
  await code.expectLine(2, /\(x,2\)/);
});

test('an untitled document is analysed too', async () => {
  await code.command('File: New Untitled Text File');
  await code.page.locator('.tab.active', { hasText: 'Untitled' }).waitFor();
  await code.command('Change Language Mode');
  await code.page.getByPlaceholder('Select Language Mode').fill('while');
  await code.choice('WHILE').click();
  await code.replaceText('y := 1;\ny := 2');
  await code.expectLine(2, /y := 2.*\{y\}/);
  await code.warnings.waitFor();
});

// In a new document: one that is open while the extension first loads may keep VS Code's indent of 4.
test('Enter indents a body', async () => {
  await code.replaceText('while x > 0 do');
  await code.type('\nx := x - 1;\nprint x');
  await code.expectLine(2, /^ {2}x := x - 1/);
  await code.expectLine(3, /^ {2}print x/);
});

test("a procedure's body is indented, and its head is shown while a call is typed", async () => {
  await code.replaceText('proc f(val z, res r) is');
  await code.press('Enter');
  await code.type('r := z end; call f(1, ');
  await code.expectLine(2, /^ {2}r := z/);
  const hints = code.editor.locator('.parameter-hints-widget', { hasText: 'proc f(val z, res r)' });
  await eventually(async () => assert.equal(await hints.locator('.active').innerText(), 'r'));
  await code.press('Escape');
});
