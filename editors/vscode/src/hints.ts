import * as vscode from 'vscode';
import { offered } from '../../panel/offered';
import type { Server } from './server';

const SETTING = 'inlayHints.analyses';

export async function pickHintAnalyses(server: Server): Promise<void> {
  const program = shownProgram();
  const settings = vscode.workspace.getConfiguration('while', program?.uri);
  const analyses = offered(await server.analyses(program));
  const [set, usual] = [settings.get(SETTING), settings.inspect(SETTING)?.defaultValue].map(
    keysIn,
  ) as [string[], string[]];
  const own = analyses.filter(({ written }) => written).map(({ key }) => key);
  const foreign = set.filter((wanted) => !analyses.some(({ key }) => key === wanted));
  // As the server reads the setting.
  const isUsual = areSame(set, usual) || (set.length > 0 && foreign.length === set.length);
  const shown = isUsual ? [...own, ...usual, ...foreign] : set;
  const items = [
    ...analyses.map(({ key, symbol, title, written }) => ({
      key,
      label: withoutIcons(title),
      description: [title !== symbol && symbol, written && 'in this file']
        .filter(Boolean)
        .join(', '),
    })),
    ...foreign.map((key) => ({
      key,
      label: withoutIcons(key.toUpperCase()),
      description: 'not in this file',
    })),
  ].map((item) => ({ ...item, picked: shown.includes(item.key) }));
  const picked = await vscode.window.showQuickPick(items, {
    canPickMany: true,
    matchOnDescription: true,
    placeHolder: 'The sets to show at the end of each line',
  });
  if (!picked) return;

  const keys = items.filter((item) => picked.includes(item)).map((item) => item.key);
  // The usual list also brings each file's own analyses. The same keys in another order do not.
  if (areSame(keys, [...own, ...usual])) keys.splice(0, own.length);
  else if (areSame(keys, usual)) keys.reverse();
  await settings.update(SETTING, keys, target(settings));
}

function keysIn(setting: unknown): string[] {
  const listed: unknown[] = Array.isArray(setting) ? setting : [];
  return [...new Set(listed.map((key) => String(key).trim().toLowerCase()))];
}

function areSame(some: string[], others: string[]): boolean {
  return some.join() === others.join();
}

/** VS Code would draw `$(zap)` as a picture. */
function withoutIcons(text: string): string {
  return text.replace(/\$\([\w~-]+\)/g, '\\$&');
}

/** The program whose folder and own analyses count. The focus may be in the settings or the flow graph. */
function shownProgram(): vscode.TextDocument | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const editors = [activeTextEditor, ...visibleTextEditors];
  return editors.find((editor) => editor?.document.languageId === 'while')?.document;
}

/** The narrowest place that has a value, as that would hide one written anywhere else. */
function target(settings: vscode.WorkspaceConfiguration): vscode.ConfigurationTarget {
  const { Global, Workspace, WorkspaceFolder } = vscode.ConfigurationTarget;
  const values = settings.inspect(SETTING);
  if (values?.workspaceFolderValue !== undefined) return WorkspaceFolder;
  return values?.workspaceValue === undefined ? Global : Workspace;
}
