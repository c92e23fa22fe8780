// Answering on the graph, and new exercises.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { linkTo, PHONE, usePlayground } from './playground.mjs';

const open = usePlayground();

const quiz = (entry, exit) =>
  `//@ quiz\nx := y;\nx := z;\nprint x\n//@ LV_entry(2) = ${entry}\n//@ LV_exit(2) = ${exit}`;

const box = (site, name) => site.page.getByRole('textbox', { name, exact: true });

test('what is typed into a box is written into the file, and marked', async () => {
  const site = await open(linkTo(quiz('?', '?')));
  await site.expectAll('#count', ['0 of 2 right']);
  await box(site, 'LV_entry(2)').click();
  // The second is typed while the first is being marked.
  await site.type('{x, z}');
  await site.press('Tab');
  await site.type('{x}\n');
  await site.expectText(quiz('{x, z}', '{x}'));
  await site.expectAll('.question .mark', ['✗', '✓']);
  await site.expectAll('#count', ['1 of 2 right, 1 wrong']);
  await box(site, 'LV_entry(2)').click();
  await site.at('#verdict', 'LV_entry(2) breaks the equation').waitFor();

  for (const [typed, written, verdict] of [
    ['<b>{z', '<b>{z', 'cannot be marked'],
    ['', '?', 'Type an answer'],
    ['{z}', '{z}', 'Every answer is right'],
  ]) {
    await site.press('Control+a', 'Backspace');
    await site.type(`${typed}\n`);
    await site.expectText(quiz(written, '{x}'));
    await site.at('#verdict', verdict).waitFor();
  }
});

test('the boxes follow the file, and Escape takes typing back', async () => {
  const site = await open(linkTo(quiz('?', '?')));
  await box(site, 'LV_exit(2)').click();
  await site.type('{0-+');
  await site.expectValue('[name="LV_exit(2)"]', '{0-+');
  await site.press('Escape');
  await site.expectValue('[name="LV_exit(2)"]', '');
  await site.replaceText(quiz('{z}', '{}'));
  await site.expectValue('[name="LV_exit(2)"]', '{}');
  await site.expectAll('.question .mark', ['✓', '✗']);
});

test('undoing in a box undoes the claim', async () => {
  const site = await open(linkTo(quiz('?', '?')));
  await box(site, 'LV_exit(2)').click();
  await site.type('{x}\n');
  await site.expectAll('#count', ['1 of 2 right']);
  await site.press('Control+z');
  await site.expectText(quiz('?', '?'));
});

test('neither a link to a solver, a run nor the saved picture has an answer', async () => {
  const site = await open(`${linkTo(quiz('?', '{y}'))}&analysis=lv&solver=kleene&step=9`);
  await site.expectAll('.question .mark', ['', '✗']);
  await site.click('Run');
  await site.at('#store td').first().waitFor();
  await site.expectAll('#store th', ['Store']);
  assert.equal(await site.at('.value, .dead, #equations tr, #facts *, #table td').count(), 0);
  const { text } = await site.download('Save SVG…');
  assert.deepEqual(text.match(/\{.*?\}|foreignObject/g), ['{y}']);
});

test('a new exercise is the sheet of the command line, and can be finished on the graph', async () => {
  const site = await open();
  await site.at('.block').first().waitFor();
  await site.click('New exercise');
  await site.click('Reaching definitions');
  await site.at('#count', /^0 of \d+ right$/).waitFor();
  await site.expectValue('#analysis', 'rd');
  const { name, text } = await site.download('Save');
  const sheet = (...more) => {
    const args = ['exercise', '--analysis', 'rd', '--seed', name.match(/seed(\d+)/)[1], ...more];
    return execFileSync(process.env.WHILE_LSP, args).toString();
  };
  assert.equal(text, sheet());
  for (const [, question, answer] of sheet('--answers').matchAll(/^\/\/@ (RD_\S+) = (.*)/gm)) {
    await box(site, question).focus();
    await site.page.keyboard.insertText(answer);
    await site.press('Enter');
  }
  await site.at('#verdict', 'Every answer is right').waitFor();
});

test('a quiz does not promise sets in a hover', async () => {
  const site = await open(linkTo(quiz('?', '?')));
  await site.expectAll('#count', ['0 of 2 right']);
  assert.equal(await site.at('#tip').isVisible(), false);
  await site.replaceText('print x');
  await site.at('#tip').waitFor();
});

test('on a phone the zoom buttons make way for an answer', async () => {
  const site = await open(linkTo(quiz('?', '?')), PHONE);
  await site.click('Flow graph');
  await site.at('#zoom').waitFor();
  await box(site, 'LV_exit(2)').tap();
  await site.at('#zoom').waitFor({ state: 'hidden' });
});
