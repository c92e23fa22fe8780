// What is being studied: the analyses that hints, hovers and the panel all show.

import * as vscode from 'vscode';
import type { Analysis, Listed } from '../../panel/protocol';
import { isQuiz, subjectOf } from '../../panel/subject';

const SETTING = 'inlayHints.analyses';

export class Study {
  /** By document. They come before the setting, which is for all programs. */
  private readonly subjects = new Map<string, Analysis>();
  /** The documents whose own analysis was their subject, and that have none now. */
  private readonly dormant = new Set<string>();
  /** The documents that have been shown since they were opened. */
  private readonly met = new Set<string>();
  /** The document whose solution the panel is working towards. */
  private stepped: string | undefined;
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly chosen = new vscode.EventEmitter<void>();

  readonly onDidChange = this.changed.event;
  /** Even if it was picked already. */
  readonly onDidPick = this.chosen.event;

  /** The keys that are picked for a document, of which it may lack some. */
  picked(document: vscode.TextDocument | undefined, analyses: Listed[]): Analysis[] {
    const subject = document && this.subjectOf(document.uri.toString());
    const set = subject ? [subject] : keysIn(settingsOf(document).get(SETTING));
    const foreign = set.filter((wanted) => !analyses.some(({ key }) => key === wanted));
    // As the server reads the setting.
    const isUsual = areSame(set, builtInDefault()) || (set.length > 0 && areSame(foreign, set));
    return isUsual ? [...usual(analyses), ...foreign] : set;
  }

  /** Those that it has. */
  shown(document: vscode.TextDocument | undefined, analyses: Listed[]): Listed[] {
    const picked = this.picked(document, analyses);
    return picked.flatMap((wanted) => analyses.filter(({ key }) => key === wanted));
  }

  /** An analysis that a file writes means nothing to other files, so it is picked for that alone. */
  async pickOne(document: vscode.TextDocument | undefined, analysis: Listed): Promise<void> {
    if (document && analysis.written) this.setSubject(document, analysis.key);
    else await this.store(document, [analysis.key]);
    this.chosen.fire();
  }

  /** The usual list also brings each file's own analyses. The same keys in another order do not. */
  async pickSeveral(
    document: vscode.TextDocument | undefined,
    keys: Analysis[],
    analyses: Listed[],
  ): Promise<void> {
    if (areSame(keys, usual(analyses))) await this.store(document, builtInDefault());
    else await this.store(document, areSame(keys, builtInDefault()) ? keys.toReversed() : keys);
  }

  setSubject(document: vscode.TextDocument, analysis: Analysis): void {
    this.subjects.set(document.uri.toString(), analysis);
    this.dormant.delete(document.uri.toString());
    this.changed.fire();
  }

  /** A quiz starts with the analysis that it asks about, as its panel has no other. */
  meet(document: vscode.TextDocument, analyses: Listed[]): void {
    if (this.met.has(document.uri.toString())) return;
    this.met.add(document.uri.toString());
    const text = document.getText();
    const asked = isQuiz(text) && subjectOf(text, analyses);
    if (asked) this.setSubject(document, asked);
  }

  /** While a document's own subject is gone, and no other has taken its place, the setting counts. */
  review(document: vscode.TextDocument, analyses: Listed[]): void {
    const uri = document.uri.toString();
    const subject = this.subjects.get(uri);
    const isGone = !!subject && !analyses.some(({ key, written }) => written ?? key === subject);
    if (isGone === this.dormant.has(uri)) return;
    if (isGone) this.dormant.add(uri);
    else this.dormant.delete(uri);
    this.changed.fire();
  }

  setStepped(document: vscode.TextDocument | undefined): void {
    if (this.stepped === document?.uri.toString()) return;
    this.stepped = document?.uri.toString();
    this.changed.fire();
  }

  isStepped(document: vscode.TextDocument): boolean {
    return this.stepped === document.uri.toString();
  }

  /** The next new file gets the name of one that was closed. */
  closed({ uri }: vscode.TextDocument): void {
    this.subjects.delete(uri.toString());
    this.met.delete(uri.toString());
  }

  configured(change: vscode.ConfigurationChangeEvent): void {
    if (!change.affectsConfiguration(`while.${SETTING}`)) return;
    this.subjects.clear();
    this.changed.fire();
  }

  /** Adds to a document's settings, as the server gets them. */
  adjust(uri: string | undefined, settings: { inlayHints?: object } | null): object {
    const subject = this.subjectOf(uri ?? '');
    return {
      ...settings,
      ...(subject && { inlayHints: { ...settings?.inlayHints, analyses: [subject] } }),
      stepping: uri !== undefined && uri === this.stepped,
    };
  }

  private subjectOf(uri: string): Analysis | undefined {
    return this.dormant.has(uri) ? undefined : this.subjects.get(uri);
  }

  private async store(document: vscode.TextDocument | undefined, keys: Analysis[]): Promise<void> {
    const settings = settingsOf(document);
    await settings.update(SETTING, keys, target(settings));
    if (document) this.subjects.delete(document.uri.toString());
    this.changed.fire();
  }
}

/** What is shown until something is picked. */
export function usual(analyses: Listed[]): Analysis[] {
  return [...analyses.filter(({ written }) => written).map(({ key }) => key), ...builtInDefault()];
}

function builtInDefault(): Analysis[] {
  return keysIn(settingsOf(undefined).inspect(SETTING)?.defaultValue);
}

function settingsOf(document: vscode.TextDocument | undefined): vscode.WorkspaceConfiguration {
  return vscode.workspace.getConfiguration('while', document?.uri ?? null);
}

function keysIn(setting: unknown): Analysis[] {
  const listed: unknown[] = Array.isArray(setting) ? setting : [];
  return [...new Set(listed.map((key) => String(key).trim().toLowerCase()))];
}

function areSame(some: string[], others: string[]): boolean {
  return some.join() === others.join();
}

/** The narrowest place that has a value, as that would hide one written anywhere else. */
function target(settings: vscode.WorkspaceConfiguration): vscode.ConfigurationTarget {
  const { Global, Workspace, WorkspaceFolder } = vscode.ConfigurationTarget;
  const values = settings.inspect(SETTING);
  if (values?.workspaceFolderValue !== undefined) return WorkspaceFolder;
  return values?.workspaceValue === undefined ? Global : Workspace;
}
