// Colours from the server's semantic tokens, so that the playground needs no grammar of its own.

import { Decoration } from '@codemirror/view';
import type { SemanticTokens } from 'vscode-languageserver-types';
import { fromServer } from './decorations';
import { ask, offsetOf, pluginOf, rangeOf } from './lsp';

/** Most tokens are of these. They have the text's own colour, and marks would only slow typing down. */
const PLAIN = ['variable', 'parameter', 'operator'];

export const colours = fromServer(async (view) => {
  const { doc } = view.state;
  const range = rangeOf(doc, view.viewport);
  const tokens = await ask<SemanticTokens>(view, 'textDocument/semanticTokens/range', { range });
  const legend = pluginOf(view).client.serverCapabilities?.semanticTokensProvider?.legend;
  if (!tokens || !legend) return undefined;

  const marks = legend.tokenTypes.map(
    (type) => !PLAIN.includes(type) && Decoration.mark({ class: `token-${type}` }),
  );
  const found = [];
  let [line, character] = [0, 0];
  // Each token is five numbers, and its place counts from that of the one before.
  for (let index = 0; index < tokens.data.length; index += 5) {
    const [down = 0, right = 0, length = 0, type = 0] = tokens.data.slice(index, index + 4);
    line += down;
    character = down === 0 ? character + right : right;
    const from = offsetOf(doc, { line, character });
    const to = offsetOf(doc, { line, character: character + length });
    const mark = marks[type];
    if (mark && from < to) found.push(mark.range(from, to));
  }
  return found;
});
