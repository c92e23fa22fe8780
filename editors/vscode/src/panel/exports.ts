// Getting the panel's content out: to the clipboard, or to a file.

import os from 'node:os';
import path from 'node:path';
import * as vscode from 'vscode';
import type { Export } from '../../../panel/protocol';
import type { Server } from '../server';
import type { Choices } from '../../../panel/messages';

const PARTS: [Export['what'], string][] = [
  ['table', 'Table'],
  ['equations', 'Equations'],
  ['trace', 'Iteration'],
];

const FORMATS: [Export['format'], string][] = [
  ['markdown', 'Markdown'],
  ['latex', 'LaTeX'],
  ['text', 'plain text'],
];

export async function copy(
  server: Server,
  document: vscode.TextDocument,
  choices: Choices,
): Promise<void> {
  const { analysis } = choices;
  if (!analysis) return;
  const items = PARTS.flatMap(([what, part]) =>
    FORMATS.map(([format, name]) => ({ label: `${part} as ${name}`, what, format })),
  );
  const picked = await vscode.window.showQuickPick(items, { placeHolder: 'What to copy' });
  if (!picked) return;
  const { what, format, label } = picked;
  const { text } = await server.request('while/export', document, {
    ...choices,
    analysis,
    what,
    format,
  });
  await vscode.env.clipboard.writeText(text);
  vscode.window.setStatusBarMessage(`Copied: ${label}`, 5000);
}

export async function saveSvg(document: vscode.TextDocument, svg: string): Promise<void> {
  const home = vscode.workspace.workspaceFolders?.[0]?.uri ?? vscode.Uri.file(os.homedir());
  const folder = document.isUntitled ? home : vscode.Uri.joinPath(document.uri, '..');
  const target = await vscode.window.showSaveDialog({
    defaultUri: vscode.Uri.joinPath(folder, `${path.parse(document.fileName).name}.svg`),
    filters: { SVG: ['svg'] },
  });
  if (target) await vscode.workspace.fs.writeFile(target, Buffer.from(svg));
}
