// The flow graph, its stepper and its runs, in VS Code's panel and in the playground. The page
// holds the markup of panel.html. It draws what the server has computed, and computes no facts itself.

import { pickedContext } from './contexts';
import { makeDraggable } from './divider';
import { byId, updateChildren } from './dom';
import { Drawing } from './drawing';
import { Graphviz } from './layout';
import type { Choices, Content, FromPanel } from './messages';
import { momentAfter } from './moment';
import { Quiz } from './quiz';
import type { RequestRun } from './runner';
import { Running } from './running';
import { snapshot } from './snapshot';
import { showPane, showStep } from './stepper';
import { Toolbar } from './toolbar';
import { Viewport } from './viewport';

/** What the panel needs of the page around it. */
export interface Host {
  /** Fetches the bundle of graphviz.ts. */
  graphviz: () => Promise<Response>;
  /** The keys are the panel's while the focus is in here. */
  keys: GlobalEventHandlers;
  receive(message: FromPanel): void;
  run: RequestRun;
}

const root = byId('panel', HTMLElement);
const canvas = byId('canvas', SVGSVGElement);
const picture = byId('drawing', SVGGElement);
const message = byId('message', HTMLElement);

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

export class Panel {
  private readonly viewport = new Viewport(canvas, picture);
  private readonly toolbar: Toolbar;
  private readonly graphviz: Graphviz;
  private readonly running: Running;
  private readonly quiz = new Quiz(picture, (answer) =>
    this.host.receive({ type: 'answer', answer }),
  );
  private shown: { content: Content; drawing: Drawing | undefined } | undefined;
  private newest: Content | undefined;
  /** Contents take turns, as laying one out takes a while. */
  private turn = Promise.resolve();
  /** It outlasts an edit that leaves fewer steps for a while. */
  private step = 0;
  private firstStep: number | undefined;
  private cursor: number | undefined;

  constructor(private readonly host: Host) {
    this.graphviz = new Graphviz(host.graphviz);
    this.toolbar = new Toolbar((choices) => {
      // A run and an iteration have the same pane.
      if (choices.solver) this.running.close();
      host.receive({ type: 'choose', choices });
    });
    this.running = new Running(host.run, () => this.draw());

    const buttons: Record<string, () => void> = {
      first: () => this.stepTo(0),
      back: () => this.stepTo(this.taken - 1),
      forward: () => this.stepTo(this.taken + 1),
      last: () => this.stepTo(Infinity),
      'zoom-in': () => this.viewport.zoomBy(1.25),
      'zoom-out': () => this.viewport.zoomBy(0.8),
      fit: () => this.viewport.showAll(),
      run: () => this.run(),
      again: () => this.run(),
      stop: () => this.running.stop(),
      'close-run': () => this.running.close(),
      copy: () => host.receive({ type: 'copy' }),
      save: () => host.receive({ type: 'save', svg: snapshot(picture, root) }),
    };
    for (const [id, action] of Object.entries(buttons)) {
      byId(id, HTMLButtonElement).addEventListener('click', action);
    }
    host.keys.addEventListener('keydown', (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (event.target instanceof HTMLInputElement) return;
      const action = buttons[KEYS[event.key] ?? ''];
      const wentToBlock = event.key === 'Enter' && this.goTo(event.target);
      // A list keeps the focus after a choice, and would take ← and → for another one.
      // The editor, which now has the focus, would take Enter for a new line.
      if (action ?? wentToBlock) event.preventDefault();
      action?.();
    });
    canvas.addEventListener('click', (event) => {
      if (!this.goTo(event.target)) this.quiz.focusNear(event);
    });
    canvas.addEventListener('focusin', ({ target }) => {
      if (!(target instanceof Element) || !target.matches(':focus-visible')) return;
      // A box that is clicked stays under the pointer if it can, for the sake of a double click.
      this.viewport.reveal(this.viewport.isPressed ? target : (target.closest('.block') ?? target));
    });
    makeDraggable(byId('divider', HTMLElement), byId('stepper', HTMLElement), root);
    new ResizeObserver(() => {
      this.viewport.adapt();
      this.keepInView();
    }).observe(byId('graph', HTMLElement));
  }

  /** How many of the solver's steps have been taken. */
  get steps(): number {
    return Math.min(this.step, this.shown?.content.trace?.steps.length ?? 0);
  }

  /** Sets the lists as if the user had, and the step at which the next content opens. */
  preset(choices: Choices, steps: number): void {
    this.toolbar.set(choices);
    if (choices.solver) this.running.close();
    this.turn = this.turn.then(() => void (this.firstStep = steps));
  }

  /** Runs the program of the newest content. */
  run(): void {
    this.turn = this.turn.then(() => {
      this.toolbar.leaveSolver();
      void this.running.start().then(() => this.keepInView());
      // The keys then step through it.
      if (!root.contains(document.activeElement)) root.focus();
    });
  }

