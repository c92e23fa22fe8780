// Takes the pictures for the docs.
//
//   node screenshots.mjs FOLDER [PICTURE]

import fs from 'node:fs';
import path from 'node:path';
import { Workbench } from './workbench.mjs';

const [folder, only] = process.argv.slice(2);

/** Only the editors are left in the window. */
const BARE = {
  'workbench.activityBar.location': 'hidden',
  'breadcrumbs.enabled': false,
  'editor.fontSize': 15,
  'editor.lineHeight': 24,
  'editor.padding.top': 10,
  'editor.lineNumbersMinChars': 3,
  'editor.folding': false,
  'editor.lightbulb.enable': 'off',
  'editor.renderLineHighlight': 'none',
  'editor.occurrencesHighlight': 'off',
  'editor.scrollBeyondLastLine': false,
  'editor.overviewRulerBorder': false,
  'editor.hideCursorInOverviewRuler': true,
  'editor.cursorBlinking': 'solid',
  'editor.hover.above': false,
};

function example(name) {
  return fs.readFileSync(new URL(`../../../examples/${name}`, import.meta.url), 'utf8');
}

async function take(name, { files, viewport, settings }, arrange) {
  if (only && only !== name) return;
  const screen = { viewport, deviceScaleFactor: 2 };
  const code = await Workbench.start({ files, settings: { ...BARE, ...settings }, screen });
  try {
    await code.command('View: Close Primary Side Bar');
    await arrange(code);
    const clip = await code.page.locator('.part.editor').boundingBox();
    await code.page.screenshot({ path: path.join(folder, name), clip, animations: 'disabled' });
    console.log(`took ${path.join(folder, name)}`);
  } finally {
    await code.stop();
  }
}

/** Drags the border between the editor and the panel. */
async function narrowEditor({ editor, page: { mouse } }, to) {
  const { x, y, width } = await editor.boundingBox();
  await mouse.move(x + width, y + 300);
  await mouse.down();
  await mouse.move(x + to, y + 300, { steps: 5 });
  await mouse.up();
}

await take(
  'editor.png',
  {
    files: { 'live.while': example('live.while') },
    viewport: { width: 940, height: 570 },
    // All six rows would need scrolling.
    settings: { 'while.hover.analyses': ['lv', 'ae'] },
  },
  async (code) => {
    await code.warnings.waitFor();
    await code.expectLine(9, /live/);
    await code.goToLine(7);
    await code.press('End');
    await code.hover(code.piece('(6)'), 'entry');
  },
);

await take(
  'panel.png',
  {
    files: { 'factorial.while': example('factorial.while').replace(/^\/\/ .*\n/, '') },
    viewport: { width: 1000, height: 860 },
  },
  async (code) => {
    const { panel } = code;
    await code.expectLine(7, /live/);
    await code.openPanel();
    await narrowEditor(code, 385);
    await panel.locator('#solver').selectOption('worklist');
    await panel.locator('#position', { hasText: 'Step 0' }).waitFor();
    for (let step = 0; step < 4; step++) await panel.locator('#forward').click();
    await panel.locator('#position', { hasText: 'Step 4' }).waitFor();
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
    viewport: { width: 940, height: 760 },
  },
  async (code) => {
    await code.expectLine(8, /DA/);
    await code.hover(code.piece('^6'), 'entry');
  },
);
