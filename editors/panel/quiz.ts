// Answering on the graph: takes what is typed into the boxes, and shows the count and the verdict.

import { byId } from './dom';
import type { Answer, FlowGraph, Question } from './protocol';
import { words } from './words';

const pane = byId('quiz', HTMLElement);
const progress = byId('progress', HTMLProgressElement);

const INVITATION = 'Type an answer into a box, in braces, and press Enter. `{}` is the empty set.';

export class Quiz {
  private graph: FlowGraph | undefined;
  /** The index of the question whose verdict is shown. */
  private current: number | undefined;

  constructor(picture: Element, answer: (answer: Answer) => void) {
    const enter = ({ target }: Event) => {
      if (!(target instanceof HTMLInputElement)) return;
      this.current = Number(target.dataset.question);
      answer({ question: this.current, name: target.name, answer: target.value });
    };
    // This comes with Enter, and on leaving a box that was typed in.
    picture.addEventListener('change', enter);
    // Undoing may reach back into other boxes, whose marks would then be of what is no longer there.
    picture.addEventListener('input', (event) => {
      if (event instanceof InputEvent && event.inputType.startsWith('history')) enter(event);
    });
    picture.addEventListener('focusin', ({ target }) => {
      // An empty box has no verdict, so that of the one before stays in view.
      if (!(target instanceof HTMLInputElement) || target.value === '') return;
      this.current = Number(target.dataset.question);
      this.show(this.graph);
    });
    picture.addEventListener('keydown', (event) => {
      const { target } = event;
      const isEscape = event instanceof KeyboardEvent && event.key === 'Escape';
      if (isEscape && target instanceof HTMLInputElement) target.value = target.defaultValue;
    });
  }

  show(graph: FlowGraph | undefined): void {
    this.graph = graph;
    const { questions = [], count } = graph ?? {};
    pane.hidden = questions.length === 0;
    const { right = 0, wrong = 0, unanswered = questions.length } = count ?? {};
    const total = right + wrong + unanswered;
    [progress.max, progress.value] = [total || 1, right];
    const tally = `${right} of ${total} right${wrong > 0 ? `, ${wrong} wrong` : ''}`;
    byId('count', HTMLElement).textContent = count ? tally : 'Not marked';

    const question = questions.find(({ index }) => index === this.current);
    let told = verdictOn(question);
    if (!count) told = 'The program has errors. Its answers are marked once those are mended.';
    else if (right === total) told = 'Every answer is right.';
    byId('verdict', HTMLElement).replaceChildren(words(told));
  }
}

function verdictOn(question: Question | undefined): string {
  if (!question?.verdict || question.verdict === 'unanswered') return INVITATION;
  const { name, verdict, message } = question;
  if (verdict === 'right') return `✓ \`${name}\` is right.`;
  if (verdict === 'wrong') return `✗ ${message ?? ''}.`;
  return `\`${name}\` cannot be marked${message ? `: ${message}` : ''}.`;
}
