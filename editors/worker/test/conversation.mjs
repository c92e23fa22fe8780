// One conversation, with a server of any kind.

import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from '../../scripts/tools.mjs';

const CAPABILITIES = path.join(ROOT, 'tests/binary/capabilities/vscode-1.139.1.json');

export class Client {
  requests = 0;
  documents = 0;
  /** What is waited for: answers by their ids, diagnostics by their versions, calls by their methods. */
  waiting = new Map();

  /** `connect` takes what receives a message and what reports an end, and returns what sends one. */
  static async connect(connect) {
    const client = new Client();
    let end;
    client.ended = new Promise((_, reject) => (end = (cause) => reject(new Error(cause))));
    // It is an error only for one who still waits.
    client.ended.catch(() => undefined);
    client.send = await connect((message) => client.receive(message), end);
    return client;
  }

  /** Connects, and introduces itself as VS Code does. */
  static async start(connect) {
    const client = await Client.connect(connect);
    const capabilities = JSON.parse(fs.readFileSync(CAPABILITIES, 'utf8'));
    client.initialized = await client.request('initialize', { capabilities });
    client.notify('initialized', {});
    return client;
  }

  receive(message) {
    const { id, method, params } = message;
    this.waiting.get(method)?.(message);
    if (method === undefined) this.waiting.get(id)(message);
    else if (method === 'textDocument/publishDiagnostics')
      this.waiting.get(`${params.uri} ${params.version}`)?.(params);
    else if (id !== undefined)
      this.send({ jsonrpc: '2.0', id, result: params?.items?.map(() => ({})) ?? null });
  }

  expect(key) {
    return Promise.race([this.ended, new Promise((resolve) => this.waiting.set(key, resolve))]);
  }

  notify(method, params) {
    this.send({ jsonrpc: '2.0', method, params });
  }

  request(method, params) {
    const id = ++this.requests;
    const answer = this.expect(id);
    this.send({ jsonrpc: '2.0', id, method, params });
    return answer;
  }

  /** Opens a text, asks every kind of request, edits it, and returns all that the server said. */
  async discuss(text, { everyAnalysis = true } = {}) {
    const uri = `file:///gr%C3%B6%C3%9Fe/${++this.documents}.while`;
    const said = [];
    const ask = async (method, params) => {
      const { result, error } = await this.request(method, { textDocument: { uri }, ...params });
      said.push({ method, params, result, error });
      return result;
    };
    const change = async (method, version, document, contentChanges) => {
      const published = this.expect(`${uri} ${version}`);
      this.notify(method, { textDocument: { uri, version, ...document }, contentChanges });
      said.push({ method, result: (await published).diagnostics });
    };

    await change('textDocument/didOpen', 1, { languageId: 'while', text });
    const start = { line: 0, character: 0 };
    const range = { start, end: { line: 1 << 30, character: 0 } };
    const context = { diagnostics: [], triggerKind: 1, includeDeclaration: true };
    const options = { tabSize: 4, insertSpaces: true };
    for (const name of ABOUT_TEXT) await ask(`textDocument/${name}`, { range, options });
    const hints = await ask('textDocument/inlayHint', { range });
    if (hints[0]) await ask('inlayHint/resolve', hints[0]);
    for (const action of await ask('textDocument/codeAction', { range, context })) {
      if (action.data) await ask('codeAction/resolve', action);
    }

    const graph = await ask('while/flowGraph', {});
    const blocks = graph?.blocks ?? [];
    for (const { start: position } of [blocks[0], blocks.at(-1)].flatMap((b) => b?.range ?? [])) {
      for (const name of ABOUT_PLACE)
        await ask(`textDocument/${name}`, { position, context, newName: 'fresh' });
    }
    // The end of a rule, in a program that writes an analysis.
    const line = text.split('\n').findIndex((line) => /^\/\/@.*(->| is )/.test(line));
    const position = { line, character: 1 << 30 };
    if (line >= 0) await ask('textDocument/completion', { position });
    const { analyses } = await ask('while/analyses', {});
    const asked = analyses.filter(({ written }, index) => everyAnalysis || written || index < 2);
    for (const { key: analysis } of asked) {
      await ask('while/flowGraph', { analysis });
      await ask('while/table', { analysis });
      await ask('while/hover', { analysis, position: start, label: 1 });
      await ask('while/trace', { analysis, solver: 'worklist' });
      await ask('while/export', { analysis, what: 'equations', format: 'latex' });
    }

    const { inputs = [] } = (await ask('while/run', { maxSteps: 0 })) ?? {};
    const given = Object.fromEntries(inputs.map(({ name }) => [name, '4']));
    await ask('while/run', { analysis: 'interval', inputs: given, read: '3 1', maxSteps: 600 });
    const [{ index: question = 0, name = '' } = {}] = graph?.questions ?? [];
    await ask('while/answer', { question, name, answer: '{}' });

    await change('textDocument/didChange', 2, {}, [
      { range: { start, end: start }, text: 'x := 7;\n' },
    ]);
    this.notify('textDocument/didClose', { textDocument: { uri } });
    return said;
  }
}

const ABOUT_TEXT = [
  'documentSymbol',
  'foldingRange',
  'semanticTokens/full',
  'semanticTokens/range',
  'formatting',
];

const ABOUT_PLACE = [
  'hover',
  'definition',
  'references',
  'documentHighlight',
  'prepareRename',
  'rename',
  'completion',
  'signatureHelp',
];
