// The flow graph panel, in a real VS Code.

import assert from 'node:assert/strict';
import { after, before, beforeEach, test } from 'node:test';
import { eventually } from '../../test/eventually.mjs';
import { Workbench } from './workbench.mjs';

const PROGRAM = `z := 0;
z := 1;
while y > 1 do
  z := z * y;
  y := y - 1;
print z
`;

let code, panel;
const violations = [];

before(async () => {
  code = await Workbench.start({ files: { 'factorial.while': PROGRAM } });
  code.page.on('console', (message) => {
    if (
      /Content Security Policy/.test(message.text()) &&
      /while-lsp/.test(message.location().url)
    ) {
      violations.push(message.text());
    }
  });
  await code.openPanel();
  panel = code.panel;
});
after(() => code?.stop());

beforeEach(async () => {
  await code.replaceText(PROGRAM);
  await panel.locator('#analysis').selectOption('lv');
  await panel.locator('#solver').selectOption('');
  await expectTexts('.block .code', [
    'z := 0',
    'z := 1',
    'y > 1',
    'z := z * y',
    'y := y - 1',
    'print z',
  ]);
  await expectTexts('[data-label="3"] .value', ['{y, z}', '{y, z}']);
  await panel.locator('#fit').click();
});

const block = (label) => panel.locator(`.block[data-label="${label}"]`);

function expectTexts(selector, expected) {
  return eventually(async () =>
    assert.deepEqual(await panel.locator(selector).allTextContents(), expected),
  );
}

function expectMessage(pattern) {
  return panel.locator('#message', { hasText: pattern }).waitFor();
}

test('it shows the blocks, the edges and the sets of the analysis picked', async () => {
  const edges = await panel
    .locator('.edge')
    .evaluateAll((all) => all.map((edge) => `${edge.dataset.edge} ${edge.textContent}`.trim()));
  assert.deepEqual(edges.sort(), [
    '1 2',
    '2 3',
    '3 4 true',
    '3 6 false',
    '4 5',
    '5 3',
    '6 end',
    'start 1',
  ]);
  await expectTexts('.dead .label', ['1']);
  await expectTexts('[data-label="6"] .value', ['{z}', '∅']);
  await panel.locator('#analysis').selectOption('rd');
  await expectTexts('[data-label="2"] .value', ['{(y,?), (z,1)}', '{(y,?), (z,2)}']);
  assert.deepEqual(violations, []);
});

test('it follows typing, and keeps the view that the user chose', async () => {
  await panel.locator('#zoom-out').click();
  await code.goToLine(2);
  await expectTexts('.cursor .label', ['2']);
  const place = await block(1).locator('.frame').boundingBox();
  await code.press('End', 'ArrowLeft');
  await code.type('+z');
  await expectTexts('[data-label="2"] .entry .value', ['{y, z}']);
  await expectTexts('.dead .label', []);
  const { x, y } = await block(1).locator('.frame').boundingBox();
  assert.ok(Math.hypot(x - place.x, y - place.y) < 2, 'the first block has moved');
});

test("the cursor's block lights up, and a click on a block goes to its text", async () => {
  await code.goToLine(4);
  await expectTexts('.cursor .label', ['4']);
  await block(5).click();
  await expectTexts('.cursor .label', ['5']);
  await code.page.locator('.statusbar-item', { hasText: /Ln 5, .*10 selected/ }).waitFor();
});

test('a solver steps forward and back, by buttons and by keys', async () => {
  await panel.locator('#solver').selectOption('worklist');
  await expectTexts('#worklist .item', ['1', '2', '3', '4', '5', '6']);
  await expectTexts('.block .value', Array(6).fill('∅'));

  await panel.locator('#forward').click();
  await code.press('ArrowRight');
  await expectTexts('.block.evaluated .label', ['2']);
  await expectTexts('.block.changed .value', ['{y}']);
  await expectTexts('tr.changed td', ['LV₂ = LV₃ ∪ {y}', '∅ → {y}']);
  await expectTexts('#worklist .item', ['3', '4', '5', '6', '1']);

  await code.press('ArrowLeft');
  await expectTexts('.block.evaluated .label', ['1']);
  await expectTexts('[data-label="2"] .value', ['∅']);

  await code.press('End');
  await panel.locator('#story', { hasText: 'Fixpoint reached' }).waitFor();
  await expectTexts('.block .value', ['{y}', '{y, z}', '{y, z}', '{y, z}', '{y, z}', '∅']);
});

