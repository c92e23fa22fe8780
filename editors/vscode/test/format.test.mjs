// Formatting agrees with `while-lsp fmt`, even in the document that loads the extension.

import { test } from 'node:test';
import { eventually } from '../../test/eventually.mjs';
import { BRIEFLY, Workbench } from './workbench.mjs';

test('a tab is shown 4 wide, and formatting indents by 2', async (t) => {
  const code = await Workbench.start({ files: { 'a.while': 'while x > 0 do\n\tx := x - 1\n' } });
  t.after(() => code.stop());

  await code.expectLine(2, /^ {4}x := x - 1.*live/);
  // While VS Code is starting, the command may do nothing.
  await eventually(async () => {
    await code.focusEditor();
    await code.command('Format Document');
    await code.page.locator('.tab.dirty').waitFor(BRIEFLY);
  });
  await code.expectSaved('a.while', 'while x > 0 do\n  x := x - 1\n');
});
