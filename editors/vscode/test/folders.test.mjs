// A workspace of two folders, each with its own settings, in a real VS Code.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { after, before, test } from 'node:test';
import { eventually } from '../../test/eventually.mjs';
import { Workbench } from './workbench.mjs';

const PROGRAM = 'x := 1;\ny := 2\n';
const files = {
  'one/first.while': PROGRAM,
  'one/.vscode/settings.json': JSON.stringify({ 'while.liveAtExit': 'x' }),
  'two/second.while': PROGRAM,
  'two/.vscode/settings.json': JSON.stringify({
    'while.liveAtExit': 'y',
    'while.inlayHints.analyses': ['lv'],
  }),
  'both.code-workspace': JSON.stringify({ folders: [{ path: 'one' }, { path: 'two' }] }),
};

let code;
before(async () => (code = await Workbench.start({ files, workspaceFile: 'both.code-workspace' })));
after(() => code?.stop());

const expectWarnings = (count) =>
  eventually(async () => assert.equal(await code.warnings.count(), count));

test('each folder has its own liveAtExit', async () => {
  await code.expectLine(2, /live \{x\}/);
  await expectWarnings(1);
  await code.open('second.while');
  await code.expectLine(2, /live \{y\}/);
  await expectWarnings(1);
});

test("the picker changes the hints of the program's folder alone", async () => {
  await code.command('WHILE: Pick the Analyses Shown in Hints');
  await code.choice('Reaching definitions').getByRole('checkbox').click();
  await code.page.getByRole('button', { name: 'OK', exact: true }).click();
  await code.expectLine(2, /\(y,2\)/);
  const written = JSON.parse(code.read('two/.vscode/settings.json'));
  assert.deepEqual(written['while.inlayHints.analyses'], ['lv', 'rd']);
  await code.open('first.while');
  await code.expectLine(2, /live \{x\}\s*$/);
});

test("a change to one folder's settings leaves the other's alone", async () => {
  const settings = path.join(code.workspace, 'one/.vscode/settings.json');
  fs.writeFileSync(settings, JSON.stringify({ 'while.liveAtExit': 'none' }));
  await code.expectLine(2, /live ∅/);
  await expectWarnings(2);
  await code.open('second.while');
  await code.expectLine(2, /live \{y\}/);
  await expectWarnings(1);
});
