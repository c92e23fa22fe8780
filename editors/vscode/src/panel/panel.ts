// The flow graph panel as VS Code sees it: which document it follows, and the cursor in it.
// The page inside is webview/page.html.

import * as vscode from 'vscode';
import type { Range } from 'vscode-languageserver-types';
import { Answers } from '../../../panel/answers';
import type { Answer, RunParams } from '../../../panel/protocol';
import { documentAt, editorOf, reveal, shownProgram } from '../programs';
import type { Server } from '../server';
import { usual, type Study } from '../study';
import { blockAt, fetchContent, isUpToDate, PAUSE } from '../../../panel/content';
import { causeOf } from '../../../panel/errors';
import { copy, fileName, saveSvg } from './exports';
import type { Choices, Content } from '../../../panel/messages';
import { offered, Picked } from '../../../panel/offered';
import type { FromWebview, ToWebview } from '../../webview/messages';

/** webview/page.html with the panel in it. The build puts it here. */
declare const PANEL_PAGE: string;

export class FlowGraphPanel {
  private static open: FlowGraphPanel | undefined;

  private readonly panel: vscode.WebviewPanel;
  private isLoaded = false;
  /** The page sends its choices whenever they change. */
  private readonly picked = new Picked();
  private readonly answers = new Answers();
  private content: Content | undefined;
  /** The analysis that was being studied at the last refresh. */
  private studied: string | undefined;
  private isStepping = false;
  /** A run was asked for before there was anything to show. */
  private isRunWanted = false;
  private running: AbortController | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** Counts the refreshes, so that an overtaken one is dropped. */
  private refreshes = 0;

  /** There is one panel, and it shows the WHILE program that was last active. */
  static show(
    extension: vscode.Uri,
    server: Server,
    study: Study,
    uri?: vscode.Uri,
  ): FlowGraphPanel | undefined {
    const document = uri ? documentAt(uri) : (shownProgram() ?? this.open?.document);
    if (document?.languageId !== 'while') {
      void vscode.window.showInformationMessage('Open a WHILE program to see its flow graph.');
      return undefined;
    }
    // It must not cover the program, which is beside the focus when the walkthrough has that.
    const { Active, Beside } = vscode.ViewColumn;
    const hasFocus = vscode.window.activeTextEditor?.document === document;
    const column = hasFocus || !editorOf(document) ? Beside : Active;
    const isOverIt = this.open?.panel.viewColumn === editorOf(document)?.viewColumn;
    this.open?.panel.reveal(isOverIt ? column : undefined, true);
    this.open ??= new FlowGraphPanel(extension, server, study, document, column);
    this.open.follow(document);
    return this.open;
  }

