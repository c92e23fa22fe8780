// The WebAssembly server, in Node.js and in Chromium, says what the native one says.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { after, before, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { StreamMessageReader, StreamMessageWriter } from 'vscode-jsonrpc/node';
import { bundle } from '../../scripts/bundle.mjs';
import { MODULE } from '../../scripts/wasm.mjs';
import { launchChromium } from '../../test/chromium.mjs';
import { deepRules, examples, extremes } from '../../test/programs.mjs';
import { serve } from '../../web/scripts/serve.mjs';
import { Client } from './conversation.mjs';

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'while-worker-'));
const cleanUps = [() => fs.rmSync(folder, { recursive: true })];
let native, workers;

before(async () => {
  native = await Client.start(connectNatively);
  workers = {
    'Node.js': await Client.start(connectInNode),
    Chromium: await Client.start(connectInChromium),
  };
});
after(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
});

/** Returns the codes of the text's diagnostics. */
async function compare(name, text, options) {
  const expected = await native.discuss(text, options);
  for (const [host, client] of Object.entries(workers)) {
    const said = await client.discuss(text, options).catch((error) => {
      assert.fail(`${name}, in ${host}: ${error.message}`);
    });
    for (const [index, one] of expected.entries()) {
      assert.deepEqual({ name, host, ...said[index] }, { name, host, ...one });
    }
  }
  return expected[0].result.map(({ code }) => code);
}

test('it offers the same', () => {
  assert.ok(native.initialized.result.capabilities.hoverProvider);
  for (const { initialized } of Object.values(workers))
    assert.deepEqual(initialized, native.initialized);
});

test('it answers the same about every example', async () => {
  const codes = [];
  for (const [name, text] of examples()) codes.push(...(await compare(name, text)));
  for (const code of ['dead-assignment', 'redundant-computation', 'faint-assignment']) {
    assert.ok(codes.includes(code), code);
  }
});

// WebAssembly's `usize` has 32 bits.
test('it answers the same about odd texts and wide numbers', async () => {
  const texts = [
    '',
    'x := ;\r\nwhile 😀 do (\r\ngröße := "<b>',
    '[x := 1]^4294967295; [y := x]^4294967296; print y',
    'x := 4294967296 * 4294967296 - 9223372036854775808; if x % 7 > 2 then print x / 3',
    '//@ LV_exit(1) = {y}\n//@ LV_entry(99999999999) = ?\nx := 1; print x',
    Array.from({ length: 300 }, (_, i) => `v${i} := v${(i * 7) % 300} + ${i % 9}   ;`)
      .join('\n')
      .padEnd(9000),
  ];
  for (const text of texts)
    await compare(text.slice(0, 30), text, { everyAnalysis: text.length < 1000 });
});

test('it makes the same exercises', async () => {
  const { analyses } = (await native.request('while/analyses', {})).result;
  for (const [index, { key: analysis }] of analyses.entries()) {
    const ask = (client) => client.request('while/exercise', { analysis, seed: 2 ** (4 * index) });
    const { result } = await ask(native);
    assert.match(result.text, /while/);
    for (const client of Object.values(workers))
      assert.deepEqual((await ask(client)).result, result);
  }
});

test('a program at the limits of nesting does not crash it', async () => {
  for (const [name, text] of extremes()) {
    const codes = await compare(name, text, { everyAnalysis: false });
    assert.ok(
      !codes.includes('limit-exceeded') && !codes.includes('syntax-error'),
      `${name}: ${codes}`,
    );
  }
});

test('nor does one past them', async () => {
  for (const [name, text] of [...extremes(1), ...extremes(20_000)]) {
    assert.deepEqual(await compare(name, text, { everyAnalysis: false }), ['limit-exceeded']);
  }
});

test('nor do rules at the limit of their length, or past it', async () => {
  for (const [name, text] of deepRules()) {
    assert.deepEqual(await compare(name, text, { everyAnalysis: false }), [], name);
  }
  for (const [name, text] of [...deepRules(1), ...deepRules(20_000)]) {
    assert.deepEqual(await compare(name, text, { everyAnalysis: false }), ['limit-exceeded'], name);
  }
});

// As WebAssembly, a router of our own keeps these rules in place of tower-lsp.
test('it keeps the same rules, from before initialize to after shutdown', async () => {
  const expected = await lifeOf(connectNatively);
  const codes = expected.answers.flatMap(({ error }) => error?.code ?? []);
  const [early, invalid, unknown, unreadable] = [-32002, -32600, -32601, -32602];
  assert.deepEqual(codes, [early, invalid, unknown, unreadable, unreadable, invalid]);
  assert.deepEqual(
    expected.asked.map(({ method }) => method),
    ['client/registerCapability', 'window/showMessage', 'workspace/applyEdit'],
  );
  assert.deepEqual(await lifeOf(connectInNode), expected);
});

