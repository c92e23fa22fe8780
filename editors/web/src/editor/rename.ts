// Renaming a variable. The LSP client's own box lets the cursor move on to another one meanwhile.

import { keymap, type EditorView } from '@codemirror/view';
import type { Range, WorkspaceEdit } from 'vscode-languageserver-types';
import { askFor } from '../dialog';
import { complain, notify } from '../notices';
import { applyEdit } from './actions';
import { ask, positionOf, spanOf } from './lsp';

export const rename = keymap.of([
  {
    key: 'F2',
    run: (view) => {
      renameAtCursor(view).catch(complain);
      return true;
    },
  },
]);

async function renameAtCursor(view: EditorView): Promise<void> {
  const { doc, selection } = view.state;
  const position = positionOf(doc, selection.main.head);
  const range = await ask<Range | null>(view, 'textDocument/prepareRename', { position });
  if (range === null) notify('action', 'Put the cursor on a variable to rename it.');
  if (!range) return;
  const { from, to } = spanOf(doc, range);
  const name = doc.sliceString(from, to);
  askFor(`Rename ${name}`, name, async (newName) => {
    // A link may have opened another program.
    if (view.state.doc !== doc) return;
    applyEdit(view, await ask<WorkspaceEdit>(view, 'textDocument/rename', { position, newName }));
  });
}
