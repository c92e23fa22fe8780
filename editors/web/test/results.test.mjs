// The flow graph, the stepper and the table. The panel's own tests are with the extension's.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { linkTo, usePlayground } from './playground.mjs';

const open = usePlayground();
const PROGRAM = 'x := a + b;\nwhile x > 0 do\n  x := x - 1';

test('the menu of analyses picks for the hints, the graph and the table at once', async () => {
  const site = await open(linkTo(PROGRAM));
  await site.at('#table-heading', 'Live variables').waitFor();
  await site.page.getByLabel('Analysis').selectOption({ label: 'Available expressions' });
  await site.expectAll('[data-row="1"] td', ['x := a + b', '∅', '{a+b}', '{x-1}', '{a+b}']);
  await site.expectAll('[data-label="1"] .value', ['∅', '{a+b}']);
  await site.expectAll('.cm-line:first-child .hint', ['(1)', 'available {a+b}']);

  await site.page.reload();
  await site.at('#table-heading', 'Available expressions').waitFor();
  await site.page.getByLabel('Analysis').selectOption({ label: 'No sets' });
  await site.expectAll('.hint, .block .value, #table td', ['(1)', '(2)', '(3)']);
});

test('the graph and the table follow typing and the cursor, and lead back to the text', async () => {
  const site = await open(linkTo(PROGRAM));
  await site.at('.block[data-label="3"]').click();
  await site.type('print y');
  await site.expectAll('.block.cursor .code', ['print y']);
  await site.expectAll('#table .current td:first-of-type', ['print y']);
  await site.at('[data-row="1"] button').click();
  await site.expectAll('.block.cursor .label', ['1']);
});

test("the body of a for loop leads straight down to its step, and the step's arrow goes round", async () => {
  const site = await open(linkTo('for i := 1 to 9 do print i'));
  const box = (selector) => site.at(selector).boundingBox();
  const [body, step] = [await box('.block[data-label="4"]'), await box('.block[data-label="3"]')];
  const [down, round] = [await box('[data-edge="4 3"]'), await box('[data-edge="3 2"]')];
  assert.ok(body.y < step.y);
  assert.ok(down.x > step.x && down.x + down.width < step.x + step.width);
  assert.ok(round.x < step.x);
});

test("a loop's way back crosses no arrow of an `if` in its body, and points up", async () => {
  const site = await open(linkTo('while i < n do (if y > 0 then (y := x); i := i * 2); print y'));
  await site.at('[data-edge="4 1"]').waitFor();
  const crossed = await site.at('[data-edge="4 1"] path').evaluate((back) => {
    const along = (_, i) => back.getPointAtLength(i / 2);
    const points = Array.from({ length: 2 * back.getTotalLength() }, along);
    return Array.from(back.ownerSVGElement.querySelectorAll('.edge path'))
      .filter((other) => points.some((point) => other.isPointInStroke(point)))
      .map((other) => other.parentElement.dataset.edge);
  });
  assert.deepEqual(crossed, ['4 1']);
  const [tip, head] = await Promise.all(
    ['[data-edge="4 1"] polygon', '.block[data-label="1"]'].map((it) => site.at(it).boundingBox()),
  );
  assert.ok(tip.y < head.y + head.height);
});

test('the arrow keys step in the panel, and not in the editor', async () => {
  const site = await open(`${linkTo(PROGRAM)}&solver=worklist`);
  await site.at('#position', 'Step 0').waitFor();
  await site.at('#canvas').click({ position: { x: 5, y: 5 } });
  await site.press('ArrowRight', 'ArrowRight');
  await site.expectAll('.block.evaluated .label', ['2']);
  await site.at('.cm-content').focus();
  await site.press('ArrowRight', 'End');
  assert.match(await site.at('#position').innerText(), /^Step 2 /);
});

test('after an edit that leaves fewer steps, a step back is from the last', async () => {
  const site = await open(`${linkTo(PROGRAM)}&solver=worklist&step=99`);
  await site.at('#story', 'Fixpoint').waitFor();
  await site.replaceText('skip; skip');
  await site.at('#position', 'Step 2 of 2').waitFor();
  assert.match(await site.share(), /step=2&/);
  await site.click('Step back');
  await site.at('#position', 'Step 1 of 2').waitFor();
});

test('the table says when its sets are a guess', async () => {
  const site = await open(linkTo('x := 1;\ny := x +'));
  await site.at('#table-heading', 'cautious guess').waitFor();
});