test('a round lights up the blocks that it changed', async () => {
  await panel.locator('#solver').selectOption('kleene');
  await panel.locator('#position', { hasText: 'Round 0' }).waitFor();
  await panel.locator('#forward').click();
  await expectTexts('.block.evaluated .label', ['2', '3', '4', '5']);
  await expectTexts('#story', ['Every label is evaluated. Changed: 2, 3, 4, 5.']);
});

test('a backward step of the edge worklist lights up the arrow that it goes against', async () => {
  await panel.locator('#solver').selectOption('edge-worklist');
  const [from, to] = (
    await panel.locator('#worklist .item', { hasText: ',' }).first().innerText()
  ).match(/\d+/g);
  await panel.locator('#forward').click();
  assert.equal(await panel.locator('.edge.active').getAttribute('data-edge'), `${to} ${from}`);
});

test('the graph can be zoomed and dragged', async () => {
  const box = () => block(1).locator('.frame').boundingBox();
  const fitted = await box();
  await panel.locator('#zoom-out').click();
  const small = await box();
  assert.ok(small.width < fitted.width * 0.9);

  const { mouse } = code.page;
  await mouse.move(small.x + 10, small.y + 10);
  await mouse.down();
  await mouse.move(small.x + 40, small.y + 60, { steps: 5 });
  await mouse.up();
  await eventually(async () => assert.equal(Math.round((await box()).y - small.y), 50));
});

test('the table is copied as Markdown and as LaTeX', async () => {
  for (const [format, pattern] of [
    ['Markdown', /\| .*y > 1.* \|/],
    ['LaTeX', /\\begin\{/],
  ]) {
    await panel.locator('#copy').click();
    await code.choice(`Table as ${format}`).click();
    await eventually(async () =>
      assert.match(await code.page.evaluate(() => navigator.clipboard.readText()), pattern),
    );
  }
});

test('markup in a program stays text, in the panel and in the saved SVG', async () => {
  const text = 'print "<b id=x>&amp;</b> \\\\N"';
  await code.replaceText(text);
  await expectTexts('.block .code', [text]);

  await panel.locator('#save').click();
  await eventually(async () =>
    assert.match(await code.page.locator('.quick-input-box input').inputValue(), /factorial\.svg$/),
  );
  await eventually(async () => {
    await code.page
      .getByRole('button', { name: 'OK', exact: true })
      .click({ timeout: 1000 })
      .catch(() => {});
    assert.match(code.read('factorial.svg'), /<\/svg>/);
  });
  const texts = await code.page
    .context()
    .browser()
    .newPage()
    .then(async (page) => {
      await page.goto(`file://${code.workspace}/factorial.svg`);
      return page
        .locator('svg text')
        .allTextContents()
        .finally(() => page.close());
    });
  assert.ok(texts.includes(text), texts.join('\n'));
});

test('a quiz shows the graph, but no sets and no steps', async () => {
  await panel.locator('#solver').selectOption('kleene');
  await panel.locator('#stepper').waitFor();
  await code.replaceText(`//@ quiz\n${PROGRAM}`);
  await expectMessage('quiz');
  assert.equal(await panel.locator('.block').count(), 6);
  assert.equal(await panel.locator('.value, .dead').count(), 0);
  assert.equal(await panel.locator('#stepper').isVisible(), false);
});

test('a half-typed statement is a block of its own', async () => {
  await code.replaceText('x := 1;\ny := x +');
  await expectTexts('.broken .label', ['2']);
  await expectMessage('errors');
});

test('a graph that is too large gets a message', async () => {
  await code.replaceText('skip;\n'.repeat(501));
  await expectMessage('501 blocks');
  assert.equal(await panel.locator('.block').count(), 0);
});

test('a procedure has a frame, and a list of its contexts', async () => {
  assert.ok(await panel.locator('#context').isHidden());
  await code.replaceText('proc f(val z) is print z end;\ncall f(1);\ncall f(2)');
  await panel.locator('#analysis').selectOption('cp');
  await expectTexts('[data-label="2"] .entry .value', ['{z=⊤}']);
  await panel.locator('#context').selectOption({ label: 'f in [6]' });
  await expectTexts('.procedure text', ['proc f(val z)', 'context [6]']);
  await expectTexts('[data-label="2"] .entry .value', ['{z=2}']);
  await code.goToLine(2);
  await expectTexts('.block.cursor .code', ['call f(1)']);
});
