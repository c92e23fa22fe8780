// The extension's entry in VS Code for the Web.

import * as vscode from 'vscode';
import { LanguageClient } from 'vscode-languageclient/browser';
import { startInBrowser } from '../../worker/worker';
import { start } from './extension';
import { wasmServer } from './wasm';

export { deactivate } from './extension';

export function activate(context: vscode.ExtensionContext): Promise<void> {
  const { extensionUri } = context;
  return start(context, async (options, log) => {
    log.info('Starting the WebAssembly server in the browser.');
    const file = vscode.Uri.joinPath(extensionUri, 'dist', 'browser', 'worker.js');
    // VS Code starts no worker from the address of an extension that is on a remote machine.
    const source = new TextDecoder().decode(await vscode.workspace.fs.readFile(file));
    const script = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
    const server = await wasmServer(extensionUri, log, (...rest) =>
      startInBrowser(script, ...rest),
    );
    return new LanguageClient('while', 'WHILE', server, options);
  });
}
