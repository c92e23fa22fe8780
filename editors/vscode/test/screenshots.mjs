// Takes the pictures for the docs and the walkthrough, with the default settings.
//
//   node screenshots.mjs FOLDER [PICTURE]

import fs from 'node:fs';
import path from 'node:path';
import { LAPTOP, Workbench } from './workbench.mjs';

const [folder, only] = process.argv.slice(2);

function example(name) {
  return fs.readFileSync(new URL(`../../../examples/${name}`, import.meta.url), 'utf8');
}

/** Of the window below its title bar. */
async function take(name, { files, viewport = LAPTOP.viewport }, arrange) {
  if (only && only !== name) return;
  const code = await Workbench.start({ files, screen: { viewport, deviceScaleFactor: 1.5 } });
  try {
    await code.command('View: Close Primary Side Bar');
    await arrange(code);
    const { y } = await code.page.locator('.part.activitybar').boundingBox();
    const top = (await code.page.locator('.quick-input-widget').isVisible()) ? 0 : y;
    const clip = { x: 0, y: top, width: viewport.width, height: viewport.height - top };
    await code.page.screenshot({ path: path.join(folder, name), clip, animations: 'disabled' });
    console.log(`took ${path.join(folder, name)}`);
  } finally {
    await code.stop();
  }
}

async function stepTo({ panel, page }, steps) {
  await panel.locator('#position', { hasText: 'Step 0' }).waitFor();
  for (let step = 0; step < steps; step++) await panel.locator('#forward').click();
  await panel.locator('#position', { hasText: `Step ${steps} ` }).waitFor();
  await page.mouse.move(0, 0);
}

const SMALL = { width: 960, height: 540 };
const live = { 'live.while': example('live.while') };
const factorial = { 'factorial.while': example('factorial.while').replace(/^\/\/ .*\n/, '') };

await take('editor.png', { files: live, viewport: SMALL }, async (code) => {
  await code.warnings.waitFor();
  await code.expectLine(9, /live/);
  await code.goToLine(9);
  await code.press('End');
  await code.hover(code.piece('(6)'), 'entry');
});

await take('picker.png', { files: live, viewport: SMALL }, async (code) => {
  await code.study('Reaching definitions');
  await code.expectLine(9, /reaching/);
  await code.studying().click();
  await code.choice('Live variables').waitFor();
  await code.page.mouse.move(0, 300);
});

await take('panel.png', { files: factorial }, async (code) => {
  await code.study('Live variables');
  await code.openPanel();
  await code.panel.locator('#solver').selectOption('worklist');
  await stepTo(code, 4);
  await code.expectLine(2, /\(1\) *; *$/);
});

await take('run.png', { files: factorial }, async (code) => {
  await code.study('Intervals');
  await code.page.getByRole('button', { name: 'Run the Program' }).click();
  await code.panel.locator('#inputs input:focus').waitFor();
  await code.type('4\n');
  await code.panel.locator('#output', { hasText: '24' }).waitFor();
  await code.panel.locator('#first').click();
  await stepTo(code, 6);
});

await take(
  'quiz.png',
  { files: { 'quiz.while': example('exercises/03-live-loop.while') } },
  async (code) => {
    await code.study('Live variables');
    await code.openPanel();
    for (const [label, answer] of [
      [6, '{}'],
      [5, '{k}'],
      [4, '{n}'],
    ]) {
      const box = code.panel.locator(`[name="LV_exit(${label})"]`);
      await box.focus();
      await code.type(`${answer}\n`);
    }
    await code.panel.locator('#count', { hasText: '1 wrong' }).waitFor();
    await code.page.mouse.move(0, 0);
  },
);

await take(
  'own-analysis.png',
  {
    files: {
      'definite-assignment.while': example('analyses/definite-assignment.while').replace(
        /^(\/\/ .*\n)+\n|\n(\n\/\/@ DA_.*)+\n/g,
        '',
      ),
    },
  },
  async (code) => {
    await code.expectLine(8, /DA/);
    await code.openPanel();
    await code.page.mouse.move(0, 0);
  },
);
