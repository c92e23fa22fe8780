// The editor: CodeMirror, with all that the language server adds to it.

import { autocompletion, closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import {
  defaultKeymap,
  history,
  historyField,
  historyKeymap,
  indentWithTab,
} from '@codemirror/commands';
import {
  bracketMatching,
  indentService,
  indentUnit,
  type IndentContext,
} from '@codemirror/language';
import { nextDiagnostic } from '@codemirror/lint';
import {
  findReferencesKeymap,
  jumpToDefinitionKeymap,
  serverCompletionSource,
  signatureHelp,
  type LSPClient,
  type LSPClientConfig,
} from '@codemirror/lsp-client';
import { searchKeymap } from '@codemirror/search';
import { EditorState, type Extension } from '@codemirror/state';
import {
  EditorView,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
  tooltips,
} from '@codemirror/view';
import { actions } from './actions';
import { colours } from './colours';
import { diagnostics } from './diagnostics';
import { hints } from './hints';
import { hover, sanitizeHTML } from './hover';
import { rename } from './rename';

export const CLIENT: LSPClientConfig = {
  extensions: [
    diagnostics,
    hints,
    actions,
    { clientCapabilities: { experimental: { hoverLinks: true } } },
    { editorExtension: [colours, hover, rename, signatureHelp()] },
  ],
  sanitizeHTML,
};

const OPENS_BODY = new RegExp(BUILT.opensBody.pattern, BUILT.opensBody.flags);

const IS_RULE = new RegExp(BUILT.isRule.pattern, BUILT.isRule.flags);

const LANGUAGE = {
  commentTokens: { line: '//' },
  closeBrackets: { brackets: ['(', '[', '{', '"'] },
  wordChars: "'’′₀₁₂₃₄₅₆₇₈₉",
};

const EDITING: Extension = [
  lineNumbers(),
  highlightActiveLineGutter(),
  highlightSpecialChars(),
  placeholder('Type or paste a program, such as x := 1; print x'),
  history(),
  bracketMatching(),
  closeBrackets(),
  // With nothing selected at first, Enter starts a new line and does not take a suggestion.
  autocompletion({
    override: [serverCompletionSource],
    selectOnOpen: false,
    icons: false,
    maxRenderedOptions: 10,
  }),
  tooltips({ position: 'fixed' }),
  indentUnit.of('  '),
  indentService.of(indentation),
  EditorState.languageData.of(() => [LANGUAGE]),
  // The tabindex changes nothing, but without it axe-core takes a long text to be out of reach.
  EditorView.contentAttributes.of({
    'aria-label': 'Program. Tab indents: to leave, press Escape and then Tab.',
    tabindex: '0',
  }),
  keymap.of([
    { key: 'Enter', run: continueRules },
    ...closeBracketsKeymap,
    // Layout says where a body ends, so indenting the lines afresh would change the program.
    ...defaultKeymap.filter(({ key }) => key !== 'Mod-Alt-\\'),
    ...historyKeymap,
    ...searchKeymap,
    ...jumpToDefinitionKeymap,
    ...findReferencesKeymap,
    { key: 'F8', run: nextDiagnostic },
    indentWithTab,
  ]),
];

let documents = 0;

/**
 * Each program is a document of its own, so undoing never brings back another one's text.
 * `left` is how the user left this program, if they have edited it before.
 */
export function stateFor(
  text: string,
  client: LSPClient,
  listener: Extension,
  left?: EditorState,
): EditorState {
  const plugin = client.plugin(`playground:/${++documents}.while`, 'while');
  const past = left?.doc.eq(left.toText(text))
    ? historyField.init(() => left.field(historyField))
    : [];
  return EditorState.create({ doc: text, extensions: [plugin, past, EDITING, listener] });
}

function continueRules(view: EditorView): boolean {
  const { state } = view;
  const line = state.doc.lineAt(state.selection.main.from);
  const before = line.text.slice(0, state.selection.main.from - line.from);
  if (!IS_RULE.test(before)) return false;
  const next = state.replaceSelection(`\n${before.slice(0, before.indexOf('/'))}//@   `);
  view.dispatch(next, { scrollIntoView: true, userEvent: 'input' });
  return true;
}

/** Of a new line: that of the line before, and more if that one opens a body. */
function indentation(context: IndentContext, offset: number): number {
  const line = context.state.doc.lineAt(offset);
  const before = line.text.slice(0, offset - line.from);
  const opens = OPENS_BODY.test(before) || /^[^/#]*[({]\s*$/.test(before);
  return context.countColumn(before, before.search(/\S|$/)) + (opens ? context.unit : 0);
}
