// Which server the extension runs.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { eventually } from '../../test/eventually.mjs';
import { Workbench } from './workbench.mjs';

const PROGRAM = 'x := 1;\nx := 2\n';

test('server.path is run only once the workspace is trusted', async (t) => {
  const files = {
    'a.while': PROGRAM,
    '.vscode/settings.json': JSON.stringify({ 'while.server.path': './server' }),
    server: `#!/bin/sh\necho "$1" >>"$(dirname "$0")/calls"\nexec '${process.env.WHILE_LSP}' "$@"\n`,
  };
  const code = await Workbench.start({
    files,
    machine: { 'while.server.path': './server' },
    trusted: false,
  });
  t.after(() => code.stop());
  const starts = () => code.read('calls').match(/--stdio/g).length;

  await code.warnings.waitFor();
  assert.equal(fs.existsSync(path.join(code.workspace, 'calls')), false);

  await code.command('Workspaces: Manage Workspace Trust');
  await code.page.locator('.workspace-trust-editor .monaco-button', { hasText: /^Trust$/ }).click();
  await eventually(() => assert.ok(starts() > 0));
});

test('a missing server is explained, stood in for, and found by a restart', async (t) => {
  const code = await Workbench.start({
    files: { 'a.while': PROGRAM },
    machine: { 'while.server.path': './server' },
  });
  t.after(() => code.stop());

  await code.expectNotification(/server was not found.*Correct the setting while\.server\.path/);
  await code.warnings.waitFor();
  await code.expectLogged(/Starting \S+dist\/native\/linux-\w+\/while-lsp/);

  fs.symlinkSync(process.env.WHILE_LSP, path.join(code.workspace, 'server'));
  await code.command('WHILE: Restart Server');
  await code.expectLogged(/Starting \S+workspace\/server/);
  await code.warnings.waitFor();
});

test("a packed server that needs a newer system gives way, and the loader's words are logged", async (t) => {
  const askForAFutureLibc = (dist) => {
    const binary = path.join(dist, `native/linux-${process.arch}/while-lsp`);
    const bytes = fs.readFileSync(binary);
    bytes.write('GLIBC_9', bytes.indexOf('GLIBC_2'));
    fs.writeFileSync(binary, bytes);
  };
  const code = await Workbench.start({ files: { 'a.while': PROGRAM }, alter: askForAFutureLibc });
  t.after(() => code.stop());

  await code.warnings.waitFor();
  await code.expectLogged(/does not run.*GLIBC_9.*not found.*Starting the WebAssembly server/s);
});
