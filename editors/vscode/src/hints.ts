import * as vscode from 'vscode';
import type { Server } from './server';

const SETTING = 'inlayHints.analyses';

export async function pickHintAnalyses(server: Server): Promise<void> {
  const settings = vscode.workspace.getConfiguration('while');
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

  // A value in the workspace would hide one written to the user's settings.
  const { Global, Workspace } = vscode.ConfigurationTarget;
  const target = settings.inspect(SETTING)?.workspaceValue === undefined ? Global : Workspace;
  const keys = items.filter((item) => picked.includes(item)).map((item) => item.key);
  await settings.update(SETTING, keys, target);
}
