import * as vscode from 'vscode';

/** The program that a command is about. The focus may be in the settings or the flow graph. */
export function shownProgram(): vscode.TextDocument | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const editors = [activeTextEditor, ...visibleTextEditors];
  return editors.find((editor) => editor?.document.languageId === 'while')?.document;
}

export function documentAt(uri: vscode.Uri | string): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri.toString());
}

/** In the column where it already is, so that it does not cover the panel. */
export function reveal(document: vscode.TextDocument, selection: vscode.Range): Thenable<unknown> {
  const viewColumn = editorOf(document)?.viewColumn ?? vscode.ViewColumn.One;
  return vscode.window.showTextDocument(document, { viewColumn, selection });
}

export function editorOf(document: vscode.TextDocument): vscode.TextEditor | undefined {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  return editors.find((editor) => editor?.document === document);
}
