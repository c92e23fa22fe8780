// Asks the server for what the panel shows. This runs wherever the language client does.

import type { Position } from 'vscode-languageserver-types';
import { causeOf } from './errors';
import type { Content } from './messages';
import { notationLabel } from './notation';
import { offered, type Picked } from './offered';
import type { Block, Export, Listing, Requests } from './protocol';

/** The server, as far as one document goes. */
export interface Source {
  uri: string;
  analyses(): Promise<Listing>;
  request<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method]['params'],
    signal?: AbortSignal,
  ): Promise<Requests[Method]['result']>;
}

/** How long typing must pause before the graph is drawn again, in milliseconds. */
export const PAUSE = 150;

/** A larger graph could not be drawn again between keystrokes. */
const MAX_BLOCKS = 500;

/** Until the user has picked something, it is the solution of the first analysis. */
export async function fetchContent(source: Source, picked: Picked): Promise<Content> {
  const content: Content = { uri: source.uri, choices: picked.choices ?? {} };
  try {
    const listing = await source.analyses();
    content.analyses = offered(listing);
    content.notation = notationLabel(listing);
    const choices = (content.choices = picked.among(source.uri, content.analyses));
    const { solver } = choices;
    const analysis = listing.analyses.find(({ key }) => key === choices.analysis)?.key;
    const withheld = content.analyses.find(({ key }) => !analysis && key === choices.analysis);
    if (withheld) {
      content.isWithheld = true;
      content.refusal = `${withheld.symbol} is unfinished or has an error. Its sets return once that is mended.`;
    }
    const graph = await source.request('while/flowGraph', { analysis });
    if (graph.blocks.length > MAX_BLOCKS) {
      const refusal =
        `This program has ${graph.blocks.length} blocks, and the panel draws at most ${MAX_BLOCKS}. ` +
        'The command "while-lsp graph" writes larger graphs for Graphviz.';
      return { ...content, refusal };
    }
    content.graph = graph;
    if (analysis && solver && !graph.quiz && graph.blocks.length > 0) {
      content.trace = await source.request('while/trace', { ...choices, analysis });
    }
    return content;
  } catch (error) {
    return { ...content, refusal: causeOf(error) };
  }
}

/** False if an edit came between the two requests, or after them. */
export function isUpToDate({ graph, trace }: Content, version: number): boolean {
  return [graph, trace].every((part) => !part || part.version === version);
}

/**
 * The innermost call around the cursor, or the last block that starts before it on its line, or else
 * the first on that line.
 */
export function blockAt({ graph }: Content, { line, character }: Position): Block | undefined {
  const onLine = graph?.blocks.filter(
    ({ range }) => range.start.line <= line && line <= range.end.line,
  );
  const startsBefore = ({ range: { start } }: Block) =>
    start.line < line || start.character <= character;
  const endsAfter = ({ range: { end } }: Block) => end.line > line || end.character > character;
  const calls = new Set(graph?.interflow?.map(([call]) => call));
  const call = onLine?.find((b) => calls.has(b.label) && startsBefore(b) && endsAfter(b));
  return call ?? onLine?.findLast(startsBefore) ?? onLine?.[0];
}

const PARTS: [Export['what'], string][] = [
  ['table', 'Table'],
  ['equations', 'Equations'],
  ['trace', 'Iteration'],
];

const FORMATS: [Export['format'], string][] = [
  ['markdown', 'Markdown'],
  ['latex', 'LaTeX'],
  ['text', 'plain text'],
];

/** What the button "Copy…" offers. */
export const EXPORTS = PARTS.flatMap(([what, part]) =>
  FORMATS.map(([format, name]) => ({ label: `${part} as ${name}`, what, format })),
);
