// Answering on the graph: takes what is typed into the boxes, and shows the count and the verdict.

import { byId } from './dom';
import type { Answer, FlowGraph, Question } from './protocol';
import { words } from './words';

const pane = byId('quiz', HTMLElement);
const progress = byId('progress', HTMLProgressElement);

const INVITATION = 'Type an answer into a box, and press Enter. `{}` is the empty set.';

/**
 * Each keystroke goes into the file, so that saving or leaving loses nothing. Only the verdict waits
 * for Enter, as half an answer is always wrong.
 */
export class Quiz {
  private graph: FlowGraph | undefined;
  /** The index of the question whose verdict is shown. */
  private current: number | undefined;
  /** The box that is being typed in, and what Escape puts back. */
  private typing: { box: HTMLInputElement; before: string } | undefined;
  /** The boxes that have changed since the graph was marked. */
  private readonly changed = new Set<HTMLInputElement>();

  constructor(
    private readonly picture: SVGElement,
    answer: (answer: Answer) => void,
  ) {
    const write = (box: HTMLInputElement) => {
      if (box.value.trim() === box.defaultValue) this.changed.delete(box);
      else this.changed.add(box);
      answer({ question: indexOf(box), name: box.name, answer: box.value });
    };
    const enter = () => {
      if (this.typing) this.current = indexOf(this.typing.box);
      this.typing = undefined;
    };
    const on = <Type extends keyof SVGElementEventMap>(
      type: Type,
      handle: (box: HTMLInputElement, event: SVGElementEventMap[Type]) => void,
    ) =>
      picture.addEventListener(type, (event) => {
        if (!(event.target instanceof HTMLInputElement)) return;
        handle(event.target, event);
        this.update();
      });

    on('beforeinput', (box) => {
      // Undoing may reach back into other boxes.
      if (box === document.activeElement) this.typing ??= { box, before: box.value };
    });
    on('input', write);
    on('change', enter);
    on('focusout', enter);
    on('focusin', (box) => {
      // An empty box has no verdict, so that of the one before stays in view.
      if (box.value !== '') this.current = indexOf(box);
    });
    on('keydown', (box, { key }) => {
      if (key === 'Escape' && this.typing) {
        box.value = this.typing.before;
        write(box);
      }
      if (key === 'Escape' || key === 'Enter') enter();
    });
  }

  /** Takes the graph that has just been drawn. */
  show(graph: FlowGraph | undefined): void {
    this.graph = graph;
    this.changed.clear();
    if (!this.typing?.box.isConnected) this.typing = undefined;
    this.update();
  }

  /** A click that misses a box goes to the nearest one of its block. */
  focusNear({ target, clientY }: MouseEvent): void {
    if (!(target instanceof Element) || target instanceof HTMLInputElement) return;
    const distance = (box: Element) => {
      const { top, bottom } = box.getBoundingClientRect();
      return Math.abs((top + bottom) / 2 - clientY);
    };
    const boxes = Array.from(target.closest('.block')?.querySelectorAll('input') ?? []);
    boxes.sort((one, other) => distance(one) - distance(other))[0]?.focus();
  }

  private update(): void {
    const unmarked = new Set([...this.changed, ...(this.typing ? [this.typing.box] : [])]);
    this.picture.classList.toggle('typing', this.typing !== undefined);
    for (const box of Array.from(this.picture.querySelectorAll('input'))) {
      box.closest('.question')?.classList.toggle('unmarked', unmarked.has(box));
    }
    const { questions = [], count } = this.graph ?? {};
    pane.hidden = questions.length === 0;
    if (unmarked.size > 0) return;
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

function indexOf(box: HTMLInputElement): number {
  return Number(box.dataset.question);
}

function verdictOn(question: Question | undefined): string {
  if (!question?.verdict || question.verdict === 'unanswered') return INVITATION;
  const { name, verdict, message } = question;
  if (verdict === 'right') return `✓ \`${name}\` is right.`;
  if (verdict === 'wrong') return `✗ ${message ?? ''}.`;
  return `\`${name}\` cannot be marked${message ? `: ${message}` : ''}.`;
}
