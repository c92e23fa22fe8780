// Quick fixes, rewrites and formatting: all that the server does to the text.

import { getIndentUnit } from '@codemirror/language';
import type { LSPClientExtension } from '@codemirror/lsp-client';
import { EditorView, keymap } from '@codemirror/view';
import { isolateHistory } from '@codemirror/commands';
import type { CodeAction, TextEdit, WorkspaceEdit } from 'vscode-languageserver-types';
import { pick } from '../dialog';
import { complain, notify, withdraw } from '../notices';
import { ask, pluginOf, rangeOf, spanOf, type Span } from './lsp';

/** LSP's `CodeActionTriggerKind`. */
const [INVOKED, AUTOMATIC] = [1, 2];

export const actions: LSPClientExtension = {
  clientCapabilities: {
    textDocument: {
      codeAction: {
        codeActionLiteralSupport: { codeActionKind: { valueSet: [] } },
        isPreferredSupport: true,
        dataSupport: true,
        resolveSupport: { properties: ['edit'] },
      },
    },
  },
  editorExtension: keymap.of([
    { key: 'Mod-.', run: showActions },
    { key: 'Ctrl-.', run: showActions },
    { key: 'Shift-Alt-f', run: format },
  ]),
};

export function quickFixes(view: EditorView, span: Span): Promise<CodeAction[] | undefined> {
  return list(view, span, { only: ['quickfix'], triggerKind: AUTOMATIC });
}

/** Offers what can be done at the cursor, and to the whole program. */
export function showActions(view: EditorView): boolean {
  list(view, view.state.selection.main, { triggerKind: INVOKED }).then((found) => {
    const items = found?.map((action) => ({
      label: titleOf(action),
      run: performer(view, action),
    }));
    if (items?.length === 0) notify('action', 'There is nothing to fix or rewrite here.');
    else if (items) pick('Fix or rewrite', items, ({ run }) => run());
  }, complain);
  return true;
}

export function titleOf({ title }: CodeAction): string {
  return title.replaceAll('`', '');
}

/** What carries out an action. It does nothing once the text has changed. */
export function performer(view: EditorView, action: CodeAction): () => void {
  const meant = view.state.doc;
  const perform = async () => {
    if (view.state.doc !== meant) return;
    withdraw('action');
    const resolved = action.edit
      ? action
      : await ask<CodeAction>(view, 'codeAction/resolve', action);
    applyEdit(view, resolved?.edit);
  };
  return () => void perform().catch(complain);
}

export function format(view: EditorView): boolean {
  withdraw('action');
  const options = { tabSize: getIndentUnit(view.state), insertSpaces: true };
  ask<TextEdit[] | null>(view, 'textDocument/formatting', { options }).then((edits) => {
    if (edits === null)
      notify('action', 'The program can be formatted once its errors are mended.');
    else if (edits) apply(view, edits);
  }, complain);
  return true;
}

function list(view: EditorView, span: Span, context: object): Promise<CodeAction[] | undefined> {
  const range = rangeOf(view.state.doc, span);
  return ask(view, 'textDocument/codeAction', { range, context: { diagnostics: [], ...context } });
}

export function applyEdit(view: EditorView, edit: WorkspaceEdit | undefined): void {
  apply(view, edit?.changes?.[pluginOf(view).uri] ?? []);
}

function apply(view: EditorView, edits: TextEdit[]): void {
  const { doc } = view.state;
  const changes = edits.map(({ range, newText }) => ({ ...spanOf(doc, range), insert: newText }));
  // A single change, such as an answer sheet, may be far from the cursor.
  const [only, another] = changes;
  const effects = only && !another ? EditorView.scrollIntoView(only.from, { yMargin: 100 }) : [];
  view.dispatch({ changes, effects, annotations: isolateHistory.of('full') });
  view.focus();
}
