// Getting the panel's content out: to the clipboard, or to a file.

import * as vscode from 'vscode';
import { EXPORTS, type Source } from '../../../panel/content';
import type { Choices } from '../../../panel/messages';

export async function copy(source: Source, choices: Choices): Promise<void> {
  const { analysis } = choices;
  if (!analysis) return;
  const picked = await vscode.window.showQuickPick(EXPORTS, { placeHolder: 'What to copy' });
  if (!picked) return;
  const { what, format, label } = picked;
  const { text } = await source.request('while/export', { ...choices, analysis, what, format });
  await vscode.env.clipboard.writeText(text);
  vscode.window.setStatusBarMessage(`Copied: ${label}`, 5000);
}

export async function saveSvg(document: vscode.TextDocument, svg: string): Promise<void> {
  const folder = document.isUntitled
    ? vscode.workspace.workspaceFolders?.[0]?.uri
    : vscode.Uri.joinPath(document.uri, '..');
  const name = `${fileName(document).replace(/(?<=.)\.[^.]*$/, '')}.svg`;
  const target = await vscode.window.showSaveDialog({
    defaultUri: folder && vscode.Uri.joinPath(folder, name),
    filters: { SVG: ['svg'] },
  });
  if (target) await vscode.workspace.fs.writeFile(target, new TextEncoder().encode(svg));
}

export function fileName({ uri }: vscode.TextDocument): string {
  return uri.path.slice(uri.path.lastIndexOf('/') + 1);
}