  private constructor(
    extension: vscode.Uri,
    private readonly server: Server,
    private readonly study: Study,
    private document: vscode.TextDocument,
    viewColumn: vscode.ViewColumn,
  ) {
    const dist = vscode.Uri.joinPath(extension, 'dist');
    this.panel = vscode.window.createWebviewPanel(
      'while.flowGraph',
      'Flow Graph',
      { viewColumn, preserveFocus: true },
      { enableScripts: true, localResourceRoots: [dist], retainContextWhenHidden: true },
    );
    this.panel.iconPath = vscode.Uri.joinPath(extension, 'icons', 'graph.svg');
    const { webview } = this.panel;
    webview.html = PANEL_PAGE.replaceAll('%SOURCE%', () => webview.cspSource).replaceAll(
      '%DIST%',
      () => webview.asWebviewUri(dist).toString(),
    );

    const listeners = [
      webview.onDidReceiveMessage((message: FromWebview) => this.receive(message).catch(showError)),
      server.onDidAnalyse((uri) => {
        if (uri.toString() === this.document.uri.toString()) this.refreshAfter(PAUSE);
      }),
      study.onDidPick(() => {
        this.studied = undefined;
        this.refreshAfter(0);
      }),
      this.panel.onDidChangeViewState(() => this.hideSolution()),
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        if (editor?.document.languageId === 'while') this.follow(editor.document);
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor.document === this.document) this.postCursor();
      }),
      // A document that is reopened, or whose language was changed and changed back.
      vscode.workspace.onDidOpenTextDocument((opened) => {
        if (opened.uri.toString() === this.document.uri.toString()) this.follow(opened);
      }),
    ];
    this.panel.onDidDispose(() => {
      FlowGraphPanel.open = undefined;
      study.setStepped(undefined);
      this.running?.abort();
      clearTimeout(this.timer);
      this.refreshes++;
      for (const listener of listeners) listener.dispose();
    });
  }

  /** The panel gets the focus, as the run may ask for its inputs. */
  run(): void {
    this.panel.reveal();
    this.isRunWanted = true;
    this.refreshAfter(0);
  }

  private follow(document: vscode.TextDocument): void {
    this.panel.title = `Flow graph of ${fileName(document)}`;
    if (document === this.document) return;
    this.document = document;
    this.content = undefined;
    // The last program's solver would hide this one's sets.
    this.picked.choices &&= { analysis: this.picked.choices.analysis };
    this.isStepping = false;
    this.hideSolution();
    this.refreshAfter(0);
  }

  /** Only while the steps can be seen, as nothing else tells why the sets are gone. */
  private hideSolution(): void {
    this.study.setStepped(this.isStepping && this.panel.visible ? this.document : undefined);
  }

  private async receive(message: FromWebview): Promise<void> {
    switch (message.type) {
      case 'loaded':
        this.isLoaded = true;
        this.picked.choices = this.studied = undefined;
        this.isStepping = false;
        this.hideSolution();
        this.refreshAfter(0);
        return;
      case 'choose':
        return this.choose(message.choices);
      case 'stepping':
        this.isStepping = message.isStepping;
        this.hideSolution();
        return;
      case 'run':
        return this.requestRun(message.id, message.params);
      case 'stopRun':
        this.running?.abort();
        return;
      case 'answer':
        return this.write(message.answer);
      case 'saveProgram':
        return this.saveProgram();
      case 'goTo':
        return this.goTo(message.label);
      case 'copy':
        return copy(this.server.source(this.document), this.content?.choices ?? {});
      case 'save':
        return saveSvg(this.document, message.svg);
    }
  }

  /** The panel's list of analyses is the same picker as the status bar's. */
  private async choose(choices: Choices): Promise<void> {
    const before = this.picked.choices?.analysis;
    const analysis = this.content?.analyses?.find(({ key }) => key === choices.analysis);
    this.picked.choices = choices;
    this.refreshAfter(0);
    if (analysis && analysis.key !== before) await this.study.pickOne(this.document, analysis);
  }

  private async requestRun(id: number, params: RunParams): Promise<void> {
    const { signal } = (this.running = new AbortController());
    const source = this.server.source(this.document);
    const run = await source.request('while/run', params, signal).catch(causeOf);
    if (!signal.aborted) this.post({ type: 'ran', id, run });
  }

  private write(answer: Answer): Promise<void> {
    const { document } = this;
    return this.answers.write(this.server.source(document), answer, (edit, version) => {
      const change = new vscode.WorkspaceEdit();
      change.replace(document.uri, rangeOf(edit.range), edit.newText);
      return document.version === version && vscode.workspace.applyEdit(change);
    });
  }

  private async saveProgram(): Promise<void> {
    const { document } = this;
    await this.answers.written();
    await document.save();
  }

  /** Takes over what is being studied, if that has changed. */
  private async followStudy(): Promise<void> {
    const listing = await this.server.analyses(this.document).catch(() => undefined);
    if (!listing) return;
    const analyses = offered(listing);
    const analysis = this.study.shown(this.document, analyses)[0]?.key ?? usual(analyses)[0];
    const { choices } = this.picked;
    if (analysis !== this.studied && analysis !== choices?.analysis) {
      this.picked.choices = { ...choices, analysis, unknowns: undefined };
    }
    this.studied = analysis;
  }

  private refreshAfter(delay: number): void {
    const refresh = ++this.refreshes;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.refresh(refresh), delay);
  }

  private async refresh(refresh: number): Promise<void> {
    if (!this.isLoaded) return;
    const { version } = this.document;
    await this.followStudy();
    const content = await fetchContent(this.server.source(this.document), this.picked);
    // After an edit the server's next analysis brings another refresh.
    if (refresh !== this.refreshes || version !== this.document.version) return;
    if (!isUpToDate(content, version)) return;
    this.content = content;
    this.post({ type: 'content', content });
    this.postCursor();
    if (this.isRunWanted) this.post({ type: 'startRun' });
    this.isRunWanted = false;
    // The panel has moved on to an analysis that has just been written, or renamed.
    const shown = content.analyses?.find(({ key }) => key === content.choices.analysis);
    if (shown?.written && shown.key !== this.studied)
      this.study.setSubject(this.document, shown.key);
  }

  private postCursor(): void {
    if (!this.content || !isUpToDate(this.content, this.document.version)) return;
    const cursor = editorOf(this.document)?.selection.start;
    const block = cursor && blockAt(this.content, cursor);
    this.post({ type: 'cursor', label: block?.label });
  }

  private async goTo(label: number): Promise<void> {
    const block = this.content?.graph?.blocks.find((block) => block.label === label);
    if (block) await reveal(this.document, rangeOf(block.range));
  }

  private post(message: ToWebview): void {
    void this.panel.webview.postMessage(message);
  }
}

function rangeOf({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

function showError(error: unknown): void {
  void vscode.window.showErrorMessage(causeOf(error));
}
