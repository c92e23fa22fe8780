// Reading a hover and an iteration on a laptop's screen.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventually } from '../../test/eventually.mjs';
import { linkTo, usePlayground } from './playground.mjs';

const open = usePlayground();

const LONG = linkTo(`x := 0;\n${'x := x + 1;\n'.repeat(12)}print x`);

test("a hover's link shows another analysis, and leaves the pick alone", async () => {
  const site = await open(linkTo('x := 1;\nprint x'));
  const hover = await site.hover(site.at('.hint', '(1)'));
  assert.doesNotMatch(await hover.textContent(), /\(x,1\)/);
  await hover.getByRole('link', { name: 'RD' }).click();
  await site.at('.explanation', '{(x,1)}').waitFor();
  await site.expectValue('#analysis', 'lv');
});

test('the solution is hidden until the last step', async () => {
  const site = await open(`${linkTo('x := 1;\nx := 2;\nprint x')}&solver=kleene`);
  const expectHidden = async () => {
    await site.expectAll('.hint', ['(1)', '(2)', '(3)']);
    await site.at('#findings-heading', 'last step').waitFor();
    await site.expectAll('#findings li, #table td, .block.dead', []);
  };
  await site.at('#position', 'Round 0').waitFor();
  await expectHidden();
  await site.click('Last step');
  await site.at('.hint', 'live {x}').waitFor();
  await site.at('#findings li').waitFor();
  await site.at('#table td').first().waitFor();
  await site.click('Step back');
  await expectHidden();
  await site.at('#solver').selectOption('');
  await site.at('.hint', 'live {x}').waitFor();
});

async function expectInView(site) {
  await eventually(async () => {
    const [block, canvas] = await Promise.all(
      ['.block.evaluated', '#canvas'].map((selector) => site.at(selector).boundingBox()),
    );
    assert.ok(block.y >= canvas.y && block.y + block.height <= canvas.y + canvas.height);
  });
}

test('the block of each step is in view, in text as large as the editor has', async () => {
  const site = await open(`${LONG}&solver=worklist&order=flow&step=1`);
  await site.expectAll('.block.evaluated .code', ['print x']);
  for (let step = 0; step < 13; step++) {
    await expectInView(site);
    await site.click('Step forward');
  }
  const sizes = await site
    .at('.cm-line, #panel :is(text, td, p, select)')
    .evaluateAll((all) =>
      all.map(
        (own) => parseFloat(globalThis.getComputedStyle(own).fontSize) * (own.getCTM?.().a ?? 1),
      ),
    );
  assert.ok(Math.min(...sizes) > sizes[0] - 0.01, String(sizes));
});

test('the divider is dragged, or moved by keys', async () => {
  const site = await open(`${LONG}&solver=worklist&step=9`);
  await expectInView(site);
  const top = async () => (await site.at('#stepper').boundingBox()).y;
  const before = await top();
  await site.at('#divider').hover();
  await site.page.mouse.down();
  await site.page.mouse.move(1000, before - 150, { steps: 3 });
  await site.page.mouse.up();
  assert.ok(Math.abs((await top()) - (before - 150)) < 2);
  await expectInView(site);
  await site.at('#divider').press('ArrowDown');
  assert.ok((await top()) > before - 140);
});
