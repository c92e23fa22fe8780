// A document that opens while VS Code is starting may be there before our defaults for WHILE are.
// VS Code then guesses its indentation, and sometimes keeps that, so formatting would differ from `fmt`.

import * as vscode from 'vscode';

export function applyIndentationSettings(): void {
  for (const editor of vscode.window.visibleTextEditors) {
    const settings = vscode.workspace.getConfiguration('editor', editor.document);
    if (editor.document.languageId !== 'while' || settings.get('detectIndentation')) continue;
    editor.options = {
      insertSpaces: settings.get<boolean>('insertSpaces'),
      tabSize: settings.get<number>('tabSize'),
      indentSize: settings.get<number | string>('indentSize'),
    };
  }
}
