// The flow graph panel's page. It draws what the server has computed, and computes no facts itself.

import type { Content, FromPage, ToPage } from './messages';
import { byId } from './dom';
import { Drawing } from './drawing';
import { momentAfter } from './moment';
import { snapshot } from './snapshot';
import { hideStep, showStep } from './stepper';
import { setUpToolbar, updateToolbar } from './toolbar';
import { Viewport } from './viewport';

const extension = acquireVsCodeApi();
const canvas = byId('canvas', SVGSVGElement);
const picture = byId('drawing', SVGGElement);
const message = byId('message', HTMLElement);
const viewport = new Viewport(canvas, picture);

let shown: { content: Content; drawing: Drawing | undefined } | undefined;
let newest: Content | undefined;
/** Contents take turns, as laying one out takes a while. */
let turn = Promise.resolve();
let steps = 0;
let cursor: number | undefined;

const BUTTONS: Record<string, () => void> = {
  first: () => stepTo(0),
  back: () => stepTo(steps - 1),
  forward: () => stepTo(steps + 1),
  last: () => stepTo(Infinity),
  'zoom-in': () => viewport.zoomBy(1.25),
  'zoom-out': () => viewport.zoomBy(0.8),
  fit: () => viewport.showAll(),
  copy: () => post({ type: 'copy' }),
  save: () => post({ type: 'save', svg: snapshot(picture) }),
};

const KEYS: Record<string, string> = {
  Home: 'first',
  ArrowLeft: 'back',
  ArrowRight: 'forward',
  End: 'last',
  '+': 'zoom-in',
  '=': 'zoom-in',
  '-': 'zoom-out',
  '0': 'fit',
};

for (const [id, action] of Object.entries(BUTTONS)) {
  byId(id, HTMLButtonElement).addEventListener('click', action);
}

addEventListener('keydown', (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === 'Enter') goTo(event.target);
  const action = BUTTONS[KEYS[event.key] ?? ''];
  // A list keeps the focus after a choice, and would take ← and → for another one.
  if (action) event.preventDefault();
  action?.();
});

canvas.addEventListener('click', (event) => goTo(event.target));

addEventListener('message', ({ data }: MessageEvent<ToPage>) => {
  if (data.type === 'content') {
    const content = (newest = data.content);
    turn = turn
      .then(() => (content === newest ? show(content) : undefined))
      .catch((error: unknown) => say(String(error)));
  } else {
    // The label may be one of a graph that is still being laid out.
    turn = turn.then(() => moveCursor(data.label));
  }
});

new ResizeObserver(() => viewport.adapt()).observe(document.body);
setUpToolbar((choices) => post({ type: 'choose', choices }));
post({ type: 'loaded' });

async function show(content: Content): Promise<void> {
  const { graph, trace } = content;
  const slow = setTimeout(() => say('Laying out the graph…'), 1000);
  const drawing = graph?.blocks.length ? await Drawing.of(graph, trace) : undefined;
  clearTimeout(slow);

  const before = shown;
  const sameProgram = before?.content.uri === content.uri && before.drawing !== undefined;
  const sameChoices = JSON.stringify(before?.content.choices) === JSON.stringify(content.choices);
  if (!sameProgram || !sameChoices) steps = 0;
  shown = { content, drawing };

  updateToolbar(content, drawing !== undefined);
  say(remark(content, drawing));
  draw();
  // Typing never changes the view.
  if (!sameProgram) viewport.reset();
  else if (!sameChoices) viewport.adapt();
}

function remark({ graph, refusal }: Content, drawing: Drawing | undefined): string {
  if (refusal !== undefined || !graph) return refusal ?? '';
  if (graph.blocks.length === 0) return 'Write a statement, and its flow graph appears here.';
  if (!drawing) return 'This graph is too large or too deeply nested to lay out.';
  if (graph.quiz) return 'This is a quiz, so the sets are hidden.';
  return graph.hasErrors ? 'The program has errors, so the sets are only a cautious guess.' : '';
}

function draw(): void {
  const trace = shown?.content.trace;
  const moment = trace && momentAfter(trace, steps);
  picture.replaceChildren(...(shown?.drawing?.draw(moment) ?? []));
  if (moment) showStep(trace, moment);
  else hideStep();
  markCursor();
}

function stepTo(wanted: number): void {
  const trace = shown?.content.trace;
  if (!trace) return;
  steps = Math.max(0, Math.min(wanted, trace.steps.length));
  draw();
  const [evaluated, another] = Array.from(picture.querySelectorAll('.evaluated'));
  if (evaluated && !another) viewport.reveal(evaluated);
}

function moveCursor(label: number | undefined): void {
  const moved = label !== cursor;
  cursor = label;
  const block = markCursor();
  if (block && moved) viewport.reveal(block);
}

function markCursor(): Element | null {
  picture.querySelector('.cursor')?.classList.remove('cursor');
  const block = cursor === undefined ? null : picture.querySelector(`[data-label="${cursor}"]`);
  block?.classList.add('cursor');
  return block;
}

function goTo(target: EventTarget | null): void {
  const label = target instanceof Element && target.closest('.block')?.getAttribute('data-label');
  if (label) post({ type: 'goTo', label: Number(label) });
}

function say(text: string): void {
  message.textContent = text;
  message.hidden = text === '';
}

function post(message: FromPage): void {
  extension.postMessage(message);
}
