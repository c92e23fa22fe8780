// Light and dark, a phone, the keyboard alone, and axe-core.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import axe from 'axe-core';
import { LAPTOP, linkTo, PHONE, usePlayground } from './playground.mjs';

const open = usePlayground();

async function expectClean(site) {
  await site.expectAll('[aria-busy=true]', []);
  await site.page.evaluate(axe.source);
  const { violations } = await site.page.evaluate(() => globalThis.axe.run({ preload: false }));
  const described = violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}: ${html}\n${failureSummary}`),
  );
  assert.deepEqual(described, []);
  const overflow = await site.at('html').evaluate((html) => html.scrollWidth - html.clientWidth);
  assert.equal(overflow, 0);
}

for (const colorScheme of ['light', 'dark']) {
  test(`axe-core finds nothing on a laptop, in ${colorScheme}`, async () => {
    const site = await open('', { ...LAPTOP, colorScheme });
    await site.at('.block').first().waitFor();
    await site.at('#findings .primary').waitFor();
    await expectClean(site);
    const [red] = (
      await site.at('body').evaluate((body) => globalThis.getComputedStyle(body).color)
    ).match(/\d+/);
    assert.equal(red > 128, colorScheme === 'dark');

    await site.at('#solver').selectOption('worklist');
    await site.click('Step forward');
    await site.hover(site.at('.hint', '(3)'));
    await expectClean(site);
    for (const button of ['Help', 'Share', 'Rewrite…']) {
      await site.click(button);
      await site.at('dialog[open]').waitFor();
      await expectClean(site);
      await site.press('Escape');
    }

    await site.at('.cm-content').focus();
    await site.press('Control+End', 'Control+Space');
    await site.at('.cm-tooltip-autocomplete').waitFor();
    await expectClean(site);

    await site.page.goto(site.url + linkTo('//@ quiz\nprint n\n//@ LV_exit(1) = {n}'));
    await site.at('.question.wrong').waitFor();
    await site.click('Run');
    await site.at('#store td').waitFor();
    await expectClean(site);
    await site.click('Close the run');

    const odd = `//@ inputs: a\n[x := a]^1; print "text";\ny := x +;\n${'skip;\n'.repeat(40)}`;
    await site.page.goto(`${site.url}${linkTo(odd)}&solver=none`);
    await site.at('.block.broken').waitFor();
    await site.expectNotice(/solver/);
    await expectClean(site);
  });

  test(`on a phone each pane is a tab away, in ${colorScheme}`, async () => {
    const site = await open('', { ...PHONE, colorScheme });
    await site.at('.hint', '(3)').tap();
    await site.at('.explanation', 'x := 1').waitFor();
    await expectClean(site);

    await site.click('Flow graph');
    await site.at('#solver').selectOption('kleene');
    await site.click('Step forward');
    await site.at('.block.changed').first().waitFor();
    await expectClean(site);

    await site.click('Last step');
    await site.click('Table');
    await expectClean(site);
    await site.at('[data-row="7"] button').tap();
    await site.at('.cm-focused').waitFor();
  });
}

test('the keyboard alone reaches every control, and is not caught in the editor', async () => {
  const site = await open('#text=x:=1;x:=2&solver=worklist&step=9');
  await site.at('#stepper').waitFor();
  await site.at('#findings .primary').waitFor();
  const controls = await site
    .at('button:enabled:visible, select:enabled:visible, .block')
    .elementHandles();
  const reached = new Set();
  for (let presses = 0; presses < controls.length + 12; presses++) {
    await site.press('Escape', 'Tab');
    for (const control of controls) {
      if (await control.evaluate((element) => element.matches(':focus'))) reached.add(control);
    }
  }
  const missed = controls.filter((control) => !reached.has(control));
  assert.deepEqual(await Promise.all(missed.map((control) => control.textContent())), []);

  await site.at('.block[data-label="2"]').focus();
  await site.press('Enter');
  await site.type('skip');
  await site.expectText('x:=1;skip');
});
