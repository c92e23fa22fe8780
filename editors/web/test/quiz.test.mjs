// Answering on the graph, and new exercises.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { eventually } from '../../test/eventually.mjs';
import { LAPTOP, linkTo, PHONE, usePlayground } from './playground.mjs';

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
    ['</b>{z', '</b>{z', 'cannot be marked'],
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
  await site.expectText(quiz('?', '?'));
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

/** Too tall for any of the screens. */
const TALL = `//@ quiz\n${'x := x + 1;\n'.repeat(12)}print x\n${Array.from(
  { length: 13 },
  (_, i) => `//@ LV_entry(${i + 1}) = ?\n//@ LV_exit(${i + 1}) = ?\n`,
).join('')}`;

for (const [device, screen] of Object.entries({ mouse: LAPTOP, finger: PHONE })) {
  const openTall = async () => {
    const site = await open(linkTo(TALL), screen);
    if (screen.hasTouch) await site.click('Flow graph');
    await site.expectAll('#count', ['0 of 26 right']);
    return site;
  };
  const press = async ({ page }, x, y) => {
    if (screen.hasTouch) await page.touchscreen.tap(x, y);
    else await page.mouse.click(x, y, { delay: 100 });
  };
  const expectSaved = async (site, name, answer) => {
    const { text } = await site.downloadBy(() => site.press('Control+s'));
    assert.equal(text, TALL.replace(`${name} = ?`, `${name} = ${answer}`));
  };

  test(`a ${device} reaches a box whose card is partly out of view`, async () => {
    const site = await openTall();
    const target = box(site, 'LV_entry(8)');
    const [canvas, before] = [await site.at('#canvas').boundingBox(), await target.boundingBox()];
    const y = canvas.y + canvas.height - 20;
    await site.page.mouse.move(canvas.x + 5, y);
    await site.page.mouse.wheel(0, before.y + before.height / 2 - y);
    const isAtPointer = async () => {
      const now = await target.boundingBox();
      assert.ok(Math.abs(now.y + now.height / 2 - y) < 2, `${now.y} is not at ${y}`);
    };
    await eventually(isAtPointer);
    await press(site, before.x + 20, y);
    await isAtPointer();
    await site.type('{x}');
    await expectSaved(site, 'LV_entry(8)', '{x}');
  });

  test(`a ${device} that misses a box gets the nearest, and selects nothing`, async () => {
    const site = await openTall();
    const { x, y, height } = await site.at('[data-label="1"] .band').boundingBox();
    await press(site, x + 15, y + height * 0.7);
    await site.type('{x}');
    await expectSaved(site, 'LV_exit(1)', '{x}');
  });
}

test('an answer is kept without Enter, however the user leaves', async () => {
  const site = await open(linkTo(quiz('?', '?')));
  const typeLast = async (answer) => {
    await box(site, 'LV_exit(2)').click();
    await site.press('Control+a');
    await site.type(answer);
    return quiz('?', answer);
  };
  let text = await typeLast('{x}');
  assert.equal((await site.downloadBy(() => site.press('Control+s'))).text, text);

  text = await typeLast('{y}');
  await (await open(await site.share())).expectText(text);

  text = await typeLast('{z}');
  await site.at('#programs').selectOption('example/faint.while');
  await site.at('#quiz').waitFor({ state: 'hidden' });
  await site.at('#programs').selectOption('own/from a link.while');
  await site.expectText(text);

  // If the last key is still on its way to the program, the browser asks, and the user stays.
  site.page.on('dialog', (dialog) => void dialog.dismiss());
  text = await typeLast('{x, y}');
  await eventually(async () => {
    const loaded = site.page.waitForEvent('load', { timeout: 5000 });
    await site.page.evaluate(() => globalThis.location.reload());
    await loaded;
  });
  await site.expectText(text);

  text = await typeLast('{x, z}');
  await eventually(async () => {
    if (!site.page.isClosed()) await site.page.close({ runBeforeUnload: true });
    assert.ok(site.page.isClosed());
  });
  await (await site.anotherTab()).expectText(text);
});

test('half an answer gets no verdict, and its box keeps what is typed', async () => {
  const site = await open(linkTo(quiz('?', '?')));
  await box(site, 'LV_exit(2)').click();
  await site.type('{y, ');
  await site.expectAll('.question .mark', ['', '✗']);
  assert.equal(await site.at('.question .mark:visible', '✗').count(), 0);
  await site.expectAll('#count', ['0 of 2 right']);
  await site.expectValue('[name="LV_exit(2)"]', '{y, ');
  await site.press('Enter');
  await site.at('.question .mark', '✗').waitFor();
  await site.expectAll('#count', ['0 of 2 right, 1 wrong']);
});
