// The server's findings, as marks in the text.

import { setDiagnostics, type Diagnostic as Mark } from '@codemirror/lint';
import type { LSPClientExtension } from '@codemirror/lsp-client';
import type { Text } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import type { CodeAction, Diagnostic } from 'vscode-languageserver-types';
import { PAUSE } from '../../../panel/content';
import { words } from '../../../panel/words';
import { performer, quickFixes, titleOf } from './actions';
import { analysed } from './decorations';
import { documentOf, spanOf } from './lsp';

interface Published {
  uri: string;
  version?: number;
  diagnostics: Diagnostic[];
}

const SEVERITIES = ['error', 'error', 'warning', 'info', 'hint'] as const;
/** LSP's `DiagnosticTag.Unnecessary`. */
const UNNECESSARY = 1;

let timer: ReturnType<typeof setTimeout> | undefined;

export const diagnostics: LSPClientExtension = {
  clientCapabilities: {
    textDocument: { publishDiagnostics: { tagSupport: { valueSet: [UNNECESSARY] } } },
  },
  notificationHandlers: {
    'textDocument/publishDiagnostics': (client, published: Published) => {
      const view = client.workspace.getFile(published.uri)?.getView();
      if (view && documentOf(view).version === published.version) show(view, published.diagnostics);
      return true;
    },
  },
};

/** The findings show at once, and get their fixes when typing pauses. */
function show(view: EditorView, found: Diagnostic[]): void {
  const { doc } = view.state;
  const marks = found.map((diagnostic) => markOf(doc, diagnostic));
  view.dispatch(setDiagnostics(view.state, marks), { effects: analysed.of(null) });

  const addFixes = async () => {
    const fixes = view.state.doc === doc && (await quickFixes(view, { from: 0, to: doc.length }));
    if (!fixes || fixes.length === 0) return;
    const withFixes = (diagnostic: Diagnostic) => ({
      ...markOf(doc, diagnostic),
      actions: fixes
        .filter((fix) => mends(fix, diagnostic))
        .map((fix) => ({
          name: titleOf(fix),
          markClass: fix.isPreferred ? 'primary' : '',
          apply: performer(view, fix),
        })),
    });
    view.dispatch(setDiagnostics(view.state, found.map(withFixes)));
  };
  clearTimeout(timer);
  // Without their buttons the findings still hold, and Ctrl+. says what is wrong.
  if (found.length > 0) timer = setTimeout(() => void addFixes().catch(() => undefined), PAUSE);
}

function markOf(text: Text, { range, severity, message, code, tags }: Diagnostic): Mark {
  const said = typeof message === 'string' ? message : message.value;
  return {
    ...spanOf(text, range),
    severity: SEVERITIES[severity ?? 0],
    message: said,
    renderMessage: () => words(said),
    source: code?.toString(),
    markClass: tags?.includes(UNNECESSARY) ? 'faded' : '',
  };
}

function mends(fix: CodeAction, { code, range: { start } }: Diagnostic): boolean {
  const mended = fix.diagnostics?.[0];
  if (!mended || mended.code !== code) return false;
  return mended.range.start.line === start.line && mended.range.start.character === start.character;
}
