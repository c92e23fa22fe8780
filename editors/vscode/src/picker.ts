// The status bar's items, which tell what is being studied and in which notation, and the lists of analyses.

import * as vscode from 'vscode';
import { NOTATION_HELP, notationLabel } from '../../panel/notation';
import { offered } from '../../panel/offered';
import type { Listed } from '../../panel/protocol';
import { shownProgram } from './programs';
import type { Server } from './server';
import type { Study } from './study';

export function showInStatusBar(server: Server, study: Study): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('analysis', vscode.StatusBarAlignment.Left);
  item.name = 'WHILE Analysis';
  item.command = 'while.pickAnalysis';
  item.tooltip = 'Pick the analysis that hints, hovers and the flow graph show';
  const notation = vscode.window.createStatusBarItem('notation', vscode.StatusBarAlignment.Right);
  notation.name = 'WHILE Notation';
  notation.tooltip = NOTATION_HELP;
  const update = async () => {
    const program = shownProgram();
    const listing = program && (await server.analyses(program).catch(() => undefined));
    if (program !== shownProgram()) return;
    if (!program || !listing) {
      item.hide();
      notation.hide();
      return;
    }
    study.meet(program, offered(listing));
    study.review(program, offered(listing));
    const names = namesOf(study.shown(program, offered(listing)));
    const remark = study.isStepped(program) ? ' (hidden while stepping)' : '';
    item.text = `$(mortar-board) Studying: ${names}${remark}`;
    item.show();
    notation.text = notationLabel(listing);
    notation.show();
  };
  const events = [
    study.onDidChange,
    server.onDidAnalyse,
    vscode.window.onDidChangeActiveTextEditor,
  ];
  const listeners = events.map((event) => event(() => void update()));
  return vscode.Disposable.from(item, notation, ...listeners);
}

function namesOf(analyses: Listed[]): string {
  const [first, second] = analyses;
  if (first && !second && !first.written) return first.title;
  return analyses.map(({ symbol }) => symbol).join(', ') || 'nothing';
}

export async function pickAnalysis(server: Server, study: Study): Promise<void> {
  const program = shownProgram();
  const analyses = offered(await server.analyses(program));
  const shown = study.shown(program, analyses);
  const items = analyses.map((analysis) => ({
    ...itemFor(analysis),
    iconPath: new vscode.ThemeIcon(shown.includes(analysis) ? 'check' : 'blank'),
  }));
  const several = {
    analysis: undefined,
    label: 'Several at once…',
    iconPath: new vscode.ThemeIcon('checklist'),
  };
  const picked = await vscode.window.showQuickPick([...items, several], {
    matchOnDescription: true,
    placeHolder: 'The analysis that hints, hovers and the flow graph show',
  });
  if (!picked) return;
  if (picked.analysis) await study.pickOne(program, picked.analysis);
  else await pickSeveralAnalyses(server, study);
}

export async function pickSeveralAnalyses(server: Server, study: Study): Promise<void> {
  const program = shownProgram();
  const analyses = offered(await server.analyses(program));
  const shown = study.picked(program, analyses);
  const foreign = shown.filter((wanted) => !analyses.some(({ key }) => key === wanted));
  const items = [
    ...analyses.map((analysis) => ({ ...itemFor(analysis), key: analysis.key })),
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
  await study.pickSeveral(program, keys, analyses);
}

export function itemFor(analysis: Listed): vscode.QuickPickItem & { analysis: Listed } {
  const { symbol, title, written } = analysis;
  const remarks = [title !== symbol && symbol, written && 'in this file'];
  return { analysis, label: withoutIcons(title), description: remarks.filter(Boolean).join(', ') };
}

/** VS Code would draw `$(zap)` as a picture. */
function withoutIcons(text: string): string {
  return text.replace(/\$\([\w~-]+\)/g, '\\$&');
}