test('the table is copied, and the graph is saved', async () => {
  const site = await open();
  await site.at('.block').first().waitFor();
  await site.click('Copy…');
  await site.click('Table as LaTeX');
  await site.at('dialog', 'on your clipboard').waitFor();
  assert.match(await site.page.evaluate(() => navigator.clipboard.readText()), /\\begin\{/);
  await site.press('Escape');

  const { name, text } = await site.download('Save SVG…');
  assert.equal(name, 'live.svg');
  assert.match(text, /^<svg .*>z := y \* y<.*<\/svg>\n$/s);
});

test('a program that is too large to draw still has its findings', async () => {
  const site = await open(linkTo(`x := 1; x := 2;\n${'print x;\n'.repeat(600)}`));
  await site.at('#message', '602 blocks').waitFor();
  await site.at('#table', '602 blocks').waitFor();
  await site.expectAll('#findings .excerpt', ['x := 1']);
});

const COUNT = 'i := 0;\nwhile i < 100 do\n  i := i + 1';

test('an arrow shows what its test tells, also one that ends the program', async () => {
  const site = await open(`${linkTo(COUNT)}&analysis=interval`);
  await site.expectAll('[data-edge="2 3"] text', ['true', 'i=[0,99]']);
  await site.expectAll('[data-edge="2 end"] text', ['false', 'i=[100,100]']);
});

test('the stepper shows the widening, and then the narrowing', async () => {
  const site = await open(`${linkTo(COUNT)}&analysis=interval&solver=round-robin&step=2`);
  await site.at('#position', 'Round 2 of 5: widening').waitFor();
  await site.at('#story', '∇ at 2: i grows from [0,0] to [0,1], and jumps to [0,+∞].').waitFor();
  await site.expectAll('[data-label="2"] .value, .tells', ['∇ {i=[0,+∞]}']);
  await site.click('Step forward');
  await site.at('#story', 'narrowing comes next').waitFor();
  await site.click('Step forward');
  await site.at('#position', 'Round 4 of 5: narrowing').waitFor();
  await site.expectAll('[data-label="2"] .value', ['Δ {i=[0,100]}']);
});

const CALLS =
  'proc f(val z, res r) is\n  r := z * 42\nend;\ncall f(0, x);\ncall f(87, y);\nprint x + y';

test('a procedure is framed, and the arrows of its calls are set apart', async () => {
  const site = await open(linkTo(CALLS));
  await site.expectAll('.procedure text', ['proc f(val z, res r)', 'all 2 contexts']);
  const frame = await site.at('.procedure rect').boundingBox();
  for (const label of [1, 2, 3, 4, 5, 6, 7, 8]) {
    const { x, y } = await site.at(`.block[data-label="${label}"]`).boundingBox();
    const isInside =
      x > frame.x && x < frame.x + frame.width && y > frame.y && y < frame.y + frame.height;
    assert.equal(isInside, label <= 3, `block ${label}`);
  }
  const edges = (kind) => site.at(kind).evaluateAll((all) => all.map((e) => e.dataset.edge).sort());
  assert.deepEqual(await edges('.edge.call'), ['4 1', '6 1']);
  assert.deepEqual(await edges('.edge.return'), ['3 5', '3 7']);
  assert.deepEqual(await edges('.edge.round'), ['4 5', '6 7']);
  // This arrow leads upward, and still ends at the entry.
  const tip = await site.at('[data-edge="6 1"] polygon').boundingBox();
  assert.ok(tip.y < (await site.at('.block[data-label="2"]').boundingBox()).y);
});

test('a context is picked for the graph and the table, and travels with a link', async () => {
  const site = await open(`${linkTo(CALLS)}&analysis=cp`);
  const exit = (pattern) => site.at('[data-label="2"] .exit .value', pattern).waitFor();
  await site.expectAll('#context option', ['All contexts', 'f in [4]', 'f in [6]']);
  await exit('r=⊤');
  assert.equal(await site.at('[data-row="2"]').count(), 2);

  await site.at('#context').selectOption({ label: 'f in [6]' });
  await exit('r=3654');
  await site.at('[data-row="2"]', 'r=3654').waitFor();
  assert.equal(await site.at('[data-row="2"]').count(), 1);
  await site.expectAll('.edge.faded title', [
    '4 → 1, call: into the procedure',
    '3 → 5, return: back from the procedure',
  ]);
  await (await open(await site.share())).expectValue('#context', '[6]');

  await site.replaceText(`//@ context: 0\n${CALLS}`);
  await exit('r=⊤');
  await site.at('#context').waitFor({ state: 'hidden' });
});

test('the stepper has an unknown for each context, and keeps its step for another', async () => {
  const site = await open(`${linkTo(CALLS)}&analysis=cp&solver=worklist&step=99`);
  await site.at('#story', 'Fixpoint').waitFor();
  assert.equal(await site.at('#equations tr').count(), 3 * 2 + 5);
  const lines = () => site.at('[data-label="2"] .value').allTextContents();
  assert.match((await lines()).join('\n'), /^\[4\] .*z=0.*\n\[6\] .*z=87/);
  await site.at('#context').selectOption('[4]');
  await site.at('.procedure', 'context [4]').waitFor();
  assert.match((await lines()).join('\n'), /^\{.*z=0.*\}$/);
  await site.at('#story', 'Fixpoint').waitFor();
});
