// What the extension does wherever it runs. in-node.ts and in-browser.ts bring the server.

import * as vscode from 'vscode';
import { pickHintAnalyses } from './hints';
import { applyIndentationSettings } from './indentation';
import { FlowGraphPanel } from './panel/panel';
import { Server, type Connect } from './server';

let server: Server | undefined;

export async function start(context: vscode.ExtensionContext, connect: Connect): Promise<void> {
  const { extensionUri } = context;
  const running = (server = new Server(connect));
  context.subscriptions.push(
    vscode.commands.registerCommand('while.showFlowGraph', (uri?: vscode.Uri) =>
      FlowGraphPanel.show(extensionUri, running, uri),
    ),
    vscode.commands.registerCommand('while.pickHintAnalyses', () => pickHintAnalyses(running)),
    vscode.commands.registerCommand('while.restartServer', () => running.restart()),
    vscode.workspace.onDidGrantWorkspaceTrust(() => running.restart()),
    vscode.workspace.onDidChangeTextDocument(({ document }) => running.edited(document)),
    vscode.workspace.onDidCloseTextDocument((document) => running.edited(document)),
    // The language client itself tells the server when another setting changes.
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration('while.server.path')) await running.restart();
    }),
  );
  await running.restart();
  applyIndentationSettings();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
