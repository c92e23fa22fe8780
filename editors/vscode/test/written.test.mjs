// Analyses that the document itself writes, in a real VS Code.

import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { eventually } from '../../test/eventually.mjs';
import { BRIEFLY, Workbench } from './workbench.mjs';

const PROGRAM = 'read n;\ny := n;\nprint y';
const TITLE = '<b>*x*</b> $(zap) [a](b)';
const DA = `//@ analysis DA "${TITLE}": forward, intersection over Var
//@   x := a -> S ∪ {x}
${PROGRAM}`;

let code;
before(async () => (code = await Workbench.start({ files: { 'own.while': DA } })));
after(() => code?.stop());

const expectAll = (found, texts) =>
  eventually(async () => assert.deepEqual(await found.allTextContents(), texts));

async function complete(label) {
  const row = code.page.locator('.suggest-widget .monaco-list-row.focused', { hasText: label });
  await eventually(async () => {
    await code.press('Escape', 'Control+Space');
    await row.waitFor(BRIEFLY);
  });
  await code.press('Enter');
}

async function toggleHints(text) {
  await code.command('WHILE: Pick the Analyses Shown in Hints');
  await code.choice(text).getByRole('checkbox').click();
  await code.page.getByRole('button', { name: 'OK', exact: true }).click();
}

test('its rules have colours, and it is first in the hints and the hover', async () => {
  await code.expectLine(4, /DA \{y\}.*live/);
  const colourOf = (text) =>
    code.piece(text).evaluate((piece) => globalThis.getComputedStyle(piece).color);
  await eventually(async () => {
    const colours = await Promise.all([/forward/, /DA/, /zap/, /^a$/, /^S$/, /∪/].map(colourOf));
    assert.equal(new Set(colours).size, colours.length);
  });
  const hover = await code.hover(code.piece('(2)'), 'DA');
  assert.equal(
    await hover.locator('a:not([data-href^="command:"]), b, em, .codicon-zap').count(),
    0,
  );
});

test('the picker of hints has it under its very title, and can turn it off', async () => {
  await toggleHints(TITLE);
  await eventually(async () => assert.doesNotMatch(await code.line(4), /DA/));
  await code.expectLine(4, /live/);
  await toggleHints(TITLE);
  await code.expectLine(4, /DA \{y\}.*live/);
});

test('an answer sheet is offered for it', async () => {
  await code.goToLine(4);
  await code.command('Source Action...');
  await code.page.locator('.action-widget .monaco-list-row', { hasText: TITLE }).waitFor();
  await code.press('Escape');
});

test('the panel follows it as it is broken, mended, renamed and removed', async () => {
  await code.openPanel();
  const { panel } = code;
  const exit = panel.locator('[data-label="2"] .exit .value');
  const chosen = panel.locator('#analysis option:checked');
  await expectAll(chosen, [`DA: ${TITLE}`]);
  await expectAll(exit, ['{y}']);
  await panel.locator('#solver').selectOption('worklist');
  await panel.locator('#equations', { hasText: 'DA₂' }).waitFor();
  await panel.locator('#copy').click();
  await code.choice('Table as plain text').click();
  await eventually(async () =>
    assert.ok((await code.page.evaluate(() => navigator.clipboard.readText())).includes(TITLE)),
  );
  await panel.locator('#solver').selectOption('');

  await code.goToLine(2);
  await code.press('End');
  await code.type(' union');
  await panel.locator('#message', { hasText: 'DA is unfinished or has an error' }).waitFor();
  await expectAll(exit, []);
  await expectAll(chosen, [`DA: ${TITLE}`]);
  await code.type(' reads');
  await expectAll(exit, ['{n, y}']);

  await code.replaceText(DA.replace('DA', 'SET'));
  await expectAll(chosen, [`SET: ${TITLE}`]);
  await code.replaceText(PROGRAM);
  await expectAll(chosen, ['Live variables']);
  await code.replaceText(DA.replace('DA', 'SET'));
  await expectAll(chosen, [`SET: ${TITLE}`]);
});

test('a snippet starts one, and Enter and completion add a rule', async () => {
  await code.replaceText(`${PROGRAM}\nanaly`);
  await complete('write your own analysis on sets');
  await code.expectLine(2, /MINE \{n, y\}/);
  await code.press('Escape', 'Control+End', 'Enter');
  await code.type('an');
  await complete('any ->');
  await code.type(' rea');
  await complete('reads');
  await code.expectLine(8, /^\/\/@ {3}any -> reads$/);
  await code.expectLine(3, /MINE \{y\}/);

  await code.replaceText('y := 0;\nprint y\n//@ doma');
  await complete('write your own analysis of values');
  await code.expectLine(3, /^\/\/@ domain MINE /);
  await code.expectLine(1, /y=Z/);
  await expectAll(code.editor.locator('.squiggly-warning, .squiggly-error'), []);
});
