// What the server says about a piece of the text, or about a hint.

import type { Extension, Transaction } from '@codemirror/state';
import {
  activateHover,
  closeHoverTooltips,
  EditorView,
  hasHoverTooltips,
  hoverTooltip,
  keymap,
  repositionTooltips,
  type Tooltip,
} from '@codemirror/view';
import DOMPurify from 'dompurify';
import type { Hover, MarkupContent } from 'vscode-languageserver-types';
import { html } from '../../../panel/dom';
import { EXPLAIN, type HoverLink } from '../../../panel/protocol';
import { complain } from '../notices';
import { analysed } from './decorations';
import { isHint, tooltipOf } from './hints';
import { ask, pluginOf, positionOf, spanOf } from './lsp';

const LINK = `command:${EXPLAIN}?`;

/**
 * The server escapes a program's text. Should it ever fail to, no image or script gets in, and no
 * link but those to other analyses.
 */
export function sanitizeHTML(markup: string): string {
  const tags = 'a p br hr strong em code pre ul ol li table thead tbody tr th td';
  return DOMPurify.sanitize(markup, {
    ALLOWED_TAGS: tags.split(' '),
    ALLOWED_ATTR: ['href', 'title'],
    ALLOWED_URI_REGEXP: /^command:while\.explain\?/,
  });
}

/** A hint has no width in the text, so its position alone does not tell it from its neighbours. */
let pointedAt: EventTarget | null = null;

function outdates({ docChanged, effects }: Transaction): boolean {
  return docChanged || effects.some((effect) => effect.is(analysed));
}

const tooltip = hoverTooltip(
  (view, offset) =>
    isHint(pointedAt) ? aboutHint(view, offset, pointedAt) : aboutText(view, offset),
  { hideOn: outdates },
);

async function aboutHint(
  view: EditorView,
  pos: number,
  hint: HTMLElement,
): Promise<Tooltip | null> {
  const text = hint.isConnected && (await tooltipOf(view, hint));
  return text ? { pos, create: () => render(view, text) } : null;
}

async function aboutText(view: EditorView, offset: number): Promise<Tooltip | null> {
  const position = positionOf(view.state.doc, offset);
  const hover = await ask<Hover | null>(view, 'textDocument/hover', { position });
  if (!hover?.range) return null;
  const { from, to } = spanOf(view.state.doc, hover.range);
  return { pos: from, end: to, create: () => render(view, hover.contents as MarkupContent) };
}

function render(view: EditorView, text: string | MarkupContent): { dom: HTMLElement } {
  const dom = html('div', 'explanation');
  fill(view, dom, text);
  dom.addEventListener('click', (event) => {
    const address = (event.target as Element).closest('a')?.getAttribute('href');
    if (!address) return;
    event.preventDefault();
    followLink(view, dom, address).catch(complain);
  });
  return { dom };
}

function fill(view: EditorView, dom: HTMLElement, text: string | MarkupContent): void {
  // This goes through sanitizeHTML.
  dom.innerHTML = pluginOf(view).docToHTML(text);
  // Markdown has no other way to write a table's empty corner.
  for (const corner of dom.querySelectorAll('th:empty')) corner.replaceWith(html('td', ''));
}

async function followLink(view: EditorView, dom: HTMLElement, address: string): Promise<void> {
  const [link] = JSON.parse(decodeURIComponent(address.slice(LINK.length))) as [HoverLink];
  const hover = await ask<Hover | null>(view, 'while/hover', link);
  if (!hover) return;
  // If it shrank from under the pointer, it would close.
  const { width, height } = dom.getBoundingClientRect();
  Object.assign(dom.style, { minWidth: `${width}px`, minHeight: `${height}px` });
  fill(view, dom, hover.contents as MarkupContent);
  repositionTooltips(view);
}

/** Without a mouse: it stays until the cursor moves. */
function explain(view: EditorView, offset: number): boolean {
  activateHover(view, offset, 1, {
    until: (transaction) => outdates(transaction) || !!transaction.selection,
  });
  return true;
}

function explainCursor(view: EditorView): boolean {
  pointedAt = null;
  return explain(view, view.state.selection.main.head);
}

function close(view: EditorView): boolean {
  const isOpen = hasHoverTooltips(view.state);
  if (isOpen) view.dispatch({ effects: closeHoverTooltips });
  return isOpen;
}

export const hover: Extension = [
  tooltip,
  EditorView.domEventObservers({
    mousemove: ({ target }) => void (pointedAt = target),
    blur: ({ relatedTarget }, view) => {
      if (relatedTarget instanceof Node && !view.dom.contains(relatedTarget)) close(view);
    },
    click: ({ target }, view) => {
      pointedAt = target;
      if (isHint(target)) explain(view, view.posAtDOM(target));
    },
  }),
  keymap.of([
    { key: 'F1', run: explainCursor, preventDefault: true },
    { key: 'Escape', run: close },
  ]),
];