  /** It never fails, and is done once this content is drawn or overtaken. */
  show(content: Content): Promise<void> {
    this.newest = content;
    this.turn = this.turn
      .then(() => (content === this.newest ? this.layOutAndDraw(content) : undefined))
      .catch((error: unknown) => say(String(error)));
    return this.turn;
  }

  /** Marks the block that the editor's cursor is in. */
  moveCursor(label: number | undefined): void {
    // The label may be one of a graph that is still being laid out.
    this.turn = this.turn.then(() => {
      const moved = label !== this.cursor;
      this.cursor = label;
      const block = this.markCursor();
      if (block && moved) this.viewport.reveal(block);
    });
  }

  private async layOutAndDraw(content: Content): Promise<void> {
    const { graph, trace } = content;
    if (content.uri !== this.shown?.content.uri) this.toolbar.set(content.choices);
    // The lists need not wait for Graphviz to load.
    this.toolbar.list(content);
    const slow = setTimeout(() => say('Laying out the graph…'), 1000);
    let drawing;
    try {
      if (graph?.blocks.length) {
        drawing = await Drawing.of(graph, trace, pickedContext(content), this.graphviz);
      }
    } finally {
      clearTimeout(slow);
    }

    const before = this.shown;
    const sameProgram = before?.content.uri === content.uri && before.drawing !== undefined;
    const sameSteps = before && stepsOf(before.content.choices) === stepsOf(content.choices);
    const sameChoices = sameSteps && before.content.choices.context === content.choices.context;
    this.step = this.firstStep ?? (sameProgram && sameSteps ? this.step : 0);
    this.firstStep = undefined;
    this.shown = { content, drawing };

    this.toolbar.update(content, drawing !== undefined);
    say(remark(content, drawing));
    this.running.follow(content);
    this.draw();
    this.quiz.show(drawing && graph);
    // Typing never changes the view.
    if (!sameProgram) this.viewport.reset();
    else if (!sameChoices) this.viewport.adapt();
    if (!sameProgram || !sameChoices || picture.querySelector('input:focus')) this.keepInView();
  }

  private draw(): void {
    const trace = this.shown?.content.trace;
    const moment = trace && momentAfter(trace, this.steps);
    const { running } = this;
    updateChildren(picture, this.shown?.drawing?.draw(moment, running.position) ?? []);
    showPane(running.isOpen ? 'run' : moment && 'iteration');
    if (running.isOpen) running.show();
    else if (moment) showStep(trace, moment);
    this.markCursor();
    const isStepping = trace !== undefined && this.steps < trace.steps.length;
    this.host.receive({ type: 'stepping', isStepping });
  }

  /** The steps of the run if one is open, and else the solver's. */
  private get taken(): number {
    return this.running.isOpen ? this.running.index : this.steps;
  }

  private stepTo(wanted: number): void {
    const trace = this.shown?.content.trace;
    if (this.running.isOpen) this.running.stepTo(wanted);
    else if (trace) this.step = Math.max(0, Math.min(wanted, trace.steps.length));
    else return;
    this.draw();
    this.keepInView();
  }

  /**
   * Shows the block that is being answered, or else those of this step, or else the cursor's. Of too
   * many, the first ones are shown.
   */
  private keepInView(): void {
    const evaluated = Array.from(picture.querySelectorAll('.evaluated'));
    const answered = picture.querySelector('.block:has(input:focus)');
    const blocks = [evaluated.at(-1), answered ?? evaluated[0] ?? picture.querySelector('.cursor')];
    for (const block of blocks) if (block) this.viewport.reveal(block);
  }

  private markCursor(): Element | null {
    picture.querySelector('.cursor')?.classList.remove('cursor');
    const { cursor } = this;
    const block = cursor === undefined ? null : picture.querySelector(`[data-label="${cursor}"]`);
    block?.classList.add('cursor');
    return block;
  }

  /** False if the target is no block, or in a quiz, where an answer would replace what is selected. */
  private goTo(target: EventTarget | null): boolean {
    if (this.shown?.content.graph?.quiz) return false;
    const label = target instanceof Element && target.closest('.block')?.getAttribute('data-label');
    if (label) this.host.receive({ type: 'goTo', label: Number(label) });
    return Boolean(label);
  }
}

/** The choices that a solver's steps depend on. */
function stepsOf({ analysis, solver, order = 'text', unknowns }: Choices): string {
  return [analysis, solver, order, unknowns].join();
}

function remark({ graph, refusal }: Content, drawing: Drawing | undefined): string {
  if (refusal !== undefined || !graph) return refusal ?? '';
  if (graph.blocks.length === 0) return 'Write a statement, and its flow graph appears here.';
  if (!drawing) return 'This graph is too large or too deeply nested to lay out.';
  if (graph.quiz) return graph.questions?.length ? '' : 'This is a quiz, so the sets are hidden.';
  return graph.hasErrors ? 'The program has errors, so the sets are only a cautious guess.' : '';
}

function say(text: string): void {
  message.textContent = text;
  message.hidden = text === '';
}
