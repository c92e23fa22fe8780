// What the extension does wherever it runs. in-node.ts and in-browser.ts bring the server.

import * as vscode from 'vscode';
import { EXPLAIN } from '../../panel/protocol';
import { isQuiz } from '../../panel/subject';
import { explain } from './hover-links';
import { applyIndentationSettings } from './indentation';
import { FlowGraphPanel } from './panel/panel';
import { pickAnalysis, pickSeveralAnalyses, showInStatusBar } from './picker';
import { Practice } from './practice';
import { Server, type Connect } from './server';
import { Study } from './study';

let server: Server | undefined;

export async function start(context: vscode.ExtensionContext, connect: Connect): Promise<void> {
  const { extension, extensionUri } = context;
  const study = new Study();
  const running = (server = new Server(connect, study));
  const showPanel = (uri?: vscode.Uri) => FlowGraphPanel.show(extensionUri, running, study, uri);
  const practice = new Practice(running, study);
  // A quiz is answered on the graph.
  const showQuiz = (document: vscode.TextDocument | undefined) => {
    if (document && isQuiz(document.getText())) showPanel(document.uri);
  };
  const commands = {
    'while.showFlowGraph': (uri?: vscode.Uri) => void showPanel(uri),
    'while.run': (uri?: vscode.Uri) => showPanel(uri)?.run(),
    'while.pickAnalysis': () => pickAnalysis(running, study),
    'while.pickHintAnalyses': () => pickSeveralAnalyses(running, study),
    'while.openExample': (path?: unknown) => practice.openExample(path).then(showQuiz),
    'while.newExercise': () => practice.newExercise().then(showQuiz),
    'while.getStarted': () =>
      vscode.commands.executeCommand('workbench.action.openWalkthrough', `${extension.id}#start`),
    'while.restartServer': () => running.restart(),
    [EXPLAIN]: explain,
  };
  context.subscriptions.push(
    ...Object.entries(commands).map(([name, run]) => vscode.commands.registerCommand(name, run)),
    showInStatusBar(running, study),
    vscode.workspace.onDidCloseTextDocument((document) => study.closed(document)),
    vscode.workspace.onDidChangeConfiguration((change) => study.configured(change)),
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
