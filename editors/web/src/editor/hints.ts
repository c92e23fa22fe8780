// Inlay hints: the labels, the sets at the ends of lines, and the ticks on right answers.

import type { LSPClientExtension } from '@codemirror/lsp-client';
import { Decoration, WidgetType, type EditorView } from '@codemirror/view';
import type { InlayHint } from 'vscode-languageserver-types';
import { html } from '../../../panel/dom';
import { fromServer } from './decorations';
import { ask, offsetOf, rangeOf, type Span } from './lsp';

class HintWidget extends WidgetType {
  constructor(private readonly text: string) {
    super();
  }

  override eq(other: HintWidget): boolean {
    return this.text === other.text;
  }

  override toDOM(): HTMLElement {
    return html('span', 'hint', this.text);
  }

  /** A click on a hint puts the cursor there. */
  override ignoreEvent(): boolean {
    return false;
  }
}

export const hints: LSPClientExtension = {
  clientCapabilities: {
    textDocument: { inlayHint: { resolveSupport: { properties: ['tooltip'] } } },
  },
  editorExtension: fromServer(async (view) => {
    const found = await hintsIn(view, view.viewport);
    return found?.map(({ offset, text }) =>
      Decoration.widget({ widget: new HintWidget(text), side: 1 }).range(offset),
    );
  }),
};

export function isHint(target: EventTarget | null): target is HTMLElement {
  return target instanceof HTMLElement && target.classList.contains('hint');
}

/** A hint's element outlives edits, so the server is asked afresh what it stands for. */
export async function tooltipOf(
  view: EditorView,
  element: HTMLElement,
): Promise<InlayHint['tooltip']> {
  const place = view.posAtDOM(element);
  const found = await hintsIn(view, view.state.doc.lineAt(place));
  const shown = found?.find(({ offset, text }) => offset === place && text === element.textContent);
  return shown && (await ask<InlayHint>(view, 'inlayHint/resolve', shown.hint))?.tooltip;
}

async function hintsIn(
  view: EditorView,
  span: Span,
): Promise<{ hint: InlayHint; offset: number; text: string }[] | undefined> {
  const { doc } = view.state;
  const found = await ask<InlayHint[]>(view, 'textDocument/inlayHint', {
    range: rangeOf(doc, span),
  });
  return found?.map((hint) => ({
    hint,
    offset: offsetOf(doc, hint.position),
    text:
      typeof hint.label === 'string' ? hint.label : hint.label.map(({ value }) => value).join(''),
  }));
}
