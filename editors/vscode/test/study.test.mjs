// A student's first hour, with the default settings on a laptop's screen.

import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { eventually } from '../../test/eventually.mjs';
import { LAPTOP, Workbench } from './workbench.mjs';

const PROGRAM = `x := 0;
x := a + b;
y := a * b;
i := 0;
while y > a + b do
  a := a + 1;
  x := a + b;
  if i > 3 then
    y := y - x
  else
    i := i + 1;
print x + y
`;

const HOMEWORK = '//@ quiz\nx := a + b;\nprint x\n//@ VB_entry(1) = ?\n';

let code;
before(async () => {
  const files = { 'twelve.while': PROGRAM, 'homework.while': HOMEWORK };
  code = await Workbench.start({ files, screen: LAPTOP });
});
after(() => code?.stop());

const inPanel = (selector, hasText) => code.panel.locator(selector, { hasText }).first();

async function expectWhole(hover) {
  const hidden = await hover
    .locator('.monaco-hover-content')
    .evaluate((content) => content.scrollHeight - content.clientHeight);
  assert.ok(hidden <= 1, `${hidden} pixels of the hover are out of sight`);
}

test('a hover needs no scrolling, and another analysis is a click away', async () => {
  await code.expectLine(7, /live/);
  const hover = await code.hover(code.piece('(7)'), 'is live after 7');
  await expectWhole(hover);
  await hover.getByText('RD', { exact: true }).click();
  const definitions = '{(a,6), (b,?), (i,4), (i,10), (x,7), (y,3), (y,9)}';
  const other = code.page.locator('.monaco-hover:visible', { hasText: definitions });
  await other.waitFor();
  await expectWhole(other);
  await code.press('Escape');
});

test("the status bar and the panel's list are one picker", async () => {
  await code.studying('LV, AE').waitFor();
  await code.openPanel();
  await code.study('Reaching definitions');
  await code.expectLine(2, /reaching/);
  await eventually(async () => assert.equal(await inPanel('#analysis').inputValue(), 'rd'));
  await inPanel('#analysis').selectOption('lv');
  await code.studying('Live variables').waitFor();
  await code.expectLine(2, /live \{a, b, x\} *$/);
  await inPanel('#analysis').selectOption('');
  await inPanel('.value').waitFor({ state: 'detached' });
  await code.study('Live variables');
  await inPanel('.value').waitFor();
});

test('the editor hides the solution until the last step', async () => {
  await inPanel('#solver').selectOption('worklist');
  await code.expectLine(2, /\(2\) *; *$/);
  await code.warnings.waitFor({ state: 'detached' });
  await code.hover(code.piece('(2)'), 'hidden until');
  await inPanel('#last').click();
  await code.expectLine(2, /live/);
  await code.warnings.waitFor();
  await inPanel('#first').click();
  await code.expectLine(2, /\(2\) *; *$/);
  await code.page.locator('.tab', { hasText: 'Flow graph' }).click({ button: 'middle' });
  await code.expectLine(2, /live/);
});

test('the run button asks for the inputs, and an endless loop is stopped', async () => {
  await code.page.getByRole('button', { name: 'Run the Program' }).click();
  for (const name of ['a', 'b']) {
    await inPanel(`#inputs [name=${name}]:focus`).waitFor();
    await code.type('2\n');
  }
  await inPanel('#output', '8').waitFor();
  await inPanel('#first').click();
  await code.press('ArrowRight');
  await inPanel('#store tr', /x = 0dead/).waitFor();

  await inPanel('#close-run').click();
  // Each step is slow, so that the limit on steps is far away.
  await code.replaceText('x := 3;\nfor i := 1 to 12 do x := x * x;\nwhile true do y := x * x');
  await inPanel('.block', 'y := x * x').waitFor();
  await inPanel('#run').click();
  await inPanel('#story', 'It is running').waitFor();
  await inPanel('#stop').click();
  await inPanel('#story', 'It is stopped').waitFor();
  await inPanel('#close-run').click();
});

