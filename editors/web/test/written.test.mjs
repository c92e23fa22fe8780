// Analyses that the program itself writes.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventually } from '../../test/eventually.mjs';
import { examples } from '../../test/programs.mjs';
import { linkTo, usePlayground } from './playground.mjs';

const open = usePlayground();

const PROGRAM = 'read n;\ny := n;\nprint y';
const HEAD = '//@ analysis DA "definitely assigned": forward, intersection over Var';
const DA = `${HEAD}\n//@   x := a -> S ∪ {x}\n${PROGRAM}`;

const EXIT = '[data-label="2"] .exit .value';
const OWN = '#analysis optgroup option';

async function goToEndOfLine(site, line) {
  await site.at('.cm-content').focus();
  await site.press('Control+Home', ...Array(line - 1).fill('ArrowDown'), 'End');
}

const take = (site, text) =>
  eventually(() => site.at('.cm-tooltip-autocomplete li', text).click({ timeout: 5000 }));

test('each model is in the menu, and opens with its own analysis', async () => {
  const site = await open();
  const models = examples().filter(([path]) => path.startsWith('analyses/'));
  const names = models.map(([path]) => path.split('/')[1]).sort();
  assert.ok(names.includes('zero.while'));
  await site.expectAll('optgroup[label="Write your own analysis"] option', names);
  for (const [path, text] of models) {
    const [, name] = /^\/\/@ (?:analysis|domain) (\w+)/m.exec(text);
    await site.at('#programs').selectOption(`example/${path}`);
    await site.expectValue('#analysis', name.toLowerCase());
    await site.at('.hint', name).first().waitFor();
  }
  await site.expectAll('.notice', []);
});

test('a solver that is picked before the list of analyses has come keeps the analysis', async () => {
  const site = await open();
  await site.at('.block').first().waitFor();
  await site.page.evaluate(async () => {
    const pick = (id, value) =>
      Object.assign(globalThis.document.getElementById(id), { value }).dispatchEvent(
        new Event('change'),
      );
    pick('programs', 'example/analyses/zero.while');
    while (globalThis.document.getElementById('analysis').value === 'lv')
      await new Promise((go) => setTimeout(go));
    pick('solver', 'worklist');
  });
  await site.at('#equations', 'ZERO₂').waitFor();
});

test('the rules have colours', async () => {
  const site = await open(linkTo(DA));
  await site.expectAll('.token-typeParameter', ['x', 'a', 'x']);
  await site.expectAll('.token-string', ['"definitely assigned"']);
  const colours = await Promise.all(
    ['keyword', 'function', 'string', 'type', 'typeParameter', 'none'].map((type) =>
      site
        .at(type === 'none' ? '.cm-line' : `.token-${type}`)
        .first()
        .evaluate((token) => globalThis.getComputedStyle(token).color),
    ),
  );
  assert.equal(new Set(colours).size, colours.length);
});

test('a snippet is shown at once, and Enter and completion add a rule to it', async () => {
  const site = await open(linkTo(`\n${PROGRAM}`));
  await site.expectValue('#analysis', 'lv');
  await goToEndOfLine(site, 1);
  await site.type('anal');
  await take(site, 'write your own analysis on sets');
  await site.expectValue('#analysis', 'mine');
  await site.expectAll(EXIT, ['{n, y}']);
  await site.expectAll('#findings li', []);

  await site.type('DA');
  await site.expectAll(OWN, ['DA: My analysis']);
  await site.expectValue('#analysis', 'da');
  await goToEndOfLine(site, 4);
  await site.type('\npri');
  await take(site, 'print a ->');
  await site.type(' va');
  await take(site, 'the variables in a');
  await site.expectAll('[data-label="3"] .exit .value', ['{y}']);
  assert.equal((await site.text()).split('\n')[4], '//@   print a -> vars(a)');
  await site.expectAll('.notice', []);
});

test('the snippet for a domain works after //@, and Tab goes to its title', async () => {
  const site = await open(linkTo(`\ny := 0;\nprint y`));
  await site.at('.hint', '(1)').waitFor();
  await goToEndOfLine(site, 1);
  await site.type('//@ doma');
  await take(site, 'write your own analysis of values');
  await site.at('.hint', 'y=Z').first().waitFor();
  await site.press('Tab');
  await site.type('zero or not');
  await site.expectAll(OWN, ['MINE: Zero or not']);
  await site.expectAll('#findings li', []);
});

test('the choice and the step outlast an error, and a built-in one stands in at the end', async () => {
  const site = await open(`${linkTo(DA)}&solver=worklist&step=2`);
  await site.at('#position', 'Step 2').waitFor();
  await goToEndOfLine(site, 2);
  const room = await site.at('#editor').boundingBox();
  await site.type(' minus');
  await site.at('#message', 'DA is unfinished or has an error').waitFor();
  await site.at('#table', 'DA is unfinished or has an error').waitFor();
  await site.expectAll('#drawing .value', []);
  await site.expectAll('.hint', ['(1)', '(2)', '(3)']);
  await site.expectValue('#analysis', 'da');
  assert.ok(await site.at('#copy').isDisabled());
  assert.ok(Math.abs((await site.at('#editor').boundingBox()).height - room.height) < 2);
  await site.type(' Var');
  await site.at('#position', 'Step 2').waitFor();
  await site.at('#message').waitFor({ state: 'hidden' });

  await site.replaceText(PROGRAM);
  await site.expectValue('#analysis', 'lv');
  await site.expectAll(OWN, []);
  await site.at('#equations', 'LV₁').waitFor();
  await site.replaceText(DA);
  await site.expectValue('#analysis', 'da');
  await site.at('#equations', 'DA₁').waitFor();
  await site.click('Last step');
  await site.at('.hint', 'DA {y}').first().waitFor();
  await site.expectAll('.notice', []);
});

test('a link and a reload keep the choice, whichever it is', async () => {
  const site = await open(linkTo(`//@ domain ONE: I is n = 1\n${DA}`));
  await site.expectValue('#analysis', 'one');
  for (const [key, exit] of [
    ['da', '{y}'],
    ['rd', '{(n,1), (y,2)}'],
  ]) {
    await site.at('#analysis').selectOption(key);
    await site.expectAll(EXIT, [exit]);
    const linked = await open(await site.share());
    await site.page.reload();
    for (const one of [linked, site]) {
      await one.expectAll(EXIT, [exit]);
      await one.expectValue('#analysis', key);
      await one.expectAll('.notice', []);
    }
  }
});

test('a title stays text', async () => {
  const title = '<b>*x*</b> $(zap) [a](b)';
  const site = await open(linkTo(DA.replace('definitely assigned', () => title)));
  await site.expectAll(OWN, [`DA: ${title}`]);
  await site.at('#table-heading', title).waitFor();
  const hover = await site.hover(site.at('.hint', '(2)'));
  assert.equal(await hover.locator('a:not([href^="command:"]), b, em').count(), 0);
  await site.click('Rewrite…');
  await site.at('dialog[open] button', `Insert an answer sheet for ${title}`).waitFor();
  await site.press('Escape');
  await site.click('Copy…');
  await site.click('Table as plain text');
  await eventually(async () =>
    assert.ok((await site.at('dialog[open] textarea').inputValue()).includes(title)),
  );
  await site.press('Escape');
  await site.at('#analysis').selectOption('lv');
  await site.at('.hint', 'live').first().waitFor();
  const link = (await site.hover(site.at('.hint', '(2)'))).getByRole('link', { name: 'DA' });
  assert.equal(await link.getAttribute('title'), title);
});
