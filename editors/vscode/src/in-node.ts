// The extension's entry on a desktop, or on the far side of a remote window.

import * as vscode from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';
import { startInNode } from '../../worker/node-worker';
import { findBinary } from './binary';
import { start } from './extension';
import { wasmServer } from './wasm';

export { deactivate } from './extension';

export function activate(context: vscode.ExtensionContext): Promise<void> {
  const { extensionUri } = context;
  return start(context, async (options, log) => {
    const command = await findBinary(extensionUri, log);
    log.info(`Starting ${command ?? 'the WebAssembly server in Node.js'}.`);
    const script = vscode.Uri.joinPath(extensionUri, 'dist', 'node', 'worker.js').fsPath;
    const server = command
      ? { command, args: ['--stdio'] }
      : await wasmServer(extensionUri, log, (...rest) => startInNode(script, ...rest));
    return new LanguageClient('while', 'WHILE', server, options);
  });
}
