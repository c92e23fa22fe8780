import * as vscode from 'vscode';
import type { Server } from './server';

const SETTING = 'inlayHints.analyses';

export async function pickHintAnalyses(server: Server): Promise<void> {
  const settings = vscode.workspace.getConfiguration('while', shownProgram());
  const shown = settings.get(SETTING);
  const items = (await server.analyses()).map(({ key, symbol, title }) => ({
    key,
    label: title,
    description: symbol,
    picked: Array.isArray(shown) && shown.includes(key),
  }));
  const picked = await vscode.window.showQuickPick(items, {
    canPickMany: true,
    matchOnDescription: true,
    placeHolder: 'The sets to show at the end of each line',
  });
  if (!picked) return;

  const keys = items.filter((item) => picked.includes(item)).map((item) => item.key);
  await settings.update(SETTING, keys, target(settings));
}

/** The program whose folder counts. The focus may be in the settings or the flow graph. */
function shownProgram(): vscode.Uri | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const editors = [activeTextEditor, ...visibleTextEditors];
  return editors.find((editor) => editor?.document.languageId === 'while')?.document.uri;
}

/** The narrowest place that has a value, as that would hide one written anywhere else. */
function target(settings: vscode.WorkspaceConfiguration): vscode.ConfigurationTarget {
  const { Global, Workspace, WorkspaceFolder } = vscode.ConfigurationTarget;
  const values = settings.inspect(SETTING);
  if (values?.workspaceFolderValue !== undefined) return WorkspaceFolder;
  return values?.workspaceValue === undefined ? Global : Workspace;
}
