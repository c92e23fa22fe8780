// Asks the server for what the panel shows.

import type * as vscode from 'vscode';
import type { Server } from '../server';
import type { Choices, Content } from '../../../panel/messages';

/** A larger graph could not be drawn again between keystrokes. */
const MAX_BLOCKS = 500;

/** Until the user has picked something, it is the solution of the first analysis. */
export async function fetchContent(
  server: Server,
  document: vscode.TextDocument,
  picked: Choices | undefined,
): Promise<Content> {
  const content: Content = { uri: document.uri.toString(), choices: picked ?? {} };
  try {
    content.analyses = await server.analyses();
    const choices = (content.choices = picked ?? { analysis: content.analyses[0]?.key });
    const { analysis, solver } = choices;
    const graph = await server.request('while/flowGraph', document, { analysis });
    if (graph.blocks.length > MAX_BLOCKS) {
      const refusal =
        `This program has ${graph.blocks.length} blocks, and the panel draws at most ${MAX_BLOCKS}. ` +
        'The command "while-lsp graph" writes larger graphs for Graphviz.';
      return { ...content, refusal };
    }
    content.graph = graph;
    if (analysis && solver && !graph.quiz && graph.blocks.length > 0) {
      content.trace = await server.request('while/trace', document, { ...choices, analysis });
    }
    return content;
  } catch (error) {
    return { ...content, refusal: error instanceof Error ? error.message : String(error) };
  }
}

/** False if an edit came between the two requests, or after them. */
export function isUpToDate({ graph, trace }: Content, document: vscode.TextDocument): boolean {
  return [graph, trace].every((part) => !part || part.version === document.version);
}
