// Between CodeMirror's offsets and the protocol's positions.

import { LSPPlugin } from '@codemirror/lsp-client';
import type { Text } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import type { Position, Range } from 'vscode-languageserver-types';
import { request } from '../server';

export interface Span {
  from: number;
  to: number;
}

export function positionOf(text: Text, offset: number): Position {
  const line = text.lineAt(offset);
  return { line: line.number - 1, character: offset - line.from };
}

export function rangeOf(text: Text, { from, to }: Span): Range {
  return { start: positionOf(text, from), end: positionOf(text, to) };
}

/** As LSP has it, a position past the end of a line or of the text means that end. */
export function offsetOf(text: Text, { line, character }: Position): number {
  if (line >= text.lines) return text.length;
  const { from, to } = text.line(line + 1);
  return Math.min(from + character, to);
}

export function spanOf(text: Text, { start, end }: Range): Span {
  return { from: offsetOf(text, start), to: offsetOf(text, end) };
}

export function pluginOf(view: EditorView): LSPPlugin {
  const plugin = LSPPlugin.get(view);
  if (!plugin) throw new Error('the editor has no language client');
  return plugin;
}

/** The document that the editor shows. Its version is undefined while the server lacks an edit. */
export function documentOf(view: EditorView): { uri: string; version: number | undefined } {
  const { client, uri, unsyncedChanges } = pluginOf(view);
  return {
    uri,
    version: unsyncedChanges.empty ? client.workspace.getFile(uri)?.version : undefined,
  };
}

/** Asks about the editor's text. Undefined if that has changed by the time of the answer. */
export async function ask<Result>(
  view: EditorView,
  method: string,
  params: object,
): Promise<Result | undefined> {
  const { client, uri } = pluginOf(view);
  const asked = view.state.doc;
  try {
    const result = await request<Result>(client, method, { textDocument: { uri }, ...params });
    return view.state.doc === asked ? result : undefined;
  } catch (error) {
    if (view.state.doc === asked) throw error;
    return undefined;
  }
}
