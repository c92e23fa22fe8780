// The main job in the playground: type a program, see its dataflow, and fix it.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventually } from '../../test/eventually.mjs';
import { linkTo, usePlayground } from './playground.mjs';

const open = usePlayground();
const PROGRAM = 'x := 1;\nx := a + b;\nprint x';

test('it opens on a program with a finding, which a button fixes', async () => {
  const site = await open();
  await site.expectAll('#findings .excerpt', ['x := 2']);
  await site.expectAll('.block.dead .code', ['x := 2']);
  await site.click('Remove dead assignment');
  await site.expectAll('#findings-heading', ['No findings']);
  assert.match(await site.text(), /read y;\nx := 1;\n/);
  await site.press('Control+z');
  await site.expectAll('#findings .excerpt', ['x := 2']);
});

test('the notation is shown, and follows the text', async () => {
  const site = await open();
  await site.expectAll('#notation', ['Notation: Textbook']);
  await site.replaceText('begin { x := 1; } writeln(2) end.');
  await site.expectAll('#notation', ['Notation: Pascal']);
  await site.expectAll('.token-comment', ['{ x := 1; }']);
});

test('a program gets its colours, hints and marks as it is typed', async () => {
  const site = await open();
  await site.click('New');
  await site.type(`${PROGRAM} // done`);
  await site.expectAll('.hint', ['(1)', 'live {a, b}', '(2)', 'live {x}', '(3)', 'live ∅']);
  await site.expectAll('.token-keyword', ['print']);
  await site.expectAll('.token-comment', ['// done']);
  assert.equal((await site.at('.cm-lintRange-warning.faded').allTextContents()).join(''), 'x := 1');
});

test('marks are in place after letters that take two units', async () => {
  const site = await open(linkTo('print "😀😀"; größe := 1; größe := 2; print größe'));
  await site.expectAll('#findings .excerpt', ['größe := 1']);
  await site.expectAll('.token-string', ['"😀😀"']);
});

test('hints and colours follow the scrolling', async () => {
  const site = await open(linkTo(`${'skip;\n'.repeat(2000)}print last`));
  await site.at('.hint', '(1)').waitFor();
  await site.at('.cm-scroller').evaluate((scroller) => (scroller.scrollTop = 1e6));
  await site.at('.hint', '(2001)').waitFor();
  await site.at('.token-keyword', 'print').waitFor();
});

test("hovering a label's hint shows the sets of its block, and why", async () => {
  const site = await open(linkTo(PROGRAM));
  const hover = await site.hover(site.at('.hint', '(2)'));
  const row = await hover.locator('tr', { hasText: /live/i }).innerText();
  assert.match(row, /\{a, b\}\s+\{x\}\s+\{x\}\s+\{a, b\}/);
  assert.match(await hover.innerText(), /read at 3/);
});

test('a written label is explained by the mouse, and by F1', async () => {
  const site = await open(linkTo('[x := a]^7;\n[print x]^8'));
  assert.match(await (await site.hover(site.at('.cm-line span', '7'))).innerText(), /x := a/);
  await site.page.mouse.move(0, 0);
  await site.at('.cm-content').focus();
  await site.press('Control+End', 'ArrowLeft', 'F1');
  await site.at('.explanation', 'print x').waitFor();
  await site.press('Escape');
  await site.expectAll('.explanation', []);
});

test('Ctrl+. offers the fixes at the cursor and the rewrites of the program', async () => {
  const site = await open(linkTo('x := a + b;\ny := a + b;\nprint x;\nprint y'));
  await site.at('#findings li').waitFor();
  await site.at('.cm-content').focus();
  await site.press('F8', 'Control+.');
  await site.at('.choices button', 'Optimise program').waitFor();
  await site.press('Enter');
  await site.expectText('x := a + b;\ny := x;\nprint x;\nprint y');
});

test('a fix works in a file so large that its edits come only when asked for', async () => {
  const site = await open(linkTo(`${PROGRAM};${'\nprint a;'.repeat(2000)}`));
  await site.click('Remove dead assignment');
  await eventually(async () => assert.match(await site.text(), /^x := a \+ b;\nprint x;/));
});