test('a request can be cancelled', async () => {
  // All these messages are waiting by the time that the worker has started.
  const client = await Client.connect(connectInNode);
  const textDocument = { uri: 'file:///cancelled.while', version: 1, text: 'skip' };
  const answers = [client.request('initialize', { capabilities: {} })];
  client.notify('textDocument/didOpen', { textDocument });
  answers.push(client.request('while/table', { textDocument, analysis: 'lv' }));
  answers.push(client.request('while/table', { textDocument, analysis: 'rd' }));
  client.notify('$/cancelRequest', { id: client.requests });
  const codes = (await Promise.all(answers)).map(({ error }) => error?.code);
  assert.deepEqual(codes, [undefined, undefined, -32800]);
});

/** What a server answers to calls in and out of turn, and what it asks of a plain client. */
async function lifeOf(connect) {
  const client = await Client.connect(connect);
  const answers = [];
  const ask = async (method, params) => answers.push(await client.request(method, params));
  const textDocument = { uri: 'file:///early.while' };
  const workspace = { applyEdit: true, didChangeConfiguration: { dynamicRegistration: true } };

  await ask('while/analyses', {});
  client.notify('textDocument/didOpen', { textDocument: { ...textDocument, text: 'skip' } });
  await ask('initialize', { capabilities: { workspace } });
  const registered = client.expect('client/registerCapability');
  client.notify('initialized', {});
  const asked = [await registered];
  await ask('initialize', { capabilities: {} });
  await ask('textDocument/foldingRange', { textDocument });
  await ask('while/nothing', {});
  await ask('textDocument/hover', { textDocument, position: 'here' });
  await ask('while/table', {});

  const shown = client.expect('window/showMessage');
  const settings = { while: { hover: { analyses: ['no name'] } } };
  client.notify('workspace/didChangeConfiguration', { settings });
  asked.push(await shown);
  const [command] = answers[1].result.capabilities.executeCommandProvider.commands;
  const applied = client.expect('workspace/applyEdit');
  await ask('workspace/executeCommand', { command, arguments: [{ changes: {} }] });
  asked.push(await applied);

  await ask('shutdown');
  await ask('while/analyses', {});
  return { answers, asked };
}

function connectNatively(receive, end) {
  const server = spawn(process.env.WHILE_LSP, ['--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
  cleanUps.push(() => server.kill());
  server.on('exit', (status) => end(`the native server ended with ${status}`));
  new StreamMessageReader(server.stdout).listen(receive);
  const writer = new StreamMessageWriter(server.stdin);
  return (message) => writer.write(message);
}

async function connectInNode(receive, crash) {
  const entries = { node: 'worker/in-node.ts', client: 'worker/node-worker.ts' };
  await bundle(folder, entries, { platform: 'node', outExtension: { '.js': '.cjs' } });
  const { startInNode } = await import(pathToFileURL(path.join(folder, 'client.cjs')));
  const listener = { message: (json) => receive(JSON.parse(json)), crash };
  const worker = startInNode(path.join(folder, 'node.cjs'), fs.readFileSync(MODULE), listener);
  cleanUps.push(() => worker.stop());
  return (message) => worker.send(JSON.stringify(message));
}

async function connectInChromium(receive, crash) {
  await bundle(folder, { browser: 'worker/in-browser.ts' });
  await bundle(folder, { client: 'worker/worker.ts' }, { format: 'esm' });
  fs.copyFileSync(MODULE, path.join(folder, 'server.wasm'));
  fs.writeFileSync(path.join(folder, 'index.html'), '');
  const { url, server } = await serve(folder, 0);
  const browser = await launchChromium();
  cleanUps.push(
    () => server.close(),
    () => browser.close(),
  );

  const page = await browser.newPage();
  await page.exposeFunction('message', (json) => receive(JSON.parse(json)));
  await page.exposeFunction('crash', crash);
  await page.goto(url);
  const worker = await page.evaluateHandle(async () => {
    const { startInBrowser } = await import('/client.js');
    const module = new Uint8Array(await (await fetch('server.wasm')).arrayBuffer());
    return startInBrowser('browser.js', module, globalThis);
  });
  // In order, and with no complaint about the last ones once the browser is closing.
  let sent = Promise.resolve();
  return (message) => {
    const send = () =>
      worker.evaluate((worker, json) => worker.send(json), JSON.stringify(message));
    sent = sent.then(send).catch(crash);
  };
}
