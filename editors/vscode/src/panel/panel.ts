// The flow graph panel as VS Code sees it: which document it follows, and the cursor in it.
// The page inside is webview/page.html.

import * as vscode from 'vscode';
import type { Block } from '../../../panel/protocol';
import type { Server } from '../server';
import { blockAt, fetchContent, isUpToDate, PAUSE } from '../../../panel/content';
import { copy, fileName, saveSvg } from './exports';
import type { Content, FromPanel, ToPanel } from '../../../panel/messages';
import { Picked } from '../../../panel/offered';

/** webview/page.html with the panel in it. The build puts it here. */
declare const PANEL_PAGE: string;

export class FlowGraphPanel {
  private static open: FlowGraphPanel | undefined;

  private readonly panel: vscode.WebviewPanel;
  private isLoaded = false;
  /** The page sends its choices whenever they change. */
  private readonly picked = new Picked();
  private content: Content | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** Counts the refreshes, so that an overtaken one is dropped. */
  private refreshes = 0;

  /** There is one panel, and it shows the WHILE program that was last active. */
  static show(extension: vscode.Uri, server: Server, uri?: vscode.Uri): void {
    const document = uri
      ? vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri.toString())
      : vscode.window.activeTextEditor?.document;
    if (document?.languageId !== 'while') {
      void vscode.window.showInformationMessage('Open a WHILE program to see its flow graph.');
      return;
    }
    this.open?.panel.reveal(undefined, true);
    this.open ??= new FlowGraphPanel(extension, server, document);
    this.open.follow(document);
  }

  private constructor(
    extension: vscode.Uri,
    private readonly server: Server,
    private document: vscode.TextDocument,
  ) {
    const dist = vscode.Uri.joinPath(extension, 'dist');
    this.panel = vscode.window.createWebviewPanel(
      'while.flowGraph',
      'Flow Graph',
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, localResourceRoots: [dist], retainContextWhenHidden: true },
    );
    this.panel.iconPath = vscode.Uri.joinPath(extension, 'icons', 'graph.svg');
    const { webview } = this.panel;
    webview.html = PANEL_PAGE.replaceAll('%SOURCE%', () => webview.cspSource).replaceAll(
      '%DIST%',
      () => webview.asWebviewUri(dist).toString(),
    );

    const listeners = [
      webview.onDidReceiveMessage((message: FromPanel) => this.receive(message).catch(showError)),
      server.onDidAnalyse((uri) => {
        if (uri.toString() === this.document.uri.toString()) this.refreshAfter(PAUSE);
      }),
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
      clearTimeout(this.timer);
      this.refreshes++;
      for (const listener of listeners) listener.dispose();
    });
  }

  private follow(document: vscode.TextDocument): void {
    this.panel.title = `Flow graph of ${fileName(document)}`;
    if (document === this.document) return;
    this.document = document;
    this.content = undefined;
    this.refreshAfter(0);
  }

  private async receive(message: FromPanel): Promise<void> {
    switch (message.type) {
      case 'loaded':
        this.isLoaded = true;
        this.picked.choices = undefined;
        this.refreshAfter(0);
        return;
      case 'choose':
        this.picked.choices = message.choices;
        this.refreshAfter(0);
        return;
      case 'goTo':
        return this.goTo(message.label);
      case 'copy':
        return copy(this.server.source(this.document), this.content?.choices ?? {});
      case 'save':
        return saveSvg(this.document, message.svg);
    }
  }

  private refreshAfter(delay: number): void {
    const refresh = ++this.refreshes;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.refresh(refresh), delay);
  }

  private async refresh(refresh: number): Promise<void> {
    if (!this.isLoaded) return;
    const { version } = this.document;
    const content = await fetchContent(this.server.source(this.document), this.picked);
    // After an edit the server's next analysis brings another refresh.
    if (refresh !== this.refreshes || version !== this.document.version) return;
    if (!isUpToDate(content, version)) return;
    this.content = content;
    this.post({ type: 'content', content });
    this.postCursor();
  }

  private postCursor(): void {
    if (!this.content || !isUpToDate(this.content, this.document.version)) return;
    const cursor = this.editor()?.selection.start;
    const block = cursor && blockAt(this.content, cursor);
    this.post({ type: 'cursor', label: block?.label });
  }

  private async goTo(label: number): Promise<void> {
    const block = this.content?.graph?.blocks.find((block) => block.label === label);
    if (!block) return;
    const viewColumn = this.editor()?.viewColumn ?? vscode.ViewColumn.One;
    await vscode.window.showTextDocument(this.document, { viewColumn, selection: rangeOf(block) });
  }

  private editor(): vscode.TextEditor | undefined {
    const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
    return editors.find((editor) => editor?.document === this.document);
  }

  private post(message: ToPanel): void {
    void this.panel.webview.postMessage(message);
  }
}

function rangeOf({ range: { start, end } }: Block): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

function showError(error: unknown): void {
  void vscode.window.showErrorMessage(error instanceof Error ? error.message : String(error));
}