test('an answer on the graph is written into the file', async () => {
  const quiz = (entry, exit) =>
    `//@ quiz\nx := y;\nprint x\n//@ LV_entry(1) = ${entry}\n//@ LV_exit(1) = ${exit}`;
  await code.replaceText(quiz('?', '?'));
  await inPanel('[name="LV_entry(1)"]').click();
  await code.type('{y}');
  await code.press('Tab');
  await code.type('{}\n');
  await inPanel('#count', '1 of 2 right, 1 wrong').waitFor();
  await inPanel('#verdict', 'breaks the equation').waitFor();
  await code.focusEditor();
  await code.expectSaved('twelve.while', quiz('{y}', '{}'));
});

test('a file whose own analysis is gone shows the picked one again', async () => {
  await code.replaceText('//@ analysis DA: forward, union over Var\n//@   start -> {}\nprint x');
  await code.studying('DA').waitFor();
  await code.replaceText(PROGRAM);
  await code.studying('Live variables').waitFor();
  await code.expectLine(2, /live \{a, b, x\} *$/);
});

test('an example opens with its own analysis, and leaves the setting alone', async () => {
  await code.command('WHILE: Open an Example');
  await code.choice('intervals.while').click();
  await code.studying('Intervals').waitFor();
  await code.expectLine(3, /i=\[0,0\]/);
  await code.open('twelve.while');
  await code.studying('Live variables').waitFor();
});

test('a quiz that was handed out as a file opens with its own analysis too', async () => {
  await code.open('homework.while');
  await code.studying('Very busy expressions').waitFor();
  await code.open('twelve.while');
  await code.studying('Live variables').waitFor();
});

test('Ctrl+S in a box saves the answer, and no click in a quiz goes to the program', async () => {
  await code.open('homework.while');
  await code.command('WHILE: Show Flow Graph');
  const box = inPanel('[name="VB_entry(1)"]');
  await box.waitFor();
  await inPanel('[data-label="1"] .code').click({ delay: 100, force: true });
  await code.type('{a + b}');
  await code.press('Control+s');
  const answered = (answer) => HOMEWORK.replace('?', answer);
  await eventually(() => assert.equal(code.read('homework.while'), answered('{a + b}')));

  await box.click({ delay: 100 });
  await code.press('End');
  await code.type(', a * b');
  await code.page.locator('.tab', { hasText: 'Flow graph' }).click({ button: 'middle' });
  await code.focusEditor();
  await code.expectSaved('homework.while', answered('{a + b}, a * b'));
});

test('a new exercise opens beside its graph', async () => {
  await code.command('WHILE: New Exercise');
  await code.choice('Available expressions').click();
  await inPanel('[name="AE_entry(1)"]').click();
  await code.type('{}\n');
  await inPanel('#count', /^1 of \d+ right$/).waitFor();
  await code.studying('Available expressions').waitFor();
});

test("the walkthrough's buttons work with no program open", async () => {
  const fresh = await Workbench.start({ files: { 'empty.while': '' }, screen: LAPTOP });
  try {
    await fresh.command('View: Close All Editors');
    await fresh.command('WHILE: Get Started');
    const click = (text) =>
      fresh.page.locator('.getting-started-step').getByText(text).first().click();
    await click('Open an example');
    await fresh.warnings.waitFor();
    await click('Watch the iteration');
    await click('Show the flow graph');
    await fresh.panel.locator('.block.dead').waitFor();
    assert.ok(await fresh.warnings.isVisible(), 'the graph does not cover the program');
    await fresh.page.locator('.tab', { hasText: 'Welcome' }).click();
    await click('Run the program');
    await fresh.page.locator('.getting-started-step .monaco-button', { hasText: 'Run' }).click();
    await fresh.panel.locator('#inputs input').waitFor();
  } finally {
    await fresh.stop();
  }
});