test('a name is completed when picked, and else Enter starts a line, indented in a body', async () => {
  const site = await open(linkTo('counter := 1;\n'));
  await site.at('.hint', '(1)').waitFor();
  await site.at('.cm-content').focus();
  await site.press('Control+End');
  await site.type('while cou');
  await eventually(async () => {
    await site.at('.cm-tooltip-autocomplete li', 'counter').click({ timeout: 5000 });
  });
  await site.type(' > 0 do\nprint cou');
  await site.at('.cm-tooltip-autocomplete li', 'counter').waitFor();
  await site.type('\nskip');
  await site.expectText('counter := 1;\nwhile counter > 0 do\n  print cou\n  skip');
});

test('Enter between brackets indents the body', async () => {
  const site = await open();
  await site.click('New');
  await site.type('if a > 0 then\nwhile (b > 0) {\nb := 1');
  await site.expectText('if a > 0 then\n  while (b > 0) {\n    b := 1\n  }');
});

test('an explanation does not outlast its analysis', async () => {
  const site = await open(linkTo(PROGRAM));
  await site.at('.hint', 'live {x}').click();
  await site.at('.explanation').waitFor();
  await site.at('#analysis').selectOption('rd');
  await site.expectAll('.explanation', []);
});

test('an answer sheet is scrolled to', async () => {
  const site = await open(linkTo(`${'skip;\n'.repeat(200)}print x`));
  await site.at('.hint', '(1)').waitFor();
  await site.click('Rewrite…');
  await site
    .at('.choices button', /answer sheet.*live variables/i)
    .first()
    .click();
  await site.at('.cm-line', 'LV_exit(').first().waitFor();
});

test('Format lays the program out, or says why not', async () => {
  const site = await open(linkTo('while x>0 do (x:=x-1)'));
  await site.at('.hint', '(2)').waitFor();
  await site.click('Format');
  await eventually(async () =>
    assert.match(await site.text(), /^while x > 0 do.*\n {2}x := x - 1/),
  );
  await site.replaceText('x := (');
  await site.press('Shift+Alt+F');
  await site.expectNotice(/once its errors are mended/);
  await site.expectText('x := (');
});

test('F2 renames a variable, or says why not', async () => {
  const site = await open(linkTo(PROGRAM));
  await site.at('.hint', '(1)').waitFor();
  await site.at('.cm-content').focus();
  await site.press('F2');
  await site.at('dialog input').fill('while');
  await site.press('Enter');
  await site.at('dialog [role=alert]', 'while').waitFor();
  await site.at('dialog input').fill('sum');
  await site.press('Enter');
  await site.expectText('sum := 1;\nsum := a + b;\nprint sum');
});

test('a right answer in an exercise gets a tick, and nothing gives one away', async () => {
  const site = await open(linkTo('//@ quiz\nx := a;\nprint x\n//@ LV_exit(1) = ?'));
  await site.at('#table', 'quiz').waitFor();
  await site.expectAll('.hint', ['(1)', '(2)']);
  await site.expectAll('.block .value, #table td', []);
  await site.at('.cm-content').focus();
  await site.press('Control+End', 'Backspace');
  await site.type('{x}');
  await site.expectAll('.hint', ['(1)', '(2)', '✓']);
});

test("a procedure's body is indented, and its head is shown while a call is typed", async () => {
  const site = await open(linkTo(''));
  // Only a server that has started can say that `(` is to ask for the head.
  await site.at('#findings-heading', 'No findings').waitFor();
  await site.replaceText('proc f(val z, res r) is');
  await site.type('\nr := z\n');
  await site.press('Backspace');
  await site.type('end;\ncall f(');
  await site.expectAll('.cm-lsp-active-parameter', ['z']);
  await site.type('1, ');
  await site.expectText('proc f(val z, res r) is\n  r := z\nend;\ncall f(1, )');
  await site.expectAll('.cm-lsp-signature', ['proc f(val z, res r)']);
  await site.expectAll('.cm-lsp-active-parameter', ['r']);
});
