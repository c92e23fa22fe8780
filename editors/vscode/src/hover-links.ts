// A click on a hover's link to another analysis. VS Code cannot change an open hover, so it is
// opened again, and that once the answer is the one for the link.

import * as vscode from 'vscode';
import type { HoverLink } from '../../panel/protocol';
import { documentAt, reveal } from './programs';

let clicked: HoverLink | undefined;

export async function explain(link: HoverLink): Promise<void> {
  const document = documentAt(link.textDocument.uri);
  if (!document) return;
  const position = new vscode.Position(link.position.line, link.position.character);
  await reveal(document, new vscode.Range(position, position));
  await vscode.commands.executeCommand('editor.action.hideHover').then(undefined, () => undefined);
  clicked = link;
  await vscode.commands.executeCommand('editor.action.showHover');
}

/** The link that has asked for a hover at this place, if one has. */
export function takeLink(
  { uri }: vscode.TextDocument,
  { line, character }: vscode.Position,
): HoverLink | undefined {
  const link = clicked;
  clicked = undefined;
  const isHere = link?.position.line === line && link.position.character === character;
  return isHere && link.textDocument.uri === uri.toString() ? link : undefined;
}
