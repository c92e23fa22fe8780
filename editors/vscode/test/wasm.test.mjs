// The WebAssembly server in a real VS Code: in Node.js, as on a desktop for which no native server
// is packed, and in the browser, as in VS Code for the Web.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { after, before, describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '../../test/eventually.mjs';
import { Workbench } from './workbench.mjs';

const PROGRAM = 'x := 1;\nx := a + b;\nprint x';

/** Makes a worker crash on a hover, and on any message that has the word "poison". */
function addFaults(dist) {
  const fault = `(json) => { if (/textDocument.hover|poison/.test(json)) throw new Error('as asked'); }`;
  const listeners = {
    node: `require('node:worker_threads').parentPort.on('message', ${fault});`,
    browser: `addEventListener('message', ({ data }) => (${fault})(data));`,
  };
  for (const [host, listener] of Object.entries(listeners)) {
    fs.appendFileSync(path.join(dist, host, 'worker.js'), listener);
  }
}

const HOSTS = {
  'Node.js': {},
  'the browser': { 'remote.extensionKind': { 'while-lsp.while-lsp': ['web'] } },
};

for (const [host, settings] of Object.entries(HOSTS)) {
  describe(`in ${host}`, () => {
    let code;
    const alter = (dist) => {
      fs.rmSync(path.join(dist, 'native'), { recursive: true });
      addFaults(dist);
    };
    before(async () => {
      // A hover comes only when a test asks for one, wherever the mouse rests.
      const all = { ...settings, 'editor.hover.delay': 1e4, 'editor.hover.enabled': 'off' };
      code = await Workbench.start({ files: { 'a.while': PROGRAM }, settings: all, alter });
    });
    after(() => code?.stop());

    test('it is the WebAssembly server that runs', async () => {
      await code.warnings.waitFor();
      await code.expectLogged(new RegExp(`Starting the WebAssembly server in ${host}`));
    });

    test('it gives hints, and Ctrl+. removes a dead assignment', async () => {
      await code.expectLine(2, /x := a \+ b.*\{x\}.*\{a ?\+ ?b\}/);
      await code.goToLine(1);
      await code.quickFix('Remove dead assignment');
      await code.expectSaved('a.while', 'x := a + b;\nprint x');
    });

    test('after a crash a new one has the text that was not saved', async () => {
      await code.replaceText('y := c;\nprint y');
      await code.expectLine(1, /y := c.*\{y\}/);
      await code.command('Show or Focus Hover');
      await code.expectLogged(/crashed: Error: as asked/);
      await code.goToLine(1);
      await code.type('y := 0; ');
      await code.warnings.waitFor();
      await code.expectLine(2, /print y ?\(3\)/);
    });

    test('a text that crashes every server waits for an edit', async () => {
      await code.replaceText('poison := 1');
      await code.expectNotification(/crashed twice on the same text/);
      await code.replaceText('z := 1;\nz := 2');
      await code.expectLine(2, /z := 2.*\{z\}/);
    });

    test('the panel draws the graph', async () => {
      await code.replaceText(PROGRAM);
      await code.openPanel();
      await eventually(async () => {
        const sets = await code.panel.locator('[data-label="2"] .value').allTextContents();
        assert.deepEqual(sets, ['{a, b}', '{x}']);
      });
    });
  });
}

test('Restart Server ends a worker that is too busy to answer', async (t) => {
  let pulse;
  const alter = (dist) => {
    fs.rmSync(path.join(dist, 'native'), { recursive: true });
    pulse = path.join(dist, 'pulse');
    const beat = `require('node:fs').writeFileSync(${JSON.stringify(pulse)}, '')`;
    const hang = `(json) => { while (/forever/.test(json)) ${beat}; }`;
    const listener = `require('node:worker_threads').parentPort.on('message', ${hang});`;
    fs.appendFileSync(path.join(dist, 'node/worker.js'), listener);
  };
  const code = await Workbench.start({ files: { 'a.while': 'forever := 1' }, alter });
  t.after(() => code.stop());
  await eventually(() => assert.ok(fs.existsSync(pulse)));

  await code.replaceText(PROGRAM);
  await code.command('WHILE: Restart Server');
  await code.warnings.waitFor();
  await eventually(async () => {
    fs.rmSync(pulse, { force: true });
    await sleep(500);
    assert.ok(!fs.existsSync(pulse));
  });
});
