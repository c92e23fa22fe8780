// "Open an Example" and "New Exercise". Each opens a new file, which is the user's to change.

import * as vscode from 'vscode';
import { offered } from '../../panel/offered';
import { newSeed, placeOf } from '../../panel/practice';
import { subjectOf } from '../../panel/subject';
import { itemFor } from './picker';
import { shownProgram } from './programs';
import type { Server } from './server';
import type { Study } from './study';

/** By their paths in examples/. The build puts them here. */
declare const EXAMPLES: Record<string, string>;

export class Practice {
  constructor(
    private readonly server: Server,
    private readonly study: Study,
  ) {}

  /** A link may name a path in examples/, or a folder to pick from. Undefined if none is picked. */
  async openExample(argument?: unknown): Promise<vscode.TextDocument | undefined> {
    const path = typeof argument === 'string' ? argument : '';
    const text = EXAMPLES[path] ?? (await pickExample(path));
    // Such a link is in the walkthrough, which is to stay in view.
    const column = path ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active;
    return text === undefined ? undefined : this.open(text, column);
  }

  async newExercise(): Promise<vscode.TextDocument | undefined> {
    const analyses = offered(await this.server.analyses(undefined));
    // The one that is being studied comes first, so that Enter gives another of its kind.
    const studied = this.study.shown(shownProgram(), analyses).slice(0, 1);
    const picked = await vscode.window.showQuickPick(
      [...new Set([...studied, ...analyses])].map(itemFor),
      { matchOnDescription: true, placeHolder: 'The analysis to practise' },
    );
    if (!picked) return undefined;
    const { text } = await this.server.exercise({ analysis: picked.analysis.key, seed: newSeed() });
    return this.open(text, vscode.ViewColumn.Active);
  }

  /** Where the other programs are, or if none is in view, in `column`. */
  private async open(content: string, column: vscode.ViewColumn): Promise<vscode.TextDocument> {
    const document = await vscode.workspace.openTextDocument({ language: 'while', content });
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    await vscode.window.showTextDocument(
      document,
      (activeTextEditor ?? visibleTextEditors[0])?.viewColumn ?? column,
    );
    const subject = subjectOf(content, offered(await this.server.analyses(document)));
    if (subject) this.study.setSubject(document, subject);
    return document;
  }
}

async function pickExample(folder: string): Promise<string | undefined> {
  const items: (vscode.QuickPickItem & { text?: string })[] = [];
  let above: string | undefined;
  for (const [path, text] of Object.entries(EXAMPLES)) {
    if (!path.startsWith(folder)) continue;
    const { group, file } = placeOf(path);
    if (group !== above) items.push({ label: group, kind: vscode.QuickPickItemKind.Separator });
    above = group;
    items.push({ label: file, description: firstComment(text), text });
  }
  const options = { matchOnDescription: true, placeHolder: 'An example or an exercise' };
  return (await vscode.window.showQuickPick(items, options))?.text;
}

function firstComment(text: string): string | undefined {
  return /^(\/\/ .*\n)+/
    .exec(text)?.[0]
    .replace(/\n?\/\/ |\n/g, ' ')
    .trim();
}
